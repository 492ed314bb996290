# Where 260 animals were seen in a pasture with a lake, in metres. Which ground do they prefer?
# The positions are synthetic: docs/own-data.md gives the cost that made them.
grid:
  region: {file: pasture.wkt}
  cell: 125
model:
  viscosity: 40
  coupling:
    - {type: local, formula: ln(m)}
inverse:
  density-data: {file: sightings.csv, kind: positions}
  uncertainty: true
