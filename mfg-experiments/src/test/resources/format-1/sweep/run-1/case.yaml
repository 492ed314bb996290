grid:
  points:
    - 12
  boundary: periodic
  obstacle: -1
  size:
    - 1.0
  origin:
    - 0.0
model:
  parameters: {}
  viscosity: 0.2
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
      weight: 40
      order: 1
  cost: sin(2*pi*x + 0.3)
solver:
  type: hrf
  tolerance: 1.0E-9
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
    variance: 1.0
    nugget: 1.0E-8
  weights: auto
  density-data:
    sample: 20
    at: anywhere
    noise: 0.01
  unknowns: {}
  uncertainty: false
seed: 1
