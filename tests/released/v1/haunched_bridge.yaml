# A haunched bridge in US units, under the built-in HL-93 loading.
# Try: spacebeam envelope haunched_bridge.yaml --table extremes
title: Three-span haunched girder
units: {force: kip, length: ft}
plane: XZ

materials:
  concrete: {E: 4000 ksi, nu: 0.2, unit_weight: 150 pcf}
sections:
  field: {material: concrete, shape: rectangle, width: 30 in, depth: 48 in}
  pier: {material: concrete, shape: rectangle, width: 30 in, depth: 90 in}

joints: {A: [0, 0, 0], B: [80, 0, 0], C: [190, 0, 0], D: [270, 0, 0]}
supports: {A: pinned, B: roller, C: roller, D: roller}

# Stations are [position, section]. The depth varies between them: linearly, or as a parabola.
spans:
  AB: {from: A, to: B, section: [[0, field], [50, field], [100%, pier, parabolic]]}
  BC: {from: B, to: C, section: [[0, pier], [30, field, parabolic], [80, field], [100%, pier, parabolic]]}
  CD: {from: C, to: D, section: [[0, pier], [30, field, parabolic], [100%, field]]}

loads:
  dead:
    - {self_weight: 1}
    - {span: all, line: [0, 0, -1.1]}

# `spacebeam vehicles` prints what HL-93 stands for. `factor` here is this girder's share of a lane.
moving:
  traffic: {vehicle: HL-93, factor: 0.7}

combinations:
  strength: {dead: [0.9, 1.25], traffic: 1.75}

influence:
  responses: ["My@BC:0", "My@BC:50%", "Vz@BC:25%"]
