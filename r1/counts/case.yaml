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
  steps: 20
model:
  parameters: {}
  viscosity: 0.08
  scheme: godunov
  hamiltonian:
    type: power
    exponent: 2
    coefficient: 1
    shift:
      - 0
    congestion: 1
  coupling:
    - type: local
      formula: m
  initial-density: 1 + 0.5*sin(2*pi*x)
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
    length-scale: 0.15
    variance: auto
    nugget: auto
  weights:
    alpha: 0.01
    beta: 10.0
    gamma: 10.0
  density-data:
    file: inputs/density-data.csv
    scale: 1.0
  cost-data:
    file: inputs/cost-data.csv
    scale: 1.0
  unknowns: {}
  uncertainty: false
seed: 1
