"""Jobs and commands for the tests that stop, kill or spread a job."""

import sys

import amdhpc
from amdhpc._job.schema.observe import ALL

SMALL = {
    "simulation": {"runs": 20, "seed": 1, "max_time": "30 ms"},
    "observe": "all",
    "sweep": {"motors.kinesin.count": [50, 100]},
}
#: To go with it.
FILMED = {"observe": dict.fromkeys(ALL, True) | {"camera": {"interval": "10 ms", "noise": "5 nm"}}}
#: Runs that outlast any test.
ENDLESS = {"motors": {"kinesin": {"unbinding_rate": 0}}, "simulation": {"runs": 40}}
#: The same beside some brief runs, which reach the journal once the job is under way.
UNDER_WAY = ENDLESS | {
    "simulation": {"runs": 3},
    "sweep": {"simulation.max_time": ["2e4 s", "1 ms"]},
}
#: What schedulers put into the environment.
STEP = {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "0", "SLURM_NTASKS": "4"}
SHELL = STEP | {"SLURM_PTY_PORT": "1", "SLURM_TASK_PID": "-1"}
PMI = {"PMI_RANK": "0", "PMI_SIZE": "4"}
SCHEDULERS = {
    "SLURM": {
        "SLURM_JOBID": "7", "SLURM_NODELIST": "localhost", "HYDRA_BOOTSTRAP": "slurm",
        "HYDRA_LAUNCHER_EXTRA_ARGS": "--external-launcher", "I_MPI_HYDRA_BOOTSTRAP": "slurm",
        "OMPI_MCA_plm_slurm_args": "--external-launcher", **SHELL, **PMI,
    },
    "the others": {
        "LSB_JOBID": "7", "LSB_MCPU_HOSTS": "localhost 1", "LSF_BINDIR": "bin", "SGE_ROOT": ".",
        "ARC": "lx", "JOB_ID": "7", "PE_HOSTFILE": "gone", "PBS_JOBID": "7", "PBS_NODEFILE": "gone",
        "PBS_ENVIRONMENT": "PBS_BATCH", "LOADL_HOSTFILE": "gone", "COBALT_NODEFILE": "gone",
        "HYDRA_HOST_FILE": "gone", "HYDRA_LAUNCHER": "lsf", "HYDRA_RMK": "pbs",
    },
}  # fmt: skip


def fresh(**overrides):
    return amdhpc.run(
        amdhpc.Job.load("job.yaml", overrides), output="fresh.h5", overwrite=True, quiet=True
    )


def patched(code):
    """The command, with `code` run first on every rank."""
    return [
        sys.executable,
        "-c",
        f"import os, sys\n{code}\nfrom amdhpc.__main__ import main\nsys.exit(main())",
    ]


def killed_in(target, call_number, before=""):
    module, _, name = target.partition(":")
    return patched(
        f"import {module} as m, amdhpc._run.work.coordinator as c, amdhpc._run.work.worker as w\n"
        "c._JOURNAL_INTERVAL = w._SNAPSHOT_INTERVAL = 0.01\n"
        f"real, calls = m.{name}, []\n"
        "def dying(*args, **options):\n"
        "    calls.append(1)\n"
        f"    if len(calls) == {call_number}:\n"
        f"        {before or 'pass'}\n"
        "        os.kill(os.getpid(), 9)\n"
        "    return real(*args, **options)\n"
        f"m.{name} = dying"
    )
