# A first look, in about a minute: small networks, few trials, few loads.
#     snakemake --cores all --configfile config/examples/quick.yaml
# These are not the paper's sizes, so the report passes no verdict on the paper.
defaults:
  N: 2000
  trials: 3
  alpha: [0.01, {start: 0.1, stop: 0.5, step: 0.1}]
  predict: false
