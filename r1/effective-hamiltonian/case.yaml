grid:
  points:
    - 100
  boundary: periodic
  obstacle: -1
  size:
    - 1.0
  origin:
    - 0.0
model:
  parameters: {}
  viscosity: 0
  scheme: godunov
  hamiltonian:
    type: power
    exponent: 2
    coefficient: 1
    shift:
      - 2
    congestion: 1
  coupling:
    - type: local
      formula: ln(m)/100
  cost: sin(2*pi*x)*(1 + 0.35*cos(4*pi*x))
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
    alpha: 0.002
    beta: 2.0
    gamma: 2.0
  density-data:
    sample: 12
    at: nodes
    noise: 0.001
  cost-data:
    sample: 12
    at: nodes
    noise: 0.001
  unknowns: {}
  uncertainty: false
seed: 1
