# A ring beam under a tank, on columns that are modelled as springs.
# Try: spacebeam solve ring_beam.yaml --case full --table forces
title: Ring beam under a water tank
units: {force: kN, length: m}

materials:
  concrete: {E: 33 GPa, nu: 0.2, unit_weight: 25}
sections:
  ring: {material: concrete, shape: rectangle, width: 0.5, depth: 0.9}

joints:
  A: {radius: 5, angle: 0}
  B: {radius: 5, angle: 60}
  C: {radius: 5, angle: 120}
  D: {radius: 5, angle: 180}
  E: {radius: 5, angle: 240}
  F: {radius: 5, angle: 300}

# A YAML anchor (&) names a value, and an alias (*) repeats it.
supports:
  A: &column {springs: {ux: 4 MN/m, uy: 4 MN/m, uz: 900 MN/m}}
  B: *column
  C: *column
  D: *column
  E: *column
  F: *column

# A merge key (<<) brings in another entry's keys.
spans:
  AB: &arc {from: A, to: B, section: ring, center: [0, 0]}
  BC: {<<: *arc, from: B, to: C}
  CD: {<<: *arc, from: C, to: D}
  DE: {<<: *arc, from: D, to: E}
  EF: {<<: *arc, from: E, to: F}
  FA: {<<: *arc, from: F, to: A}

loads:
  full:
    - {self_weight: 1}
    - {span: all, line: [0, 0, -140]}
  sinking:
    - {joint: A, settlement: {uz: -5 mm}}  # moves the foot of the spring
