experiments:
  noisy: {measure: capacity, N: 300, p: 3, trials: 1, steps: 5, temperature: 0.05, predict: false}
