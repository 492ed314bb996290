# A small inversion to sweep over: each seed draws other measurements of the true game.
grid:
  points: [64]
model:
  viscosity: 0.1
  coupling:
    - {type: local, formula: m^2}
  cost: sin(2*pi*x) + 0.5*cos(4*pi*x)
inverse:
  prior: {kernel: gaussian, length-scale: 0.2}
  weights: {alpha: 0.002, beta: 2, gamma: 2}
  density-data: {sample: 24, at: anywhere, noise: 1e-3}
  cost-data: {sample: 4, at: anywhere, noise: 1e-3}
