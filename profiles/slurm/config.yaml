# snakemake fig6 --profile profiles/slurm
# Run it on a login node, in a folder that the compute nodes share.
# See docs/using/cluster.md in synbasin's repository.
executor: slurm
jobs: 50           # submissions at a time
latency-wait: 60   # seconds for a shared file system to show a new file
retries: 2         # each retry doubles a job's memory and time
slurm-init-seconds-before-status-checks: 10  # the plugin's 40 is as long as a whole batch

# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition

# On a cluster without accounting (no sacct):
# slurm-status-command: squeue
# slurm-no-account: true

# Trials take less time than a scheduler needs to start them, so they are submitted in batches.
config:
  - batch=true

# Tables, figures and the report are made on the login node, two at a time.
resources:
  - local_jobs=2
