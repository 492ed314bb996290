# Congestion, and a start on coarser grids.
grid: {points: [96], boundary: wall}
time: {horizon: 1, steps: 48}
model:
  viscosity: 1e-3
  hamiltonian: {congestion: (0.1 + m)^0.5}
  initial-density: exp(-100*(x - 0.2)^2)
  terminal-value: (x - 0.8)^2
