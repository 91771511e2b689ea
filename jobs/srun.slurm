#!/bin/bash
# A job on 256 ranks, started by srun:  sbatch jobs/srun.slurm job.yaml [options of 'amdhpc run']
# Submit it with your MPI modules loaded and the venv active, or do that below.
#SBATCH --job-name=amdhpc
#SBATCH --ntasks=256
#SBATCH --mem-per-cpu=500M
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append

# Open MPI needs pmix. For MPICH and its kin: export SLURM_MPI_TYPE=pmi2
srun --mpi="${SLURM_MPI_TYPE:-pmix}" python -m amdhpc "$@" &
launcher=$!

# SLURM warns this script two minutes before the time limit. The ranks then save their work.
trap 'warned=yes; kill -USR1 $launcher' USR1
while kill -0 $launcher 2>/dev/null; do
    wait $launcher  # a signal ends the wait early
done
wait $launcher
status=$?

# 75 means that work is left. A job that was cancelled got no warning, and is not requeued.
if [ $status -eq 75 ] && [ -n "$warned" ] && [ "${SLURM_RESTART_COUNT:-0}" -lt 50 ]; then
    scontrol requeue "$SLURM_JOB_ID"
fi
exit $status
