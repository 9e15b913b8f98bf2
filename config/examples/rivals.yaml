# Is it depression that widens the basin, and does the gain survive a less tidy network?
# The laws are in laws.py. The first three experiments search for each mechanism's best setting.
#     snakemake best_depression best_adaptation best_dip rivals release unequal clipping families damaged --cores all --config batch=true --configfile config/examples/rivals.yaml
x-basin: &basin
  measure: basin
  N: 3000
  steps: 50
  m0_step: 0.02
  alpha: [0.02, {start: 0.05, stop: 0.45, step: 0.05}]
x-search: &search {<<: *basin, trials: 5, seed: 101, predict: false}
x-by-threshold: &by_threshold
  <<: *basin
  theta_hat: [0.2, 0.24, 0.28, 0.31, 0.34, 0.37, 0.4, 0.43, 0.47, 0.51, 0.55, 0.6]
  figure: &area {x: theta_hat, value: area}
x-thresholds: &thresholds {start: 0.35, stop: 0.65, step: 0.025}

experiments:
  best_depression:
    <<: *search
    theta: *thresholds
    gamma: [0, 0.25, 0.5, 0.75, 1]
    figure: {x: theta, y: gamma, value: area}

  best_adaptation:
    <<: *search
    theta_hat: [0.35, 0.4, 0.45, 0.5, 0.55]
    synapse: {use: "config/examples/laws.py:Adaptation", b: [0.05, 0.1, 0.2, 0.3], tau_A: [1, 3]}
    figure: {x: theta_hat, y: synapse_b, value: area}

  best_dip:  # an input to all neurons for one step is a threshold that is low for one step
    <<: *search
    theta_hat: *thresholds
    stimulus: [{name: dip, steps: 1, strength: [0.1, 0.2, 0.3, 0.4, 0.5]}]
    figure: {x: theta_hat, y: dip_strength, value: area}

  rivals:  # the winners of those searches, on other networks
    <<: *basin
    title: Each mechanism at its best setting
    conditions:
      - {label: depression, theta: 0.575, gamma: 0.5}
      - {label: static, theta: 0.45, versus: depression}
      - label: adaptation
        theta_hat: 0.45
        synapse: {use: "config/examples/laws.py:Adaptation", b: 0.05, tau_A: 1}
        versus: depression
      - label: low threshold for one step
        theta_hat: 0.55
        stimulus: [{name: dip, steps: 1, strength: 0.3}]
        versus: depression

  # From here on, depression has gamma = 0.5. Its control is a static network with the same
  # disorder, and both are tried at many thresholds. The paper's are 0.34 and 0.51.
  release:
    <<: *basin
    title: Random release
    figure: *area
    trials: 5
    panels: {a: {title: One site}, b: {title: Five sites}}
    conditions:
      # Many sites that rarely release are as noisy at the first spike, and hardly depress.
      - panel: a
        label: static
        theta_hat: &high [0.31, 0.37, 0.43, 0.51]
        synapse: {use: &release "config/examples/laws.py:RandomRelease", sites: 50, tau: 1, U_SE: 0.01}
      - panel: a
        label: depressing
        theta_hat: &low [0.22, 0.28, 0.34, 0.4]
        synapse: {use: *release, sites: 1, tau: 1.5, U_SE: 0.3333}
      - {panel: b, label: static, theta_hat: *high, synapse: {use: *release, sites: 250, tau: 1, U_SE: 0.01}}
      - {panel: b, label: depressing, theta_hat: *low, synapse: {use: *release, sites: 5, tau: 1.5, U_SE: 0.3333}}

  unequal:
    <<: *by_threshold
    title: Unequal synapses
    conditions:
      - {label: static}
      - {label: depressing, tau: 2, U_SE: 0.25}
      - label: "depressing, unequal"
        theta_hat: [0.31, 0.34, 0.37, 0.4]
        synapse: {use: "config/examples/laws.py:UnequalSynapses", tau: 2, U_SE: 0.25, spread: 0.5}

  clipping:
    <<: *by_threshold
    title: Clipped weights
    trials: 5
    panels: {a: {title: Signs}, b: {title: Signs less their mean}}
    conditions:
      - {panel: a, label: static, learning: &signs {use: "config/examples/laws.py:clipped"}}
      - {panel: a, label: depressing, gamma: 0.5, learning: *signs}
      - {panel: b, label: static, learning: &centred {<<: *signs, centred: true}}
      - {panel: b, label: depressing, gamma: 0.5, learning: *centred}

  families:
    <<: *by_threshold
    title: Twenty families of patterns
    panels: {a: {title: Unrelated}, b: {title: Siblings correlate by 0.04}, c: {title: Siblings correlate by 0.09}}
    conditions:
      - {panel: a, label: static, patterns: &none {use: "config/examples/laws.py:children", parents: 20, copied: 0}}
      - {panel: a, label: depressing, gamma: 0.5, patterns: *none}
      - {panel: b, label: static, patterns: &some {<<: *none, copied: 0.2}}
      - {panel: b, label: depressing, gamma: 0.5, patterns: *some}
      - {panel: c, label: static, patterns: &more {<<: *none, copied: 0.3}}
      - {panel: c, label: depressing, gamma: 0.5, patterns: *more}

  damaged:
    <<: *by_threshold
    title: Other damage to the cue
    panels: {a: {title: Swapped neurons}, b: {title: Missing neurons}, c: {title: Extra neurons}}
    conditions:
      - {panel: a, label: static}
      - {panel: a, label: depressing, gamma: 0.5}
      - {panel: b, label: static, damage: missing}
      - {panel: b, label: depressing, gamma: 0.5, damage: missing}
      - {panel: c, label: static, damage: extra}
      - {panel: c, label: depressing, gamma: 0.5, damage: extra}
