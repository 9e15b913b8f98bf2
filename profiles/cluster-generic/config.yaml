# snakemake fig6 --profile profiles/cluster-generic
# For any scheduler whose submit command takes a script and prints a job id.
# See docs/using/cluster.md in synbasin's repository.
executor: cluster-generic
jobs: 50
latency-wait: 60
retries: 2         # each retry doubles a job's memory and time

# Choose one, and add your queue or account. `runtime` is in minutes.
# PBS:
cluster-generic-submit-cmd: >-
  qsub -V -l select=1:ncpus={threads}:mem={resources.mem_mb}mb -l walltime={resources.runtime}:00
cluster-generic-cancel-cmd: qdel
# Grid Engine:
# cluster-generic-submit-cmd: >-
#   qsub -terse -V -cwd -l h_rss={resources.mem_mb}M -l h_rt=0:{resources.runtime}:0
#
# Without a status command, Snakemake never learns of a job that the scheduler killed. Give one
# that takes a job id and prints `running`, `success` or `failed`:
# cluster-generic-status-cmd: ./job-status

# Trials take less time than a scheduler needs to start them, so they are submitted in batches.
config:
  - batch=true

# Tables, figures and the report are made on the login node, two at a time.
resources:
  - local_jobs=2
