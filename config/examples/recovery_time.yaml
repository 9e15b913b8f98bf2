# The paper fixes tau for each gamma. At the same depth of depression, does its speed matter?
#     snakemake recovery_time --cores all --configfile config/examples/recovery_time.yaml
experiments:
  recovery_time:
    title: Depth and speed of depression
    measure: basin
    alpha: {start: 0.04, stop: 0.48, step: 0.04}
    conditions:
      - {gamma: [0.2, 0.5], tau: [1, 1.5, 3, 10]}  # lists multiply out: eight conditions
