# Both parts of the example plugin, inside an inversion.
grid:
  points: [32]
time: {horizon: 1, steps: 16}
model:
  viscosity: 0.15
  coupling:
    - {type: local, formula: 0.2*m}
    - {type: moment, of: cos(2*pi*x), weight: 1.5}
  cost: sin(2*pi*x) + 0.4*cos(4*pi*x + 1)
  initial-density: 1 + 0.5*cos(2*pi*x)
solver: {type: fictitious-play, rate: 0.5}
inverse:
  density-data: {sample: 150, noise: 1.0e-3}
  cost-data: {sample: 3, noise: 1.0e-3}
