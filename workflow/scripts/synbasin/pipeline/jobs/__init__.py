"""A module for each job that `run_job.py` can run, with a function `run(job)`."""
