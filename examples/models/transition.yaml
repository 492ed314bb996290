# Aiyagari's economy after productivity rises from 0.1 to 0.11 for good. It starts from the old stationary density, and
# ends in the new stationary value. Each .npz file is the fields.npz of aiyagari.yaml on this grid, at that productivity.
grid: {points: [200], size: [3], boundary: limit}
time: {horizon: 150, steps: 75}
aggregates:
  capital: {integral: x, guess: 0.33}
  rate: {formula: A*alpha*(1.5/capital)^(1 - alpha) - delta}
  wage: {formula: A*(1 - alpha)*(capital/1.5)^alpha}
model:
  parameters: {A: 0.11, alpha: 0.33, delta: 0.05}
  mass: as-given
  discount: 0.05
  hamiltonian:
    type: control
    controls: {c: {min: 1e-9}}
    velocity: [wage*skill + rate*x - c]
    running-cost: -ln(c)
  initial-density: {file: transition-before.npz}
  terminal-value: {file: transition-after.npz}
populations:
  low: {parameters: {skill: 1}, switch: {high: 0.11}}
  high: {parameters: {skill: 2}, switch: {low: 0.11}}
