"""The ``amdhpc`` command."""

import os
import sys


def main() -> int:
    # Before numpy is imported, or every rank starts a pool of threads that it never uses.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    from ._cli import execute

    return execute(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
