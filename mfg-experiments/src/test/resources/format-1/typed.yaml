# A case as a user types it, with a file of each kind.
grid:
  points: [8, 5]
  size: [2, 1]
  origin: [-1, 0]
  boundary: [periodic, wall]
  obstacle: 0.02 - x^2 - (y - .5)^2
time: {horizon: .5, steps: 4}
model:
  parameters: {c: 1.}
  viscosity: 0.1
  hamiltonian: {shift: [0.3, 0], congestion: (1 + m)^0.5}
  coupling:
    - {type: local, formula: c*m**2}
    - {type: smoothing, weight: 2, order: 1}
    - {type: drift, field: [0.1*y, 0]}
  cost: {file: cost.csv}
  initial-density: 1 + y*cos(pi*x - 0.4)/2
  terminal-value: {file: terminal.npy}
solver: {type: newton, tolerance: 1e-10}
inverse:
  optimizer: {type: gauss-newton, objective-tolerance: 1e-10}
  prior: {kernel: matern, length-scale: 0.4}
  weights: {alpha: 1, beta: 400, gamma: 100}
  density-data: {file: density.csv}
  cost-data: {sample: 6, at: nodes, noise: 1e-2}
  unknowns: {c: {guess: 0.5, min: 0}}
  uncertainty: true
seed: 2
