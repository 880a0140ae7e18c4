# A viaduct on a road alignment: one girder over a clothoid, an arc and a crest, on bearings and two piers.
# Try: spacebeam envelope road_viaduct.yaml --case ultimate --table bearings
title: Viaduct on a transition curve
units: {force: kN, length: m}

materials:
  concrete: {E: 35 GPa, nu: 0.2, unit_weight: 25, alpha: 10e-6}
sections:
  box: {material: concrete, shape: box, width: 5.5, depth: 2.2, flange: 0.28, web: 0.45}
  pier: {material: concrete, shape: circle, diameter: 2}

# A negative radius turns right. The profile's third number is the length of a vertical curve.
alignments:
  road:
    start: [1000, 2000]
    heading: 25
    station: 400
    plan: [{line: 25}, {clothoid: 50, radius: -180}, {arc: 55, radius: -180}]
    profile: [[400, 20], [465, 22.6, 70], [530, 21.3]]

# An offset is to the left of the alignment, and up: the girder's axis is 1.1 m below the road.
joints:
  A: {alignment: road, at: 410, offset: [0, -1.1]}
  B: {alignment: road, at: 442, offset: [0, -1.1]}
  C: {alignment: road, at: 484, offset: [0, -1.1]}
  D: {alignment: road, at: 516, offset: [0, -1.1]}
  B_top: {alignment: road, at: 442, offset: [0, -2.5]}
  B_foot: {alignment: road, at: 442, offset: [0, -12]}
  C_top: {alignment: road, at: 484, offset: [0, -2.5]}
  C_foot: {alignment: road, at: 484, offset: [0, -14]}
spans:
  girder: {from: A, to: D, section: box, along: road, via: [B, C]}
  pier_B: {from: B_foot, to: B_top, section: pier}
  pier_C: {from: C_foot, to: C_top, section: pier}
supports: {B_foot: fixed, C_foot: fixed}

# `guided` slides along the road, and `free` both ways. Without a `seat`, a bearing stands on the ground.
bearings:
  A_left: {under: A, offset: [2.4, -1.2], kind: guided}
  A_right: {under: A, offset: [-2.4, -1.2], kind: free}
  B_pot: {under: B, offset: [0, -1.2], kind: fixed, seat: B_top}
  C_pot: {under: C, offset: [0, -1.2], kind: guided, seat: C_top}
  D_left: {under: D, offset: [2.4, -1.2], kind: guided}
  D_right: {under: D, offset: [-2.4, -1.2], kind: free}

loads:
  dead:
    - {self_weight: 1}
    - {span: girder, line: [0, 0, -60]}  # cantilevers, surfacing and parapets
  summer: [{span: girder, temperature: 25}]
  winter: [{span: girder, temperature: -30}]

lanes:
  outer: {path: girder, offset: 1.5}
  inner: {path: girder, offset: -1.5}
moving:
  lane1: {lane: outer, vehicle: LM1}
  lane2: {lane: inner, vehicle: LM1-lane2}
combinations:
  ultimate: {dead: [1.0, 1.35], summer: [0, 0.9], winter: [0, 0.9], lane1: 1.35, lane2: 1.35}

influence: {spans: girder, divisions: 20, responses: ["My@girder:B", Fz@B_pot]}
checks:
  - {name: No uplift, response: Fz@D_right, case: ultimate, min: 0}
  - {name: Travel, response: "ux@D_left:local", case: ultimate, min: -50 mm, max: 50 mm}
  - {name: Twist, response: "rx@girder:local", case: lane1, min: -2 mrad, max: 2 mrad}
