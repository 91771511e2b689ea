"""Messages are written for the command line. A front may put them into words of its own."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Wording = Callable[[str], str]

current: ContextVar[Wording | None] = ContextVar("wording", default=None)


def worded(message: str) -> str:
    return (current.get() or str)(message)


@contextmanager
def speaking(wording: Wording) -> Iterator[None]:
    token = current.set(wording)
    try:
        yield
    finally:
        current.reset(token)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
