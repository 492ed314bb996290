grid:
  points:
    - 40
    - 40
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
  viscosity: 0
  scheme: centered
  hamiltonian:
    type: power
    exponent: 2
    coefficient: 1
    shift:
      - 1
      - 3
    congestion: m^1.5
  coupling:
    - type: local
      formula: m^3
  cost: 2*sin(2*pi*(x + 1/4))*cos(2*pi*(y + 1/4))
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
    sample: 128
    at: anywhere
    noise: 0.001
  cost-data:
    sample: 320
    at: anywhere
    noise: 0.001
  unknowns: {}
  uncertainty: false
seed: 1
