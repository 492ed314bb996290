grid:
  points:
    - 25
    - 20
  boundary: periodic
  obstacle: -1
  size:
    - 1.0
    - 1.0
  origin:
    - 0.0
    - 0.0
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
      - 0
    congestion: 1
  coupling:
    - type: local
      formula: m^2
    - type: drift
      field:
        - -sin(2*pi*y)
        - sin(2*pi*x)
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
    kernel: matern
    length-scale: 0.3
    variance: auto
    nugget: auto
    smoothness: 2.5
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
