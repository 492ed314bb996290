grid:
  points:
    - 40
  boundary: periodic
  obstacle: -1
  size:
    - 1.0
  origin:
    - 0.0
time:
  horizon: 1.0
  steps: 40
model:
  parameters: {}
  viscosity: 0.1
  scheme: godunov
  hamiltonian:
    type: power
    exponent: 2
    coefficient: 1
    shift:
      - 0
    congestion: 1
  coupling:
    - type: smoothing
      weight: 1
      order: 2
      length: 1
  cost: sin(2*pi*x) + cos(4*pi*x)
  initial-density: 1
  terminal-value: 0
solver:
  type: hrf
  tolerance: auto
  max-iterations: 500
  max-step: 0.0
start: uniform
inverse:
  optimizer:
    type: gauss-newton
    objective-tolerance: 1.0E-6
    max-iterations: 10000
  prior:
    kernel: gaussian
    length-scale: 0.2
    variance: auto
    nugget: auto
  weights:
    alpha: 0.04
    beta: 2.0
    gamma: 2.0
  density-data:
    sample: 96
    at: nodes
    noise: 0.001
  cost-data:
    sample: 10
    at: nodes
    noise: 0.001
  unknowns: {}
  uncertainty: false
seed: 1
