# Why does slow depression lose a pattern that fast depression of the same depth recalls? Watch the
# rate: while the synapses are still fresh, the lowered threshold lets too many neurons fire.
#     snakemake slow_depression --cores all --configfile config/examples/slow_depression.yaml
experiments:
  slow_depression:
    title: Fast and slow depression over time
    measure: trajectory
    alpha: 0.3
    m0: [0.2, 0.5, 1]
    t_max: 30
    conditions:
      - {gamma: 0.5, tau: 1.5, label: fast}
      - {gamma: 0.5, tau: 20, label: slow}
