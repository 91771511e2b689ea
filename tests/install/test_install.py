"""Every way of installing, each into a new venv outside the checkout."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pytest

import amdhpc
from docs.tools.pages import commands_for

from ..commands import SMALL
from ..helpers import DATA, ROOT, assert_same_bits, call, launcher, write_job

OUTSIDE = {"PYTHONPATH": ""}
PROJECT = (ROOT / "pyproject.toml").read_text()
# Left out are those that spend their time in the kernel, or in starting processes.
QUICK_TESTS = ["-m", "not physics and not slow"] + [
    f"--ignore=tests/{name}"
    for name in (
        "kernel",
        "reference",
        "manual",
        "run/test_resume.py",
        "run/test_schedulers.py",
    )
]


def succeed(*command, env=None, **options):
    done = call(command, env=OUTSIDE | (env or {}), timeout=1200, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source():
    """A repository with the checkout's files as they are now."""
    listed = succeed(
        "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT
    )
    for name in filter(None, listed.split("\0")):
        if (ROOT / name).exists():
            Path("source", name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, Path("source", name))
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    for words in (["init"], ["add", "."], [*author, "commit", "-m", "Copy"]):
        succeed("git", *words, cwd="source")
    return Path("source").resolve()


def install(*arguments, env=None):
    succeed("venv/bin/pip", "install", "--no-compile", *arguments, env=env)


def assert_works():
    succeed("venv/bin/amdhpc", "new", "job.yaml")
    assert "run_length" in succeed("venv/bin/amdhpc", "job.yaml", "--overwrite")
    example = succeed("venv/bin/amdhpc", "new", "--example", "calibrated_kinesin")
    assert example == (ROOT / "jobs/calibrated_kinesin.yaml").read_text()
    assert "direction: minus" in succeed("venv/bin/amdhpc", "motors", "ddb")
    for version in (1, 2, 3):
        stored = amdhpc.load(DATA / f"format_{version}.h5")
        for kernel in amdhpc._kernel.available():
            job = write_job(stored.job.to_dict(), f"{kernel}_{version}.yaml")
            succeed("venv/bin/amdhpc", job, env={"AMDHPC_KERNEL": kernel})
            assert_same_bits(amdhpc.load(f"{kernel}_{version}.h5"), stored)


def assert_runs_the_main_job(source):
    succeed("venv/bin/amdhpc", source / "jobs/first_sweep.yaml", "-o", "main.h5", "--ranks", "2")
    assert amdhpc.load("main.h5").provenance["ranks"] == 2


def assert_set_up_passes_over_a_foreign_mpi(source):
    """Our own venv's mpiexec is first on the PATH, with a library that the new venv cannot load."""
    foreign = {"PATH": f"{Path(launcher()).parent}:{os.environ['PATH']}"}
    choose = [Path("venv/bin/python").absolute(), "-m", "requirements.choose_mpi"]
    for wish, has_wheel in (("wheel", True), ("system", False), ("auto", True)):
        succeed(*choose, wish, env=foreign, cwd=source)
        assert Path("venv/bin/mpiexec").exists() == has_wheel


def assert_works_in_the_unbuilt(source):
    """The manual's lines, typed where 'pip install .' was."""
    assert not list(source.glob("amdhpc/_kernel/*.so"))
    active = {"PATH": f"{Path('venv/bin').absolute()}:{os.environ['PATH']}", "SLURM_NTASKS": "2"}
    write_job(SMALL, source / "job.yaml")
    script = "import amdhpc; amdhpc.run(amdhpc.Job.load('job.yaml'), output='job.h5', ranks=2)"
    for command in (
        ["bash", "jobs/mpirun.slurm", "job.yaml"],
        ["mpirun", "-n", "2", "python", "-m", "amdhpc", "job.yaml"],
        ["python", "-m", "amdhpc", "job.yaml", "--ranks", "2"],
        ["amdhpc", "job.yaml", "--ranks", "2"],
        ["python", "-c", script],
    ):
        succeed(*command, env=active, cwd=source)
        assert amdhpc.load(source / "job.h5").provenance["ranks"] == 2
        (source / "job.h5").unlink()


def oldest_python():
    """The oldest that is declared, from PATH or from pyenv. Without it, this one, and a warning."""
    version = re.search(r'requires-python = ">=(.*)"', PROJECT)[1]
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    for python in (
        shutil.which(f"python{version}"),
        *pyenv.glob(f"versions/{version}.*/bin/python"),
    ):
        if python and call([python, "-c", "import ensurepip"]).returncode == 0:
            return python
    warnings.warn(f"Python {version} is not installed, so its floor is untested", stacklevel=1)
    return sys.executable


def floors():
    """Every requirement of the build, the package and its extras, at its oldest version."""
    declared = (
        re.findall(r'"([\w-]+>=[\d.]+)"', PROJECT)
        + (ROOT / "requirements/run.txt").read_text().split()
    )
    assert all(">=" in requirement for requirement in declared), "declare a floor for each"
    assert set((ROOT / "requirements/plot.txt").read_text().split()) <= set(declared)
    return [requirement.replace(">=", "==") for requirement in declared]


def test_the_sdist_and_its_wheel_with_the_oldest_versions_and_reckless_flags(source):
    """One build serves all of these, because each takes minutes."""
    succeed(sys.executable, "-m", "build", "--sdist", "--outdir", "dist", source)
    (sdist,) = Path("dist").glob("*.tar.gz")
    succeed(oldest_python(), "-m", "venv", "venv")
    Path("floors.txt").write_text("\n".join(floors()))
    install(
        "--only-binary=:all:", "-r", "floors.txt", "-r", source / "requirements/test.txt", "mpich"
    )
    succeed(
        "venv/bin/pip", "wheel", "--no-build-isolation", "--no-deps", "--no-cache-dir", sdist,
        env={"CFLAGS": "-march=native -ffp-contract=fast"},
    )  # fmt: skip
    (wheel,) = Path().glob("*.whl")
    files = zipfile.ZipFile(wheel).namelist()
    assert {"amdhpc/py.typed", "amdhpc/_kernel/generic.pyi"} <= set(files)
    install("--constraint", "floors.txt", wheel)
    assert_works()
    if platform.machine() == "x86_64":
        generic = next(Path("venv").rglob("amdhpc/_kernel/generic*.so"))
        assert not re.search(r"\tv[a-z0-9]+ +%[xyz]mm", succeed("objdump", "-d", generic))

    assert_runs_the_main_job(source)
    assert amdhpc.load("main.h5").provenance["numpy"] != np.__version__
    zipfile.ZipFile(wheel).extractall(source, [name for name in files if name.endswith(".so")])
    python = Path("venv/bin/python").absolute()
    succeed(python, "-m", "pytest", "-q", "-n", "2", *QUICK_TESTS, cwd=source)

    # pip upgrades NumPy alone when another package asks for it, and keeps the rest.
    install("--upgrade", "numpy", "scipy")
    succeed(python, "-c", "import h5py, matplotlib.pyplot, pint, python_calamine")
    succeed("venv/bin/amdhpc", "job.yaml", "--overwrite")


def test_the_manuals_lines_in_a_fresh_clone(source):
    succeed("git", "clone", source, "clone")
    compiler = Path("cc").resolve()  # other tests try the optimised build, which takes minutes
    compiler.write_text('#!/bin/sh\nexec gcc "$@" -O0\n')
    compiler.chmod(0o755)
    path = f"{Path(sys.executable).resolve().parent}:{os.defpath}"
    variables = {"CC": str(compiler), "PIP_COMPILE": "false", "PATH": path}
    main_job = "amdhpc jobs/first_sweep.yaml -o main.h5 --overwrite --set simulation.runs=20"
    scripts = set(commands_for(__file__))
    assert scripts
    for lines in scripts:
        script = f"{lines}\n{main_job}\namdhpc plot main.h5 --format png --only overview"
        succeed("bash", "-ec", script.replace("~/", "../"), env=variables, cwd="clone")
        Path("clone/main_plots/overview.png").unlink()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="emulates older x86 CPUs")
@pytest.mark.parametrize(("cpu", "kernel"), [("Nehalem", "generic"), ("Haswell", "avx2")])
def test_an_older_cpu_gets_a_kernel_that_it_can_execute(cpu, kernel):
    script = (
        "from amdhpc import _kernel; module = _kernel.load()\n"
        "print(_kernel.chosen(), len(module.lane_kicks([[1] * 7] * 16, 1)))"
    )
    done = call(["qemu-x86_64", "-cpu", cpu, sys.executable, "-c", script])
    assert done.stdout.split()[:1] == [kernel], done.stderr


def test_the_generic_kernel_compiles_for_arm64():
    includes = ["-I", ROOT / "ext", "-I", ROOT / "ext/numerics"]
    cython = [sys.executable, "-m", "cython", "-3", "-X", "cdivision=True", *includes]
    succeed(*cython, ROOT / "ext/kernel.pyx", "-o", "kernel.c")
    headers = Path(shutil.copytree(sysconfig.get_path("include"), "python"))
    # Debian's pyconfig.h only points to the one for each architecture. Both are 64-bit Linux.
    for own in Path("/usr/include", sysconfig.get_config_var("MULTIARCH") or "").glob(
        "python3*/pyconfig.h"
    ):
        if "__aarch64__" in (headers / "pyconfig.h").read_text():
            shutil.copy(own, headers)
    subprocess.run(
        ["aarch64-linux-gnu-gcc", "-c", "-O2", "-fPIC", "-DLANES=4", "-ffp-contract=off", "-fno-math-errno",
         "-Werror=implicit-function-declaration", *includes, "-Ipython", "kernel.c"],
        check=True,
    )  # fmt: skip
    code = succeed("aarch64-linux-gnu-objdump", "-d", "kernel.o")
    assert re.search(r"\tfmul\tv\d+\.4s", code)
    assert not re.search(r"\tf(mla|madd)\t", code)


def test_a_git_url_with_clang(source):
    """Last, so that the two long tests go to different workers."""
    succeed(sys.executable, "-m", "venv", "venv")
    clang = {"CC": "clang", "LDSHARED": "clang -shared"}
    install("--no-cache-dir", f"git+{source.as_uri()}", env=clang)
    assert_works()
    assert b"clang" in next(Path("venv").rglob("amdhpc/_kernel/generic*.so")).read_bytes()
    assert_set_up_passes_over_a_foreign_mpi(source)
    assert_runs_the_main_job(source)
    assert_works_in_the_unbuilt(source)
