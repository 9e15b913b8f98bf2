# Snakemake reads this by itself on every run.
scheduler: greedy  # the default solver is slow on hundreds of jobs
scheduler-subsample: 200  # it weighs every waiting job whenever one ends
rerun-incomplete: true  # carry on after a kill; no output is ever half written
# Settings and code are fingerprinted into file names and receipts. Snakemake's other triggers would
# simulate again after a mere checkout or reinstall.
rerun-triggers: [mtime]
