# Where does the simulated capacity go as N grows: to 0.413, the mean field with the self-coupling
# term, or to 0.441, without it? The conditions are those of Figure 2.
#     snakemake finite_size --cores all --configfile config/examples/finite_size.yaml
experiments:
  finite_size:
    title: Capacity against network size
    measure: capacity
    self_coupling: [false, true]
    N: [1250, 2500, 5000, 10000, 20000, 40000]
    alpha: [0.26, 0.3, 0.34, {start: 0.36, stop: 0.48, step: 0.01}, 0.5]
    panels:
      a: {title: Without depression}
      b: {title: With depression}
    conditions:
      - {panel: a, gamma: 0}
      - {panel: b, gamma: 1, x0: 0.5}
