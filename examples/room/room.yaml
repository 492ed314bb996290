# A crowd crosses a room with a pillar. Sensors count it; which places does it avoid, and how surely?
# The readings are synthetic: docs/own-data.md gives the cost that made them.
grid:
  points: [32, 16]
  size: [2, 1]
  boundary: wall
  obstacle: 0.17^2 - (x - 1)^2 - (y - 0.45)^2
time: {horizon: 1, steps: 16}
model:
  viscosity: 0.08
  coupling:
    - {type: local, formula: 0.5*m}
  initial-density: exp(-((x - 0.35)^2 + (y - 0.5)^2)/0.1)
  terminal-value: (x - 1.7)^2 + (y - 0.5)^2
inverse:
  density-data: {file: sensors.csv}
  uncertainty: true
