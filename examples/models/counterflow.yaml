# A corridor fills from both ends with people who each want the far one.
grid: {points: [24, 8], size: [12, 4], boundary: wall}
time: {horizon: 20, steps: 16}
model: {viscosity: 0.15, cost: 0.8, hamiltonian: {type: power, max-speed: 1.2}}
populations:
  east:
    coupling: [{type: local, formula: 0.5*m + 0.3*m_west}]
    entrances: [{where: x < 0.5 and y < 3, rate: 2*exp(-t/10)}]
    exits: [{name: right, where: x > 11.999}]
  west:
    coupling: [{type: local, formula: 0.5*m + 0.3*m_east}]
    entrances: [{where: x > 11.5 and y > 1, rate: 1}]
    exits: [{name: left, where: x < 0.001}]
