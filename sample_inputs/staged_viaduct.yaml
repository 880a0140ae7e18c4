# A post-tensioned box girder built span by span, under EN 1990's combinations with a settlement of any one pier.
# Try: spacebeam envelope staged_viaduct.yaml --case ULS --table extremes
title: Viaduct built span by span
units: {force: kN, length: m}

materials:
  concrete: {E: 35 GPa, nu: 0.2, unit_weight: 25, alpha: 10e-6}
sections:
  box: {material: concrete, shape: box_girder, width: 10, depth: 2.2, top_width: 5.4, bottom_width: 4.6,
        top_flange: 0.28, bottom_flange: 0.22, web: 0.4}

alignments:
  road: {plan: [{line: 20}, {clothoid: 40, radius: 400}, {arc: 44, radius: 400}]}
joints:
  A: {alignment: road, at: 0}
  P1: {alignment: road, at: 32}
  J1: {alignment: road, at: 40}  # each pour ends a fifth of a span past a pier
  P2: {alignment: road, at: 72}
  J2: {alignment: road, at: 80}
  B: {alignment: road, at: 104}
spans:
  pour1: {from: A, to: J1, via: P1, section: box, along: road}
  pour2: {from: J1, to: J2, via: P2, section: box, along: road}
  pour3: {from: J2, to: B, section: box, along: road}
supports:
  A: {fix: [ux, uy, uz, rx], axes: road}
  P1: &sliding {fix: [uy, uz, rx], axes: road}
  P2: *sliding
  B: *sliding

# Each stands for the tendons of both webs. They are coupled at the construction joints.
tendons:
  T1: &cable {path: pour1, force: 22000, jack: end, friction: 0.19, wobble: 0.005, EA: 3.1e6, draw_in: 6 mm, loss: 0.15,
              profile: [[A, 0, 0], [13, 0, -1.05, flat], [P1, 0, 0.6, flat], [J1, 0, -0.25]]}
  T2: {<<: *cable, path: pour2, profile: [[J1, 0, -0.25], [13, 0, -1.05, flat], [P2, 0, 0.6, flat], [J2, 0, -0.25]]}
  T3: {<<: *cable, path: pour3, profile: [[J2, 0, -0.25], [11, 0, -1.05, flat], [B, 0, 0]]}

stages:
  first: {without: [pour2, pour3], loads: [weight1, stress1, secondary1]}
  second: {without: pour3, loads: [weight2, stress2, secondary2]}

loads:
  weight1: [{span: pour1, self_weight: 1}]
  weight2: [{span: pour2, self_weight: 1}]
  weight3: [{span: pour3, self_weight: 1}]
  stress1: [{tendon: T1}]
  stress2: [{tendon: T2}]
  stress3: [{tendon: T3}]
  secondary1: [{tendon: T1, part: secondary}]
  secondary2: [{tendon: T2, part: secondary}]
  secondary3: [{tendon: T3, part: secondary}]
  weight_at_once: [{self_weight: 1}]
  stress_at_once: [{tendon: all}]
  secondary_at_once: [{tendon: all, part: secondary}]
  surfacing: [{span: all, line: [0, 0, -32]}]
  sink_P1: [{joint: P1, settlement: {uz: -10 mm}}]
  sink_P2: [{joint: P2, settlement: {uz: -10 mm}}]
  warm_top: [{span: all, gradient_z: 4.8}]
  cool_top: [{span: all, gradient_z: -2.3}]

lanes:
  slow: {path: all, offset: 1.5}
moving:
  traffic: {lane: slow, vehicle: LM1}

combinations:
  # Creep takes the forces (not the movements) 75% of the way from the stages' to those of a girder cast at once.
  weight: {weight1: 0.25, weight2: 0.25, weight3: 0.25, weight_at_once: 0.75}
  prestress: {stress1: 0.25, stress2: 0.25, stress3: 0.25, stress_at_once: 0.75}
  secondary: {secondary1: 0.25, secondary2: 0.25, secondary3: 0.25, secondary_at_once: 0.75}
  G: {weight: 1, surfacing: 1}
  sink: {worst_of: [sink_P1, sink_P2]}
  thermal: {worst_of: [warm_top, cool_top]}
  traffic_leads: {traffic: 1, thermal: [0, 0.6]}
  thermal_leads: {traffic: 0.75, thermal: [0, 1]}
  ULS: {G: [1, 1.35], secondary: 1, sink: [0, 1.2], traffic: 1.35}
  characteristic: {G: 1, prestress: 1, sink: [0, 1], worst_of: [traffic_leads, thermal_leads]}

checks:
  - {name: Concrete stress, response: sigma@pour2, case: characteristic, min: -24 MPa, max: 3.5 MPa}
