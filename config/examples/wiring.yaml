# What does depression do when connections are missing, and when the patterns form a sequence?
#     snakemake diluted diluted_threshold sequence_basin replay replay_threshold --cores all --config batch=true --configfile config/examples/wiring.yaml
x-diluted: &diluted
  measure: basin
  connectivity: 0.1
  alpha: {start: 0.005, stop: 0.065, step: 0.005}

x-replay: &replay
  measure: itinerary
  N: 5000
  p: 10
  exact_activity: true
  steps: 400
  g: 1
  temperature: 0.03
  conditions:
    - {label: static}
    # Depression weakens the weights against g. These two do that without any dynamics.
    - {label: "static, halved weights", x0: 0.5, tau: 100000, U_SE: 0}
    - {label: "static, stronger inhibition", g: 3}
    - {label: depressing, tau: 20, U_SE: 0.1}

experiments:
  diluted:
    <<: *diluted
    title: Nine connections in ten are missing
    panels:
      a: {title: One-way}
      b: {title: Reciprocal}
    conditions:
      - {panel: a, label: "static, one-way"}
      - {panel: a, label: "depressing, one-way", gamma: 0.5, versus: "static, one-way"}
      - {panel: b, label: "static, reciprocal", reciprocal: true}
      - {panel: b, label: "depressing, reciprocal", reciprocal: true, gamma: 0.5, versus: "static, reciprocal"}

  diluted_threshold:
    <<: *diluted
    title: One-way connections, against the best fixed threshold for each load
    panels:
      a: {title: One-way connections}
    predict: false
    conditions:
      - {label: best fixed threshold, theta: {start: 0.15, stop: 0.525, step: 0.025}}
      - {label: "γ = 0.5", gamma: 0.5, versus: best fixed threshold}

  # Each kind of synapse tries every threshold.
  sequence_basin:
    measure: basin
    title: The basin of a sequence
    N: 4000
    sequence: 1
    steps: 50
    m0_step: 0.02
    alpha: {start: 0.1, stop: 0.6, step: 0.1}
    theta_hat: {start: 0.15, stop: 0.475, step: 0.025}
    conditions:
      - {label: static}
      - {label: fast depression, gamma: 0.5}
      - {label: slow depression, tau: 10, U_SE: 0.1}
    figure: {x: alpha, y: theta_hat}

  replay:
    <<: *replay
    title: From a stuck memory to a replay
    theta_hat: 0.15
    sequence: {start: 0, stop: 0.6, step: 0.025}
    figure: {x: sequence, value: visits}

  replay_threshold:
    <<: *replay
    title: The same, at other thresholds
    theta_hat: {start: 0.05, stop: 0.45, step: 0.05}
    sequence: {start: 0, stop: 0.6, step: 0.025}
    figure: {x: sequence, y: theta_hat, value: visits}
