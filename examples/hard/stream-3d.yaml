# A congested crowd streams through a periodic cube of hills and wells, in a steady state with little noise.
grid: {points: [32, 28, 24]}
model:
  viscosity: 0.005
  hamiltonian: {congestion: (1 + m)^0.5, shift: [1, 0, 0]}
  coupling: [{type: local, formula: m}]
  cost: 2*(cos(2*pi*x) + cos(2*pi*y)*sin(2*pi*z))
