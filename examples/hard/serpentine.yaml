# 400 people wind between five barriers to a door, with little noise. In metres and seconds.
grid:
  points: [72, 60]
  size: [36, 30]
  boundary: wall
  obstacle: abs(sin(pi*(y - 0.25)/5)) < 0.2 and y > 2 and cos(pi*(y - 0.25)/5)*(x - 18) > -14
time: {horizon: 400, steps: 30}
model:
  mass: 400
  viscosity: 0.03
  hamiltonian: {congestion: 1 + m}
  cost: 0.9
  initial-density: y < 5
  terminal-value: 400
  exits: [{where: y > 29.999 and x < 4}]
