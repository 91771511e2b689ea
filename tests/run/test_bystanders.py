"""Commands other than 'run' under a launcher."""

import os
import shlex

import pytest

from amdhpc._run.ancestors import Process
from amdhpc._run.mpi import bystanders

from ..helpers import AMDHPC, call, on_ranks

OWN_FILE = ["sh", "-c", shlex.join(AMDHPC) + " new n${PMI_RANK:-$OMPI_COMM_WORLD_RANK}.yaml"]


def test_a_command_that_all_ranks_got_is_done_once_and_in_silence():
    done = call([*on_ranks(3), "new"])
    assert (done.returncode, done.stdout.count("\nmotors:"), done.stderr) == (0, 1, "")


def test_ranks_with_commands_of_their_own_say_why_they_skip_them_and_what_to_do():
    done = call(on_ranks(3, OWN_FILE))
    assert (done.returncode, os.listdir()) == (0, ["n0.yaml"])
    for rank in (1, 2):
        assert f"rank {rank} skips 'amdhpc new n{rank}.yaml'" in done.stderr
    assert "set AMDHPC_EVERY_RANK=1" in done.stderr
    os.rename("n0.yaml", "first")  # noqa: PTH104
    assert call(on_ranks(3, OWN_FILE), {"AMDHPC_EVERY_RANK": "1"}).returncode == 0
    assert sorted(os.listdir()) == ["first", "n0.yaml", "n1.yaml", "n2.yaml"]


@pytest.mark.parametrize(
    ("ancestors", "speakers"),
    [
        ([("slurmstepd", "slurmstepd: [7.0]")], [1]),
        ([("bash", "bash script.sh"), ("slurmstepd", "slurmstepd: [7.0]")], [1, 2]),
        ([("hydra_pmi_proxy", ""), ("mpiexec", "mpiexec -n 3 amdhpc plot a.h5")], []),
        ([("mpirun", "mpirun -n 1 amdhpc plot b.h5 : -n 2 amdhpc plot a.h5")], [1, 2]),
    ],
    ids=["srun", "a script under srun", "mpiexec", "several programs"],
)
def test_who_speaks(ancestors, speakers, cli, monkeypatch):
    above = [Process(0, name, command.split()) for name, command in ancestors]
    monkeypatch.setattr(bystanders, "ancestors", lambda: above)
    for rank in (1, 2):
        monkeypatch.setenv("PMI_RANK", str(rank))
        done = cli("plot", "a.h5")
        assert (done.returncode, "skips" in done.stderr) == (0, rank in speakers)


def test_a_rank_reports_the_errors_of_its_own_command(cli, monkeypatch):
    monkeypatch.setattr(bystanders, "ancestors", list)
    monkeypatch.setenv("PMI_RANK", "1")
    assert "unrecognized arguments" in cli("plot", "a.h5", "--fast").stderr
    monkeypatch.setenv("PMI_RANK", "2")
    monkeypatch.setenv("AMDHPC_EVERY_RANK", "1")
    assert "cannot read a.h5" in cli("plot", "a.h5").stderr
