# What rests on the order of the updates? The first two experiments are Figures 2b and 6b under both
# readings of equation (8). The third is Figure 10b with parallel and with sequential updates.
#     snakemake orders_capacity orders_basin swing --cores all --config batch=true --configfile config/examples/orders.yaml
x-loads: &loads [0.01, {start: 0.02, stop: 0.54, step: 0.02}]
x-readings: &readings
  a: {title: As printed}
  b: {title: From the new state}

experiments:
  orders_capacity:
    measure: capacity
    title: Figure 2b both ways
    alpha: *loads
    panels: *readings
    conditions:
      - {marker: circle, gamma: 0}
      - {panel: a, marker: star, gamma: 1, x0: 0.5}
      - {panel: b, marker: star, gamma: 1, x0: 0.5, synapse_update: new_state}

  orders_basin:
    measure: basin
    title: Figure 6b both ways
    alpha: *loads
    panels: *readings
    conditions:
      - {marker: circle, gamma: 0}
      - {panel: a, marker: square, gamma: 0.2}
      - {panel: a, marker: cross, gamma: 0.5}
      - {panel: a, marker: star, gamma: 1}
      - {panel: b, marker: square, gamma: 0.2, synapse_update: new_state}
      - {panel: b, marker: cross, gamma: 0.5, synapse_update: new_state}
      - {panel: b, marker: star, gamma: 1, synapse_update: new_state}

  swing:
    measure: basin
    title: Figure 10b with and without its swing
    g: 4.5
    alpha: [0.02, 0.06, 0.1, 0.2, 0.3]
    predict: false
    panels:
      a: {title: Parallel updates}
      b: {title: Sequential updates}
    conditions:
      - {panel: a, label: "static, parallel"}
      - {panel: a, label: "depressing, parallel", gamma: 0.2, versus: "static, parallel"}
      - {panel: b, label: "static, sequential", update: sequential}
      - {panel: b, label: "depressing, sequential", update: sequential, gamma: 0.2, versus: "static, sequential"}
