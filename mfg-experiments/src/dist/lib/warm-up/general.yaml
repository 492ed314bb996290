# Populations, doors, a control and aggregates, inverted from sampled data.
grid: {points: [6, 4], boundary: [periodic, wall]}
time: {horizon: 1, steps: 3}
aggregates:
  mean: {integral: y}
  price: {formula: 0.1*mean}
model:
  viscosity: 0.05
  coupling: [{type: local, formula: m^2}, {type: smoothing}, {type: drift, field: [1, 0]}]
  cost: sin(2*pi*x)
  initial-density: 1
populations:
  walkers: {exits: [{where: y > 0.99, capacity: 1}]}
  savers:
    discount: 0.1
    switch: {walkers: 0.1}
    hamiltonian: {type: control, controls: {c: {min: -1}}, velocity: [0, price - c], running-cost: c^2}
inverse:
  uncertainty: true
  density-data: {sample: 20, at: nodes, noise: 1e-3}
  cost-data: {sample: 10, noise: 1e-3}
