"""``amdhpc info``"""

from argparse import ArgumentParser, Namespace

from ..._base.about import CITATION, VERSION

PURPOSE = "show versions, the kernel, the MPI library and the kind of HDF5"


def add_arguments(parser: ArgumentParser) -> None:
    """It has none."""


def execute(arguments: Namespace) -> None:
    from ... import _kernel
    from ..._run.mpi.launcher import find_installation
    from ..._run.mpi.world import NO_MPI
    from ..._run.output.provenance import library_versions
    from ..._store.parallel import has_parallel_hdf5

    mpi = find_installation()
    facts = {
        "amdhpc": VERSION,
        "kernel": f"{_kernel.chosen()} (this CPU can run {', '.join(_kernel.available())})",
        "mpi": mpi.library or NO_MPI,
        "launcher": mpi.launcher or "none",
        **library_versions(),
        "please cite": CITATION,
    }
    facts["hdf5"] += " (parallel)" if has_parallel_hdf5() else " (serial)"
    for name, value in facts.items():
        print(f"{name + ':':13}{value}")
