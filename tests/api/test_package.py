"""What the package offers, and what it imports."""

import graphlib
import sys
from pathlib import Path

import grimp
import numpy
import scipy

import amdhpc

from ..helpers import call, write_job


def test_theory_and_plots_need_neither_mpi_nor_the_kernel():
    script = "import sys, amdhpc.theory, amdhpc._plot.results.drawing; print(*sys.modules)"
    modules = call([sys.executable, "-c", script]).stdout.split()
    assert "amdhpc._plot.results.drawing" in modules
    assert not [name for name in modules if name.startswith(("mpi4py", "amdhpc._kernel"))]


def test_a_plain_run_imports_nothing_heavy():
    job = {"bead": {"radius": "1 um"}, "simulation": {"runs": 1, "max_time": "10 ms"}}
    script = "import sys, amdhpc.__main__ as m; assert m.main() == 0; print(*sys.modules)"
    done = call([sys.executable, "-c", script, write_job(job)])
    modules = set(done.stdout.split())
    assert "amdhpc._analysis.analysis" in modules, done.stderr
    heavy = {"scipy", "pint", "tqdm", "matplotlib", "python_calamine"}
    if not numpy.__version__.startswith("1."):  # which imports them itself
        heavy |= {"numpy.ma", "numpy.random"}
    if any(Path(sys.prefix).glob("lib/libmpi.so.*")):
        heavy.add("mpi4py.MPI")
    assert not modules & {*heavy, "amdhpc._plot", "amdhpc._analysis.fitting"}
    assert amdhpc.load("job.h5").provenance["scipy"] == scipy.__version__


def test_every_public_name_exists():
    assert all(getattr(amdhpc, name) for name in amdhpc.__all__)


def test_no_imports_run_in_a_circle():
    """import-linter compares siblings, and so would miss a circle through an __init__.py."""
    graph = grimp.build_graph("amdhpc", cache_dir=None)
    imports = {
        name: graph.find_modules_directly_imported_by(name) - {name} for name in graph.modules
    }
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("amdhpc._job.plan") < order.index("amdhpc._api.job")
