# bin/mfg runs this once, to record which classes a run loads.
grid: {points: [12, 10]}
time: {horizon: 1, steps: 4}
model:
  viscosity: 0.01
  coupling: [{type: local, formula: m^2}, {type: smoothing}, {type: drift, field: [1, 0]}]
  cost: sin(2*pi*x)
  initial-density: 1
inverse:
  weights: {alpha: 0.04, beta: 2, gamma: 2}
  density-data: {sample: 20, at: nodes, noise: 1e-3}
  cost-data: {sample: 10, noise: 1e-3}
