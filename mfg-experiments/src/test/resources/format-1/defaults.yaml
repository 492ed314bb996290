# A case that leaves the tolerance and the prior to their defaults.
grid: {points: [12]}
model:
  viscosity: 0.2
  coupling: [{type: smoothing, weight: 40, order: 1}]
  cost: sin(2*pi*x + 0.3)
inverse:
  density-data: {sample: 20, noise: 1e-2}
