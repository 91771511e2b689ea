"""``amdhpc info``"""

from argparse import ArgumentParser, Namespace

from ..._base.about import CITATION, VERSION

PURPOSE = "show what is installed, for a bug report or when setting up a cluster"
DETAILS = (
    "It gives the versions, the MPI library and its launcher, whether HDF5 can write in parallel, "
    "and the paper to cite. The kernel is the compiled code that simulates. The fastest one for "
    "your processor is used, and all give the same results."
)
EXAMPLES = ("amdhpc info",)


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def execute(arguments: Namespace) -> None:
    from ... import _kernel
    from ..._run.mpi.launcher import find_installation
    from ..._run.mpi.world import NO_MPI
    from ..._run.output.provenance import library_versions
    from ..._store.parallel import has_parallel_hdf5

    mpi, runnable = find_installation(), ", ".join(_kernel.available())
    facts = {
        "amdhpc": VERSION,
        "kernel": f"{_kernel.chosen()} (the simulation code in use; this CPU can run {runnable})",
        "mpi": mpi.library or NO_MPI,
        "launcher": mpi.launcher or "none",
        **library_versions(),
        "please cite": CITATION,
    }
    facts["hdf5"] += " (parallel)" if has_parallel_hdf5() else " (serial)"
    for name, value in facts.items():
        print(f"{name + ':':13}{value}")
