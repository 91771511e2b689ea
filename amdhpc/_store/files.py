"""File operations that survive a kill at any moment."""

import contextlib
import errno
import glob
import os
import secrets
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path

_ACCESS_LIST = "system.posix_acl_access"
_OWNER = stat.S_IRUSR | stat.S_IWUSR
_UNSUPPORTED = (errno.EINVAL, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)


def beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


def state_of(path: Path) -> os.stat_result | None:
    """None only if there surely is no such file. Path.exists also says so when it cannot tell."""
    try:
        return path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None


def real_path(path: Path) -> Path:
    """With links followed. The strict pass keeps a link that fails from passing for a file."""
    try:
        return Path(os.path.realpath(path, strict=True))
    except (FileNotFoundError, NotADirectoryError):
        return Path(os.path.realpath(path))


def is_same_file(descriptor: int, path: Path) -> bool:
    state = state_of(path)
    return state is not None and os.path.samestat(os.fstat(descriptor), state)


@contextlib.contextmanager
def replacing(path: Path, like: Path | None = None) -> Iterator[Path]:
    """An empty scratch file that takes the place of `path`, whole or not at all.

    From its creation it is open to no more people than `like` is, or else the file that it replaces.
    """
    scratch = beside(path, f".{secrets.token_hex(4)}.tmp")
    model = like if like and state_of(like) else path
    state = state_of(model)
    try:
        scratch.touch(_OWNER if state else 0o666, exist_ok=False)
        if state:
            _inherit_access(scratch, model, state)
        yield scratch
        _sync(scratch)
        if state:
            with _where_possible(errno.EPERM):
                scratch.chmod(stat.S_IMODE(state.st_mode))
        scratch.replace(path)
        with _where_possible(errno.EACCES, errno.EBADF):  # a folder may be closed to reading
            _sync(path.parent)
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def remove_scratch_files(path: Path) -> None:
    """Remove what a killed `replacing` left behind."""
    with contextlib.suppress(OSError):
        for stale in path.parent.glob(f"{glob.escape(path.name)}.{'[0-9a-f]' * 8}.tmp"):
            with contextlib.suppress(OSError):  # it may be another user's
                stale.unlink()


def write_around(path: Path, content: memoryview, holes: Iterable[tuple[int, int]]) -> None:
    """Write all but the holes, each a start and an end, and reserve the disk space for those."""
    holes, position = sorted(holes), 0
    with path.open("r+b") as file:
        file.truncate(size := max([len(content), *(end for _, end in holes)]))
        if holes:
            with _where_possible():
                os.posix_fallocate(file.fileno(), 0, size)
        for start, end in [*holes, (len(content), len(content))]:
            file.seek(position)
            file.write(content[position:start])
            position = end


def read_at(descriptor: int, room: memoryview, position: int) -> None:
    """Our files never shrink, so to get less than there is room for is a failure to read."""
    while room:
        if not (size := os.preadv(descriptor, [room], position)):
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        room, position = room[size:], position + size


def write_at(descriptor: int, content: memoryview, position: int) -> None:
    while content:
        size = os.pwrite(descriptor, content, position)
        content, position = content[size:], position + size


@contextlib.contextmanager
def _where_possible(*refusals: int) -> Iterator[None]:
    """Pass over a call that this system or file system lacks, but not over one that fails."""
    try:
        yield
    except AttributeError:
        pass
    except OSError as error:
        if error.errno not in (*_UNSUPPORTED, *refusals):
            raise


def _inherit_access(new: Path, old: Path, state: os.stat_result) -> None:
    """Give `new` the group, access list and mode of `old`, as far as we may, and stay its writer."""
    with _where_possible(errno.EPERM, errno.EACCES):
        os.chown(new, -1, state.st_gid)
    with _where_possible(errno.EPERM, errno.EACCES, errno.ENODATA):
        if _ACCESS_LIST in os.listxattr(old):
            os.setxattr(new, _ACCESS_LIST, os.getxattr(old, _ACCESS_LIST))
        else:  # one that came from the folder
            os.removexattr(new, _ACCESS_LIST)
    with _where_possible(errno.EPERM):
        new.chmod(stat.S_IMODE(state.st_mode) | _OWNER)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
