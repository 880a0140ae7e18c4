# A curved deck on a pier and twin bearings, joined by rigid offsets.
# Try: spacebeam envelope deck_on_piers.yaml --case ultimate --response Fz@A_in
title: Curved deck on a pier and twin bearings
units: {force: kN, length: m}

materials:
  concrete: {E: 35 GPa, nu: 0.2, unit_weight: 25}
sections:
  deck: {material: concrete, shape: box, width: 5, depth: 1.8, flange: 0.25, web: 0.4}
  pier: {material: concrete, shape: rectangle, width: 2.4, depth: 1}

joints:
  A: {radius: 120, angle: 0, z: 8}
  B: {radius: 120, angle: 15, z: 8}
  C: {radius: 120, angle: 30, z: 8}
  foot: {radius: 120, angle: 15}
  # The bearings lie 2 m to each side of the deck's axis, and 1 m below it.
  A_in: {radius: 118, angle: 0, z: 7}
  A_out: {radius: 122, angle: 0, z: 7}
  C_in: {radius: 118, angle: 30, z: 7}
  C_out: {radius: 122, angle: 30, z: 7}

spans:
  AB: {from: A, to: B, section: deck, center: [0, 0]}
  BC: {from: B, to: C, section: deck, center: [0, 0]}
  # A vertical span's local y is +Y. Rolled by the deck's heading (105 degrees), its width lies across the deck.
  pier: {from: foot, to: B, section: pier, roll: 105}
  a_in: {from: A, to: A_in, section: rigid}
  a_out: {from: A, to: A_out, section: rigid}
  c_in: {from: C, to: C_in, section: rigid}
  c_out: {from: C, to: C_out, section: rigid}

# At each end one bearing is guided along the deck and the other slides freely.
supports:
  foot: fixed
  A_in: {fix: [uy, uz], axes: {x: [0, 1, 0]}}
  A_out: roller
  C_in: {fix: [uy, uz], axes: {x: [-0.5, 0.866025, 0]}}
  C_out: roller

loads:
  dead:
    - {self_weight: 1}
    - {span: [AB, BC], line: [0, 0, -25]}

lanes:
  outer: {path: [AB, BC], offset: -1.5}
moving:
  traffic: {lane: outer, vehicle: LM1}
combinations:
  ultimate: {dead: [1.0, 1.35], traffic: 1.35}

# Without `spans`, the unit load would cross the pier and the offsets too.
influence: {spans: [AB, BC], offset: [-1.5, 0], responses: [Fz@A_in, Fz@A_out]}

checks:
  - {name: No uplift, response: Fz@A_in, case: ultimate, min: 0}
