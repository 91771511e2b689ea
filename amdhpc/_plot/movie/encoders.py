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

from ..._base.arrays import Array
from ..._base.errors import Error, InputError
from ..needs import require_matplotlib

RATE = 20  # pictures a second

Encoder = Callable[[Iterable[Array]], None]


@contextlib.contextmanager
def encoder_for(path: Path) -> Iterator[Encoder]:
    """Refuses at once what would fail later. The file appears only when it is whole."""
    kind = path.suffix.lower()
    if kind not in (".gif", ".mp4"):
        raise InputError(f"{path} is no name for a movie; end it in .gif or .mp4")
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
    from PIL import Image  # which matplotlib brings

    from .views import TRACK_COLOURS

    images = map(Image.fromarray, pictures)
    first = next(images)
    # With one palette and no dithering, only what moves takes room.
    sample = first.copy()
    for at, shade in enumerate(TRACK_COLOURS):  # a crossing may come into view later
        sample.paste(shade, (40 * at, 0, 40 * at + 40, 40))
    palette = sample.quantize(96, Image.Quantize.FASTOCTREE)
    frames = (
        image.quantize(palette=palette, dither=Image.Dither.NONE)
        for image in itertools.chain([first], images)
    )
    next(frames).save(path, save_all=True, append_images=frames, duration=1000 // RATE, loop=0)


def _ffmpeg() -> str:
    if program := shutil.which("ffmpeg"):
        return program
    try:
        return str(importlib.import_module("imageio_ffmpeg").get_ffmpeg_exe())
    except (ImportError, RuntimeError):
        raise Error(
            "MP4 needs the encoder ffmpeg; run: pip install imageio-ffmpeg, or put ffmpeg on the "
            "PATH, or write a .gif"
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
