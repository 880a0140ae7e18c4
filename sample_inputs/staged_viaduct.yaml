# A post-tensioned box girder on a clothoid, built span by span, under LM1 and EN 1990's combinations.
# Try: spacebeam envelope staged_viaduct.yaml --case ULS --table bearings
title: Viaduct built span by span
project: {name: Valley crossing, reference: V-204, revision: B}
units: {force: kN, length: m}
materials: {concrete: {E: 35 GPa, nu: 0.2, unit_weight: 25, alpha: 10e-6}}
sections:
  box: {material: concrete, shape: box_girder, width: 10, depth: 2.2, top_width: 5.4, bottom_width: 4.6,
        top_flange: 0.28, bottom_flange: 0.22, web: 0.4}

alignments: {road: {plan: [{line: 20}, {clothoid: 40, radius: 400}, {arc: 44, radius: 400}]}}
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
bearings:  # under the soffit, whose z `spacebeam sections` lists
  A_left: {under: A, offset: &left [1.9, -1.41], kind: fixed}
  A_right: {under: A, offset: &right [-1.9, -1.41], kind: free}
  P1_left: {under: P1, offset: *left, kind: guided}
  P1_right: {under: P1, offset: *right, kind: free}
  P2_left: {under: P2, offset: *left, kind: guided}
  P2_right: {under: P2, offset: *right, kind: free}
  B_left: {under: B, offset: *left, kind: guided}
  B_right: {under: B, offset: *right, kind: free}

tendons:  # each stands for those of both webs, and is coupled to the next
  T1: &cable {path: pour1, force: 26000, jack: end, friction: 0.19, wobble: 0.005, EA: 3.6e6, draw_in: 6 mm, loss: 0.15,
              datum: bottom, profile: [[A, 0, 1.4], [13, 0, 0.3, flat], [P1, 0, 1.85, flat], [J1, 0, 0.85]]}
  T2: {<<: *cable, path: pour2, profile: [[J1, 0, 0.85], [13, 0, 0.3, flat], [P2, 0, 1.85, flat], [J2, 0, 0.85]]}
  T3: {<<: *cable, path: pour3, profile: [[J2, 0, 0.85], [11, 0, 0.3, flat], [B, 0, 1.4]]}
stages:
  first: {without: [pour2, pour3], loads: [weight1, stress1, secondary1]}
  second: {without: pour3, loads: [weight2, stress2, secondary2]}
carriageways: {deck: {girders: [[pour1, pour2, pour3]], edges: [-4, 4]}}
moving: {traffic: {carriageway: deck, vehicle: LM1}}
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
  summer: [{span: all, temperature: 25, gradient_z: 4.8}]
  winter: [{span: all, temperature: -30, gradient_z: -2.3}]

combinations:
  # Creep takes the forces (not the movements) 75% of the way from the stages' to those of a girder cast at once.
  G: {weight1: 0.25, weight2: 0.25, weight3: 0.25, weight_at_once: 0.75, surfacing: 1}
  prestress: {stress1: 0.25, stress2: 0.25, stress3: 0.25, stress_at_once: 0.75}
  secondary: {secondary1: 0.25, secondary2: 0.25, secondary3: 0.25, secondary_at_once: 0.75}
  sink: {worst_of: [sink_P1, sink_P2]}
  thermal: {worst_of: [summer, winter]}
  ULS: {G: [1, 1.35], secondary: 1, sink: [0, 1.2], traffic: 1.35, thermal: [0, 0.9]}
  characteristic: {G: 1, prestress: 1, sink: [0, 1],
                   worst_of: [{traffic: 1, thermal: [0, 0.6]}, {traffic: 0.75, thermal: [0, 1]}]}

checks:
  - {name: Concrete, response: sigma@pour*, case: characteristic, min: -24 MPa, max: 3.5 MPa}
  - {name: No uplift, response: Fz@A_*, case: ULS, min: 0}
  - {name: Travel, response: "ux@B_left:local", case: characteristic, min: -60 mm, max: 60 mm}
