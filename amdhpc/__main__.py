"""The ``amdhpc`` command."""

import gc
import os
import sys


def main() -> int:
    # Before numpy is imported, or every rank starts a pool of threads that it never uses.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every package for them
    gc.set_threshold(100_000)  # importing makes nearly that many objects, and little garbage
    from ._cli import execute

    status = execute(sys.argv[1:])
    if not status:  # an error's traceback may hold things that must be closed
        gc.freeze()  # or Python takes every module apart on its way out
    return status


if __name__ == "__main__":
    sys.exit(main())
