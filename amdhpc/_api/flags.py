"""Messages name the command's flags. In Python they also say which argument stands for each."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from .._base.errors import InputError


def with_arguments(message: str) -> str:
    flags = dict.fromkeys(re.findall(r"(?<![\w-])--([a-z][a-z-]*)", message))
    names = {flag: "quantity" if flag == "as" else flag.replace("-", "_") for flag in flags}
    pairs = ", ".join(f"{name}= for --{flag}" for flag, name in names.items())
    return f"{message}\nIn Python, write {pairs}." if pairs else message


@contextmanager
def in_python_words() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if (message := with_arguments(str(error))) == str(error):
            raise
        raise InputError(message) from None
