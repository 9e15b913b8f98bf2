# How much more does a sparser code store, each at its own best threshold? And does the mean field
# still describe a network in which a pattern has only a hundred active neurons?
#     snakemake sparseness --cores all --configfile config/examples/sparseness.yaml
experiments:
  sparseness:
    title: Capacity against sparseness
    measure: capacity
    theta: optimal
    f: [0.02, 0.05, 0.1, 0.2]
    alpha: {start: 0.1, stop: 1.8, step: 0.1}
