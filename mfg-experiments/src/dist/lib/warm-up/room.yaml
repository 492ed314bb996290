# Multigrid, a table of readings, and automatic weights.
grid: {points: [18, 16], boundary: wall, obstacle: abs(x - 0.5) < 0.1 and abs(y - 0.5) < 0.1}
time: {horizon: 1, steps: 4}
model:
  viscosity: 0.05
  coupling:
    - {type: local, formula: 0.5*m}
  initial-density: exp(-10*x^2)
  terminal-value: (x - 1)^2
inverse:
  uncertainty: true
  density-data: {file: room.csv, noise: 0.3}
