"""A job file's text."""

from pathlib import Path

from .._base.errors import InputError
from . import limits
from .encoding import decoded


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"{path}: cannot read the job: {error.strerror}. 'amdhpc new FILE' writes one to start from"
        ) from None
    if data.startswith(b"\x89HDF"):
        raise InputError(
            f"{path} is a result; give its job file, such as {path.with_suffix('.yaml')}"
        )
    if data.startswith((b"PK\x03\x04", b"{\\rtf")):
        raise InputError(f"{path}: this is not a job file; give a plain-text YAML file")
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            f"{path}: a job file may have at most {limits.FILE_BYTES} bytes; write long sweeps as ranges"
        )
    if (text := decoded(data)) is None:
        raise InputError(f"{path}: cannot tell the text's encoding; save the job as UTF-8")
    return text
