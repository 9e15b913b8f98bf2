# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# The ten figures of Matsumoto, Ide, Watanabe and Okada. README.md beside this file lists every key.
# To add or change experiments without editing this file:
#     snakemake my_run --cores 16 --configfile my.yaml

standalone: true  # given as --configfile, a copy of this file is used in its place, and not on top

# Every experiment inherits these. A setting on an experiment wins, and one on a condition wins
# over that. If an edit is overridden, the run names the line to edit instead.
defaults:
  N: 5000         # neurons
  f: 0.1          # share of a pattern's neurons that are active
  theta: 0.51     # threshold; the neurons use theta_hat = theta / (1 + gamma)
  g: 0            # global inhibition
  # Depression is set by any two of its depth gamma, its recovery time tau, and the share U_SE of
  # the resources that a spike spends: gamma = tau x U_SE. The paper's figures compare static with
  # depressing synapses, so edit it on their conditions, below.
  gamma: 0        # for your own experiments; given alone, it means tau = 1 + gamma
  x0: 1           # synaptic resources at t = 0
  # alpha: [0.1, 0.2]  # loads p / N. Unless given: 0.01, then 0.02 to 0.5, or `default_alpha`
  trials: 11      # networks for each load
  seed: 1
  steps: 100
  success: 0.7    # a run has recalled its pattern if its last overlap is at least this
  m0_step: 0.01   # a basin scan lowers m(0) by this much at a time
  self_coupling: false  # drop Gamma/2, as the paper's numbers do
  predict: true   # our addition: draw the dynamics at N = infinity as well

experiments:
  # Figures 1, 3, 4, 5, 8 and 9 are sketches in the paper, without parameters. Ours show one real
  # network each, at parameters where what the paper describes does happen.
  fig1:
    title: Inputs in the retrieval state
    caption: >-
      Inputs after a run that starts from the target. With a few patterns the target's silent and
      active neurons form sharp peaks (a). Many patterns blur them with cross-talk (b). Depression
      shrinks signal and noise alike, so a threshold shrunk by the same factor still parts them (c).
      Panel (a) has its own vertical scale, and too few patterns for the theory's Gaussians.
      A perfect recall has m a little off 1, as the target has only about fN active neurons.
    measure: inputs
    trials: 1
    m0: 1
    times: last
    conditions:
      - {label: Few patterns, p: 3, gamma: 0}
      - {label: Many patterns, alpha: 0.2, gamma: 0}
      - {label: "Many patterns, depressed", alpha: 0.2, gamma: 1, tau: 2, x0: 0.5}

  fig2:
    title: Storage capacity
    caption: >-
      Final overlap of runs that start from the target, without (a) and with (b) depression. The
      steady-state theory is the same in both. It is drawn with the self-coupling term, as the paper
      prints it, and without, which gives the capacity that the paper quotes. Only the dynamical
      theory tells (a) from (b). If the points of (b) end at a mean-field line, that is by chance.
    measure: capacity
    self_coupling: [false, true]
    default_alpha: &past_capacity [0.01, {start: 0.02, stop: 0.6, step: 0.02}]
    panels:
      a: {title: Without depression}
      b: {title: With depression}
    conditions:
      - {panel: a, marker: circle, gamma: 0}
      - {panel: b, marker: circle, tau: 2, U_SE: 0.5, x0: 0.5}

  fig3:
    title: The first step at a small load
    caption: >-
      With a few patterns the first step decides. The target's active neurons receive
      (1 - f) m(0). Below the threshold the network falls silent (a); above it the target is
      recalled (b).
    measure: inputs
    trials: 1
    p: 3
    m0: [0.4, 0.75]
    times: 0
    gamma: 0

  fig4:
    title: A low threshold, fixed or controlled
    caption: >-
      A fixed low threshold lets a weak cue in, but also neurons that should be silent. They add
      noise, more of them fire, and the target is lost (a). Under activity control the threshold
      rises with the signal, and as weak a cue is recalled (b), where each pattern has exactly fN
      active neurons. The theory covers only t = 0 and the recalled state.
    measure: inputs
    trials: 1
    alpha: 0.2
    m0: 0.4
    times: [0, 1, last]
    gamma: 0
    conditions:
      - {label: Fixed low threshold, theta: 0.255}
      # Control lets fN neurons fire. With fewer in the target, the threshold would sink again.
      - {label: Activity control, activity_control: true, exact_activity: true}

  fig5:
    title: A low threshold with depression
    caption: >-
      The cue and threshold that fail in Figure 4a, now with depressing synapses. They start at full
      strength (a) and weaken as the overlap grows, which does the work of a rising threshold (b).
    measure: inputs
    trials: 1
    alpha: 0.2
    m0: 0.4
    times: [0, last]
    conditions:
      - {label: With depression, theta_hat: 0.255, tau: 2, U_SE: 0.5}

  fig6:
    title: Basins of attraction
    caption: >-
      The critical overlap against the load. Every cue above a point is recalled, so lower is
      better. Lowering the threshold widens the basin and costs capacity (a). Depression
      from fresh synapses gives the same low threshold at the start and keeps more of the capacity
      (b). There the mean field is the same for every gamma, but it does not say whether a steady
      state is stable. A bar that leaves the panel has a quartile of networks without a basin.
    measure: basin
    default_alpha: *past_capacity
    panels:
      a: {title: Without depression}
      b: {title: With depression}
    conditions:
      - {panel: ab, marker: circle, gamma: 0}
      - {panel: a, marker: square, theta: 0.425, gamma: 0}
      - {panel: a, marker: cross, theta: 0.365, gamma: 0}  # the paper's; a misprint for 0.340?
      - {panel: a, marker: star, theta: 0.255, gamma: 0}
      # To set U_SE, write it in place of gamma: {panel: b, marker: cross, tau: 4, U_SE: 0.1}
      - {panel: b, marker: square, gamma: 0.2, tau: 1.2}  # so U_SE = 0.167
      - {panel: b, marker: cross, gamma: 0.5, tau: 1.5}   # so U_SE = 0.333
      - {panel: b, marker: star, gamma: 1, tau: 2}        # so U_SE = 0.5

  fig7:
    title: Recall over time
    caption: >-
      The overlap from cues of rising quality with depression (a), and the resources of the firing
      neurons meanwhile (b). The same under activity control (c), and the threshold that it sets (d).
      Here each pattern has exactly fN active neurons, the number that activity control lets fire.
    measure: trajectory
    exact_activity: true
    alpha: 0.1
    m0: {start: 0.1, stop: 1, step: 0.1}
    t_max: 12
    panels:
      a: {title: Depression, show: overlap}
      b: {title: Depression, show: resource, m0: 1}
      c: {title: Activity control, show: overlap}
      d: {title: Activity control, show: threshold, m0: 0.2}
    conditions:
      - {panel: ab, tau: 2.5, U_SE: 0.2}
      - {panel: cd, activity_control: true, gamma: 0}

  fig8:
    title: Inhibition moves the threshold
    caption: >-
      A cue too weak for the threshold makes few neurons fire (a). Inhibition then relaxes, which
      lowers the threshold (b). Once the target is recalled the rate is near f again, and the
      threshold is back near theta (c). The theory covers only t = 0 and the recalled state.
    measure: inputs
    trials: 1
    alpha: 0.2
    m0: 0.45
    times: [0, 1, last]
    conditions:
      - {label: With inhibition, g: 4.5, gamma: 0}

  fig9:
    title: Inhibition at a small load
    caption: >-
      Without cross-talk no neuron answers a weak cue, and inhibition has nothing to work on (a).
      With depression the threshold is lower while the synapses are still fresh, and the same cue is
      recalled (b).
    measure: inputs
    trials: 1
    p: 3
    m0: 0.45
    times: 0
    g: 4.5
    conditions:
      - {label: Inhibition alone, gamma: 0}
      - {label: Inhibition and depression, gamma: 0.5, tau: 1.5}

  fig10:
    title: Basins with inhibition
    caption: >-
      The critical overlap against the load, for rising inhibition (a), and for the strongest
      inhibition with and without depression (b). Lower is better. A bar that leaves the panel has a
      quartile of networks without a basin.
    measure: basin
    default_alpha: [0.01, {start: 0.02, stop: 0.66, step: 0.02}]
    panels:
      a: {title: Inhibition}
      b: {title: Inhibition and depression}
    conditions:
      - {panel: a, marker: circle, gamma: 0}
      - {panel: a, marker: cross, g: 1, gamma: 0}
      - {panel: a, marker: star, g: 2, gamma: 0}
      - {panel: ab, marker: square, g: 4.5, gamma: 0}
      - {panel: b, marker: diamond, g: 4.5, gamma: 0.2, tau: 1.2}  # as in Figure 6b

# Beyond the paper, and outside `all`: snakemake design --cores 16
design:
  tau: [1, 1.2, 1.5, 2, 2.5, 3.5, 5, 8]
  U_SE: [0.03, 0.06, 0.1, 0.15, 0.2, 0.25, 0.33, 0.4, 0.5, 0.65]
  g: [0, 4.5]
  alpha: [0.01, {start: 0.02, stop: 0.5, step: 0.02}]
  trials: 5
  confirm_trials: 22
  map_f: [0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5]
  map_theta: {start: -0.2, stop: 0.9, step: 0.01}
