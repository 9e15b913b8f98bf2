"""The workflow's own layer. Only the Snakefile and `notebook` import it.

dag        what the rules ask while Snakemake builds its graph: inputs, params and resources
jobs       what each rule's command does. `run_job.py` is that command
the rest   how results are named, written, read back and known to be current
"""
