# Where does the simulated capacity go as N grows: to that of the mean field with the self-coupling
# term, or without it? The conditions are those of Figure 2.
#     snakemake finite_size --cores all --config batch=true --configfile config/examples/finite_size.yaml
experiments:
  finite_size:
    title: Capacity against network size
    measure: capacity
    self_coupling: [false, true]
    figure: {x: N, value: capacity}  # without this, it also draws the overlap against the load
    conditions:  # smaller networks scatter more, so they need a wider range of loads
      - {gamma: 0, N: &small [1250, 2500, 5000], alpha: &wide {start: 0.2, stop: 0.7, step: 0.02}}
      - {gamma: 0, N: &large [10000, 20000], alpha: {start: 0.41, stop: 0.5, step: 0.01}}
      - {gamma: 1, x0: 0.5, N: *small, alpha: *wide}
      - {gamma: 1, x0: 0.5, N: *large, alpha: {start: 0.37, stop: 0.45, step: 0.01}}
