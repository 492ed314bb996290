grid:
  points:
    - 8
    - 5
  size:
    - 2.0
    - 1.0
  origin:
    - -1.0
    - 0.0
  boundary:
    - periodic
    - wall
  obstacle: 0.02 - x^2 - (y - .5)^2
time:
  horizon: 0.5
  steps: 4
model:
  parameters:
    c: 1.0
  viscosity: 0.1
  scheme: godunov
  hamiltonian:
    type: power
    exponent: 2
    coefficient: 1
    shift:
      - 0.3
      - 0
    congestion: (1 + m)^0.5
  coupling:
    - type: local
      formula: c*m**2
    - type: smoothing
      weight: 2
      order: 1
    - type: drift
      field:
        - 0.1*y
        - 0
  cost:
    file: inputs/cost.csv
  initial-density: 1 + y*cos(pi*x - 0.4)/2
  terminal-value:
    file: inputs/terminal-value.npy
solver:
  type: newton
  tolerance: 1.0E-10
  max-iterations: 500
start: uniform
inverse:
  optimizer:
    type: gauss-newton
    objective-tolerance: 1.0E-10
    max-iterations: 10000
  prior:
    kernel: matern
    length-scale: 0.4
    variance: 1.0
    nugget: 1.0E-8
    smoothness: 2.5
  weights:
    alpha: 1.0
    beta: 400.0
    gamma: 100.0
  density-data:
    file: inputs/density-data.csv
    scale: 1.0
  cost-data:
    sample: 6
    at: nodes
    noise: 0.01
  unknowns:
    c:
      guess: 0.5
      min: 0.0
  uncertainty: true
seed: 2
