# The verdicts of docs/science/replication.md: the paper's claims, on many more than its 11 networks.
#     snakemake claims --cores all --config batch=true --configfile config/examples/replication.yaml
# For the other reading of equation (8), add 'defaults={synapse_update: new_state}' to --config.
defaults:
  trials: 80
experiments:
  fig6:  # five patterns stand for the paper's "p of order 1"
    alpha: [0.001, 0.01, {start: 0.02, stop: 0.4, step: 0.02}]
  fig10:
    alpha: [0.01, {start: 0.02, stop: 0.4, step: 0.02}]
  # Every claim on capacity is judged on the largest networks that have its conditions. A failing
  # run is costly, so each condition has only the loads around its capacities under the two readings.
  fig2:
    N: 15000
    trials: 16
    conditions:
      - {gamma: 0, alpha: [0.1, 0.2, 0.3, 0.38, 0.4, {start: 0.41, stop: 0.48, step: 0.01}, 0.5]}
      - {gamma: 1, x0: 0.5, alpha: [0.1, 0.2, 0.3, {start: 0.36, stop: 0.5, step: 0.02}]}
      - {gamma: 0.2, alpha: [0.38, {start: 0.4, stop: 0.47, step: 0.01}, 0.49]}
      - {gamma: 0.5, alpha: {start: 0.34, stop: 0.5, step: 0.02}}
      - {gamma: 1, alpha: {start: 0.26, stop: 0.48, step: 0.02}}
      - {g: [1, 2], alpha: [0.4, {start: 0.42, stop: 0.5, step: 0.01}, 0.52]}
      - {g: 4.5, alpha: [0.42, {start: 0.44, stop: 0.52, step: 0.01}, 0.54]}
      - {theta: 0.425, alpha: {start: 0.3, stop: 0.4, step: 0.02}}
      - {theta: 0.365, alpha: {start: 0.22, stop: 0.32, step: 0.02}}
      - {theta: 0.255, alpha: {start: 0.1, stop: 0.2, step: 0.02}}
