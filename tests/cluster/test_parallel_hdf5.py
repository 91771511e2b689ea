import os
import subprocess
from pathlib import Path

import pytest

import amdhpc

from ..commands import FILMED, SMALL, fresh, killed_in, patched
from ..helpers import AMDHPC, assert_same_bits, call, on_ranks, write_job

FEW = {"simulation": {"runs": 2, "seed": 1, "max_time": "30 ms"}, "observe": "all"}
#: A journal of 1.1 MB, and as much again in /runs.
MANY = {
    "motors": {"kinesin": {"count": 1}},
    "simulation": {"runs": 20_000, "seed": 1, "max_time": "10 us"},
}


def test_this_is_the_parallel_stack():
    report = call([*AMDHPC, "info"]).stdout
    assert "Open MPI" in report
    assert "(parallel)" in report


@pytest.mark.parametrize(
    ("job", "ranks"), [(SMALL | FILMED, 3), (FEW, 5)], ids=["all ranks write", "idle ranks"]
)
def test_the_mpio_file_equals_the_serial_one(job, ranks):
    write_job(job)
    for name, options in {"mpio": [], "serial": ["--serial-hdf5"]}.items():
        done = call([*on_ranks(ranks), "job.yaml", "-o", f"{name}.h5", *options])
        assert done.returncode == 0, done.stderr
        assert amdhpc.load(f"{name}.h5").provenance["writer"] == name
    compared = call(["h5diff", "--exclude-path", "/provenance", "mpio.h5", "serial.h5"])
    assert compared.returncode == 0, compared.stdout
    assert_same_bits(amdhpc.load("mpio.h5"), fresh())


#: Each rank notes the bytes that it hands to the system while the result is written.
COUNTING = """
from amdhpc._run import leader
from amdhpc._run.work import orders
def written():
    return int(open('/proc/self/io').read().split('wchar:')[1].split()[0])
def counted(real):
    def counting(*arguments):
        before, answer, after = written(), real(*arguments), written()
        with open('rank_' + os.environ['OMPI_COMM_WORLD_RANK'], 'w') as file:
            file.write(str(after - before))
        return answer
    return counting
leader.publish, orders.fill_runs = counted(leader.publish), counted(orders.fill_runs)
"""


def test_each_value_is_written_once():
    assert call([*on_ranks(3, patched(COUNTING)), write_job(MANY)]).returncode == 0
    runs = sum(values.nbytes for values in amdhpc.load("job.h5").runs.values())
    rest = Path("job.h5").stat().st_size - runs
    written = [int(Path(f"rank_{rank}").read_text()) for rank in range(3)]
    # HDF5 marks the file as open and closed, and MPI wakes its ranks through pipes.
    assert written == pytest.approx([runs / 3 + rest, runs / 3, runs / 3], abs=0.01 * runs)


def test_local_ranks_use_open_mpi():
    assert call([*AMDHPC, write_job(SMALL), "--ranks", "3"]).returncode == 0
    assert amdhpc.load("job.h5").provenance["writer"] == "mpio"


def test_a_kill_inside_the_parallel_write_loses_nothing():
    assert call(
        [*on_ranks(3, killed_in("h5py:Dataset.__setitem__", 3)), write_job(SMALL)]
    ).returncode
    assert list(Path().glob("job.h5.*.tmp"))
    assert "40 of 40 runs are done" in call([*on_ranks(2), "job.yaml"]).stderr
    assert sorted(os.listdir()) == ["job.h5", "job.yaml"]
    assert_same_bits(amdhpc.load("job.h5"), fresh())


def test_where_mpi_io_fails_rank_0_writes():
    failing = patched(
        "from amdhpc._store import parallel as p\np._write_slice = lambda *_: 'no flock'"
    )
    assert "writing from rank 0" in call([*on_ranks(2, failing), write_job(SMALL)]).stderr
    assert_same_bits(amdhpc.load("job.h5"), fresh())


@pytest.mark.parametrize(
    ("job", "size", "program"),
    [
        (SMALL, "24k", AMDHPC),
        (SMALL, "200k", AMDHPC),
        (MANY, "1700k", AMDHPC),
        (MANY, "1700k", patched("del os.posix_fallocate")),
    ],
    ids=["in the journal", "in the result", "in the runs", "where space cannot be reserved"],
)
def test_a_really_full_disk(job, size, program):
    Path("disk").mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={size}", "tmpfs", "disk"], check=True)
    try:
        command = [*on_ranks(2, program), write_job(job), "-o", "disk/job.h5"]
        full = call(command)
        assert full.returncode == 1
        assert full.stderr.count("No space left on device. Free some space") == 1
        assert "Traceback" not in full.stderr
        if job is MANY:
            assert amdhpc.load("disk/job.h5").complete
            assert ("parallel HDF5 failed" in full.stderr) <= (program is not AMDHPC)
        subprocess.run(["mount", "-o", "remount,size=10m", "disk"], check=True)
        assert call(command).returncode == 0
        assert_same_bits(amdhpc.load("disk/job.h5"), fresh())
    finally:
        subprocess.run(["umount", "disk"], check=True)
