# A ring beam on an elastic bed under four columns, with no supports at all.
# Try: spacebeam solve ring_foundation.yaml --case storm --table pressures
title: Ring foundation of a water tower
units: {force: kN, length: m}

materials:
  concrete: {E: 30 GPa, nu: 0.2, unit_weight: 25}
sections:
  beam: {material: concrete, shape: rectangle, width: 1.2, depth: 0.8}

joints:
  A: {radius: 6, angle: 0}
  B: {radius: 6, angle: 90}
  C: {radius: 6, angle: 180}
  D: {radius: 6, angle: 270}

# For a modulus k = 40,000 kN/m3 under a width b: uz is k b, and rx is k b^3 / 12.
spans:
  AC: {from: A, to: C, via: B, section: beam, center: [0, 0], sweep: 180, foundation: &soil {ux: 2e4, uy: 2e4, uz: 48e3, rx: 5760}}
  CA: {from: C, to: A, via: D, section: beam, center: [0, 0], sweep: 180, foundation: *soil}

loads:
  dead:
    - {self_weight: 1}
    - {joint: [A, B, C, D], force: [0, 0, -1100]}
  wind:
    - {joint: [A, B, C, D], force: [45, 0, 0]}
    - {joint: A, force: [0, 0, -320]}
    - {joint: C, force: [0, 0, 320]}
combinations:
  storm: {dead: 1, wind: 1}

checks:
  - {name: Bearing pressure, response: pz@AC, case: storm, min: 0, max: 300}  # 250 kPa on 1.2 m, and no tension
  - {name: Settlement, response: uz@A, case: storm, min: -10 mm}
