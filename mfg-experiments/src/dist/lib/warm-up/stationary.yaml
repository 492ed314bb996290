# Sparse LU, and fixed weights.
grid: {points: [16]}
model: {viscosity: 0.01, hamiltonian: {shift: [1]}, coupling: [{type: local, formula: ln(m)}], cost: sin(2*pi*x)}
inverse:
  weights: {alpha: 0.01, beta: 1, gamma: 1}
  density-data: {sample: 6, at: nodes, noise: 1e-3}
