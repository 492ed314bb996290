# Just large enough for the spectral iteration in single precision.
grid: {points: [32, 30]}
time: {horizon: 1, steps: 16}
model: {viscosity: 0.5, coupling: [{type: local, formula: m^3}], cost: sin(2*pi*x), initial-density: 1}
