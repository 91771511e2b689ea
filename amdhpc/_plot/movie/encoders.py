"""Pictures to a GIF or an MP4 file."""

import contextlib
import importlib
import itertools
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from ..._base.arrays import Array
from ..._base.errors import Error, InputError
from ..needs import require_matplotlib
from .layout import Size

RATE = 20  # pictures a second
_COLOURS = _UNCHANGED = 127  # of a GIF; the index after its last colour is transparent
_KEEP = 1  # a GIF's word for leaving a picture under the next

Encoder = Callable[[Iterable[Array]], None]


@contextlib.contextmanager
def encoder_for(path: Path, size: Size) -> Iterator[Encoder]:
    """Refuses at once what would fail later. The file appears only when it is whole."""
    kind = path.suffix.lower()
    if kind not in (".gif", ".mp4"):
        raise InputError(f"{path} is no name for a movie; end it in .gif or .mp4")
    if kind == ".mp4" and (size.width % 2 or size.height % 2):
        raise InputError(
            "--size: video players need an even width and height in an MP4; use "
            f"{size.width + size.width % 2}x{size.height + size.height % 2}, or write a .gif"
        )
    require_matplotlib()
    write = _write_gif if kind == ".gif" else partial(_write_mp4, _ffmpeg())
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file; choose another name for the movie")
        with tempfile.TemporaryDirectory(prefix=".amdhpc-", dir=path.parent) as folder:
            draft = Path(folder, f"movie{kind}").absolute()
            yield partial(write, draft)
            draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}; choose another name") from None


def _write_gif(path: Path, pictures: Iterable[Array]) -> None:
    """Picture by picture, as Pillow's `save` would first gather all of them in memory."""
    from PIL import GifImagePlugin, Image  # which matplotlib brings

    remaining = iter(pictures)
    first = next(remaining)
    # With one palette and no dithering, only what moves takes room. The first picture's key has
    # the colours of all that comes into view later.
    palette = Image.fromarray(first).quantize(_COLOURS, Image.Quantize.FASTOCTREE)
    shades = np.array(palette.getpalette(), np.uint8).reshape(-1, 3)[:_COLOURS]
    shades[np.asarray(palette)[0, 0]] = first[0, 0]  # the background, exactly
    palette.putpalette(shades.tobytes())
    screen = palette.copy()
    screen.putpalette(shades.tobytes().ljust(3 * (_COLOURS + 1), b"\0"))
    before = np.full(first.shape[:2], _UNCHANGED, np.uint8)
    with path.open("wb") as file:
        file.writelines(GifImagePlugin.getheader(screen, info={"loop": 0, "optimize": False})[0])
        for picture in itertools.chain([first], remaining):
            image = Image.fromarray(picture).quantize(palette=palette, dither=Image.Dither.NONE)
            now = np.asarray(image)
            changes = Image.fromarray(np.where(now == before, np.uint8(_UNCHANGED), now))
            blocks = GifImagePlugin.getdata(
                changes, duration=1000 // RATE, transparency=_UNCHANGED, disposal=_KEEP
            )
            file.writelines(blocks)
            blocks.clear()  # Pillow holds the list in a cycle, until garbage is collected
            before = now
        file.write(b";")


def _ffmpeg() -> str:
    if program := shutil.which("ffmpeg"):
        return program
    try:
        return str(importlib.import_module("imageio_ffmpeg").get_ffmpeg_exe())
    except (ImportError, RuntimeError):
        raise Error(
            "an MP4 is written by the program ffmpeg, which was not found; run: pip install "
            "imageio-ffmpeg, or put ffmpeg on the PATH, or write a .gif"
        ) from None


def _write_mp4(program: str, path: Path, pictures: Iterable[Array]) -> None:
    remaining = iter(pictures)
    first = next(remaining)
    command = [
        program, "-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgb24", "-r", str(RATE),
        "-s", f"{first.shape[1]}x{first.shape[0]}", "-i", "-", "-pix_fmt", "yuv420p",
        "-q:v", "3", os.fspath(path),
    ]  # fmt: skip
    log = path.with_suffix(".log")
    with log.open("wb") as errors:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=errors, stderr=errors)
        assert process.stdin
        try:
            with contextlib.suppress(BrokenPipeError), process.stdin:
                for picture in itertools.chain([first], remaining):
                    process.stdin.write(picture.tobytes())
        finally:
            process.wait()
    if process.returncode:
        reason = log.read_text(errors="replace").strip()[-300:]
        raise Error(f"{program} failed: {reason}; install another ffmpeg, or write a .gif")
