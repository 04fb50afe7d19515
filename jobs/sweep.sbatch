#!/usr/bin/env bash
# A sweep as a job array: each task runs its point, and brings the table and the report up to date.
#   sbatch --array=1-8 --cpus-per-task=4 sweep.sbatch CASE --vary KEY=FROM:TO:8 --output DIR
# Without --array one job runs all the points, as a search must. A task or job that meets its time
# limit puts itself back in the queue. 'bohm sweep --submit' fills this in.
#SBATCH --job-name=bohm-sweep
#SBATCH --time=01:00:00
#SBATCH --open-mode=append
#SBATCH --requeue

bohm=${BOHM:-bohm}
arguments=("$@") # those of 'bohm sweep'

tasks=${SLURM_NTASKS:-1}
threads=${SLURM_CPUS_PER_TASK:-1}
command=("$bohm" sweep "--ranks=$((tasks * threads))" "--threads=$threads" "${arguments[@]}")
job=$SLURM_JOB_ID
if [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
  command+=("--point=$SLURM_ARRAY_TASK_ID")
  job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
fi
# As a step, it gets scancel's signals. With several tasks, it starts a step for each point itself.
if ((tasks == 1)); then
  command=(srun --ntasks=1 "--cpus-per-task=$threads" "${command[@]}")
fi

"${command[@]}" &
sweep=$!
# A signal to this shell is passed on, and cuts the wait short.
trap 'kill -USR1 "$sweep"; status=' USR1
status=
until [ -n "$status" ]; do
  status=ended
  wait "$sweep"
  status=${status:+$?}
done

if ((status == 75)); then
  scontrol requeue "$job"
fi
exit "$status"
