# Facilitation can hold an item while no neuron fires. For how long, and what does depression do?
#     snakemake working_memory_course working_memory working_memory_probe --cores all --config batch=true --configfile config/examples/working_memory.yaml
x-network: &network
  measure: itinerary
  N: 5000
  p: 10
  exact_activity: true
  theta_hat: 0.45
  g: 1
  temperature: 0.05
  cue: silence

x-item: &item {steps: 10, pattern: 0, strength: 1}
x-probe: &probe {steps: 10, strength: 0.35}  # the same for all neurons, so it names no item

experiments:
  working_memory_course:
    <<: *network
    title: An item through a silence
    steps: 120
    stimulus: [*item, {steps: 40, strength: -5}, *probe]
    conditions:
      - {label: no facilitation, tau: 3, U_SE: 0.1}
      - {label: facilitation, tau: 3, U_SE: 0.1, tau_F: 50}
      - {label: facilitation and deep depression, tau: 30, U_SE: 0.1, tau_F: 50}

  working_memory:
    <<: *network
    title: The silence that an item survives
    steps: 400
    stimulus:
      - *item
      - name: delay
        strength: -5
        steps: [2, 5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 150, 180, 220, 260, 300, 350]
      - *probe
    tau_F: [0, 10, 20, 35, 50, 75, 100]
    U_SE: 0.1
    tau: [1, 3, 10, 30]
    figure: {x: delay_steps, y: tau_F, value: visits, xlabel: Steps of silence (not to scale)}

  working_memory_probe:
    <<: *network
    title: The same, for other probes
    steps: 300
    stimulus:
      - *item
      - {name: delay, strength: -5, steps: {start: 10, stop: 250, step: 10}}
      - {name: probe, steps: 10, strength: {start: 0.26, stop: 0.41, step: 0.03}}
    tau: 3
    U_SE: 0.1
    tau_F: 50
    figure: {x: delay_steps, y: probe_strength, value: outcome, xlabel: Steps of silence, ylabel: Strength of the probe}
