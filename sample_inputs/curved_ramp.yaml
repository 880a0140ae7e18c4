# A curved box-girder ramp: bearings that follow the curve, two lanes of traffic, combinations and checks.
# Try: spacebeam envelope curved_ramp.yaml --case ultimate --response T@AB:0
title: Curved box-girder ramp
units: {force: kN, length: m}

# A number may carry its own unit; bare numbers are in kN and m.
materials:
  concrete: {E: 35 GPa, nu: 0.2, unit_weight: 25, alpha: 10e-6}
sections:
  box: {material: concrete, shape: box, width: 4.5, depth: 1.9, flange: 250 mm, web: 400 mm}

# Joints at different heights make each span a helix.
joints:
  A: {radius: 80, angle: 0, z: 0}
  B: {radius: 80, angle: 20, z: 1.2}
  C: {radius: 80, angle: 46, z: 2.8}
  D: {radius: 80, angle: 66, z: 4}
spans:
  AB: {from: A, to: B, section: box, center: [0, 0]}
  BC: {from: B, to: C, section: box, center: [0, 0]}
  CD: {from: C, to: D, section: box, center: [0, 0]}

# With `axes`, ux slides along the girder and rx is its twist, which twin bearings hold at the abutments.
# `level` keeps uz vertical, although the girder climbs.
supports:
  A: {fix: [ux, uy, uz, rx], axes: AB, level: true}
  B: roller
  C: roller
  D: {fix: [uy, uz, rx], axes: CD, level: true}

loads:
  dead:
    - {self_weight: 1}
    - {span: all, line: [0, 0, -28]}  # surfacing and parapets
  sun:
    - {span: all, temperature: 20, gradient_z: 6}  # 6 degrees warmer for each metre upwards

# The offset is to the left of the path, which here is the inside of the curve.
lanes:
  outer: {path: [AB, BC, CD], offset: -1.5}
  inner: {path: [AB, BC, CD], offset: 1.5}
moving:
  lane1: {lane: outer, vehicle: LM1}
  lane2: {lane: inner, vehicle: LM1-lane2}

# Of a pair of factors, each result takes the worse.
combinations:
  ultimate: {dead: [1.0, 1.35], sun: [0, 0.9], lane1: 1.35, lane2: 1.35}

checks:
  - {name: Deflection, response: uz@BC, case: lane1, min: -45 mm}  # with no position: anywhere in the span
  - {name: No uplift, response: Fz@A, case: ultimate, min: 0}
  - {name: Pier moment, response: "My@BC:0", case: ultimate, max: 30 MN*m}
