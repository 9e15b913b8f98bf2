# How much more does a sparser code store, each at its own best threshold? And does the mean field
# still describe a network in which a pattern has only a hundred active neurons?
#     snakemake sparseness --cores all --configfile config/examples/sparseness.yaml
experiments:
  sparseness:
    title: Capacity against sparseness
    measure: capacity
    theta: optimal
    conditions:  # each with loads of its own
      - {f: 0.02, alpha: {start: 1.2, stop: 2.4, step: 0.1}}
      - {f: 0.05, alpha: {start: 0.6, stop: 1.1, step: 0.05}}
      - {f: 0.1, alpha: {start: 0.3, stop: 0.55, step: 0.05}}
      - {f: 0.2, alpha: {start: 0.05, stop: 0.3, step: 0.05}}
