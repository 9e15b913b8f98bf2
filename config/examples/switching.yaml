# When does depression make a network leave a memory, by itself or for a new stimulus?
#     snakemake switching_course switching switching_size giving_way --cores all --config batch=true --configfile config/examples/switching.yaml
x-network: &network
  measure: itinerary
  N: 5000
  exact_activity: true

x-five-patterns: &five
  <<: *network
  p: 5
  theta_hat: 0.15
  g: 0.8

experiments:
  switching_course:
    <<: *five
    title: Holding, switching and falling silent
    steps: 600
    conditions:
      - {label: holding, tau: 20, U_SE: 0.05, temperature: 0.06}
      - {label: switching, tau: 50, U_SE: 0.05, temperature: 0.06}
      - {label: falling silent, tau: 150, U_SE: 0.05, temperature: 0.01}

  switching:
    <<: *five
    title: Over recovery time and noise
    steps: 3000
    U_SE: 0.05
    tau: [5, 10, 20, 30, 40, 50, 70, 90, 120, 150, 200, 300]
    temperature: {start: 0, stop: 0.14, step: 0.01}

  switching_size:
    <<: *five
    title: Dwell times as the network grows
    steps: 20000
    N: [500, 1000, 2000, 4000, 8000, 16000]
    conditions:
      # The theory holds a memory in the first, and loses it in the others.
      - {label: "τ = 35, T = 0.06", tau: 35, U_SE: 0.05, temperature: 0.06}
      - {label: "τ = 50, T = 0.06", tau: 50, U_SE: 0.05, temperature: 0.06}
      - {label: "τ = 90, T = 0.08", tau: 90, U_SE: 0.05, temperature: 0.08}

  # After 30 steps in one memory, another pattern is shown for 10.
  giving_way:
    <<: *network
    title: The stimulus that it takes to change memory
    p: 20
    g: 2
    theta_hat: [0.1, 0.2, 0.3, 0.4]
    stimulus:
      - {steps: 30}
      - {name: new, steps: 10, pattern: 1, strength: {start: 0.02, stop: 0.8, step: 0.02}}
    conditions:
      - {label: static}
      # Resources that start at 1/2, and neither fall nor recover: static weights of half the size.
      - {label: "static, halved weights", x0: 0.5, tau: 100000, U_SE: 0}
      - {label: depressing, tau: 10, U_SE: 0.1}
    figure: {x: new_strength, y: theta_hat, value: outcome, xlabel: Strength with which another pattern is shown}
