# A hall of 20 m by 10 m with a bench and two doors, the north one less liked. 300 people start in its west part.
grid:
  points: [32, 16]
  size: [20, 10]
  boundary: wall
  obstacle: abs(x - 12.5) < 1.25 and abs(y - 5) < 2.5
time: {horizon: 60, steps: 30}
model:
  mass: 300
  viscosity: 0.1
  hamiltonian: {type: power, congestion: (1 + m)^0.75}
  cost: 0.9
  initial-density: x < 7.5
  exits:
    - {name: east, where: x > 19.999 and y < 2.5}
    - {name: north, where: y > 9.999 and x > 17.5 and x < 18.75, value: 2}
