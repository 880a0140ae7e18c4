# A bowstring bridge: a parabolic rib and its tie, each one span through the hangers' joints.
# Try: spacebeam envelope tied_arch.yaml --case ultimate --response My@rib:R2 --response N@hanger2:0
title: Tied-arch bridge, one rib
units: {force: kN, length: m}
plane: XZ

materials:
  steel: {E: 210 GPa, nu: 0.3, unit_weight: 78.5}
sections:
  rib: {material: steel, shape: box, width: 0.6, depth: 0.7, flange: 25 mm, web: 20 mm}
  tie: {material: steel, shape: I, width: 0.5, depth: 1.3, flange: 30 mm, web: 14 mm}
  rod: {material: steel, shape: circle, diameter: 70 mm}

# A joint is on a span if it is placed there, or if the span lists it under `via`.
joints:
  A: [0, 0]
  B: [48, 0]
  R1: [8, 5]
  R2: [16, 8]
  R3: [24, 9]
  R4: [32, 8]
  R5: [40, 5]
  T1: {span: tie, at: 8}
  T2: {span: tie, at: 16}
  T3: {span: tie, at: 24}
  T4: {span: tie, at: 32}
  T5: {span: tie, at: 40}
supports: {A: pinned, B: roller}
spans:
  rib: {from: A, to: B, section: rib, curve: parabola, through: [24, 9], via: R*}
  tie: {from: A, to: B, section: tie}
  hanger1: {from: T1, to: R1, section: rod, truss: true}
  hanger2: {from: T2, to: R2, section: rod, truss: true}
  hanger3: {from: T3, to: R3, section: rod, truss: true}
  hanger4: {from: T4, to: R4, section: rod, truss: true}
  hanger5: {from: T5, to: R5, section: rod, truss: true}

loads:
  dead:
    - {self_weight: 1}
    - {span: tie, line: [0, -45]}
  tuning:
    - {span: hanger*, misfit: -5 mm}

lanes:
  deck: {path: tie}
moving:
  traffic: {lane: deck, vehicle: LM1}
combinations:
  ultimate: {dead: [1.0, 1.35], tuning: 1, traffic: 1.35}

influence: {spans: tie, divisions: 12, responses: ["N@tie:50%", "My@rib:R2", "N@hanger2:0"]}
checks:
  - {name: Deflection, response: uz@tie, case: traffic, min: -60 mm}
  - {name: Hanger stays taut, response: N@hanger2, case: ultimate, min: 0}
