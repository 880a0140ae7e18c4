# A tied-arch footbridge with two ribs, whose deck loads the ties only through cross-beams.
# Try: spacebeam envelope arch_footbridge.yaml --case ultimate --table bars
title: Tied-arch footbridge
project: {name: Canal path, reference: F-12, revision: A}
units: {force: kN, length: m}
parameters: {L: 36, rise: 6, width: 3.6, crowd: 5}
materials: {steel: {E: 210 GPa, nu: 0.3, unit_weight: 78.5}}
sections:
  rib: {material: steel, profile: CHS 355.6x12.5}
  tie: {material: steel, profile: RHS 500x300x16}
  cross_beam: {material: steel, profile: RHS 250x150x8}
  tube: {material: steel, profile: CHS 193.7x8}
  brace: {material: steel, profile: CHS 139.7x5}
  rod: {material: steel, shape: circle, diameter: 30 mm}

# The deck makes the ties, the cross-beams, their joints and the supports. `spacebeam expand` shows them.
alignments: {path: {plan: [{line: L}]}}
decks:
  deck:
    along: path
    piers: {A: 0, B: L}
    girders: {N: {offset: width / 2, section: tie}, S: {offset: -width / 2, section: tie}}
    cross_beams: {section: cross_beam, bays: 6}
joints:
  N1: {span: rib_N, plumb: N_A.1}
  N2: {span: rib_N, plumb: N_A.2}
  N3: {span: rib_N, plumb: N_A.3}
  N4: {span: rib_N, plumb: N_A.4}
  N5: {span: rib_N, plumb: N_A.5}
  S1: {span: rib_S, plumb: S_A.1}
  S2: {span: rib_S, plumb: S_A.2}
  S3: {span: rib_S, plumb: S_A.3}
  S4: {span: rib_S, plumb: S_A.4}
  S5: {span: rib_S, plumb: S_A.5}
spans:
  rib_N: {from: N_A, to: N_B, section: rib, curve: parabola, rise: rise}
  rib_S: {from: S_A, to: S_B, section: rib, curve: parabola, rise: rise}
  hanger_N1: &hanger {from: N_A.1, to: N1, section: rod, truss: true}
  hanger_N2: {<<: *hanger, from: N_A.2, to: N2}
  hanger_N3: {<<: *hanger, from: N_A.3, to: N3}
  hanger_N4: {<<: *hanger, from: N_A.4, to: N4}
  hanger_N5: {<<: *hanger, from: N_A.5, to: N5}
  hanger_S1: {<<: *hanger, from: S_A.1, to: S1}
  hanger_S2: {<<: *hanger, from: S_A.2, to: S2}
  hanger_S3: {<<: *hanger, from: S_A.3, to: S3}
  hanger_S4: {<<: *hanger, from: S_A.4, to: S4}
  hanger_S5: {<<: *hanger, from: S_A.5, to: S5}
  strut2: {from: S2, to: N2, section: tube}
  strut3: {from: S3, to: N3, section: tube}
  strut4: {from: S4, to: N4, section: tube}
  brace1: &brace {from: S_A, to: N_A.1, section: brace, truss: true}
  brace2: {<<: *brace, from: N_A.1, to: S_A.2}
  brace5: {<<: *brace, from: S_A.4, to: N_A.5}
  brace6: {<<: *brace, from: N_A.5, to: S_B}

loads:  # an inner cross-beam carries one bay, and one at an end half as much
  dead:
    - {self_weight: 1}
    - {span: x_S_A.*, line: [0, 0, -2 * L / 6]}
    - {span: [x_S_A, x_S_B], line: [0, 0, -2 * L / 12]}
  full:
    - {span: x_S_A.*, line: [0, 0, -crowd * L / 6]}
    - {span: [x_S_A, x_S_B], line: [0, 0, -crowd * L / 12]}
lanes:
  north: {path: N, indirect: true}
  south: {path: S, indirect: true}
moving:
  crowd_N: {lane: north, uniform: crowd * width / 2}
  crowd_S: {lane: south, uniform: crowd * width / 2}
combinations:
  ultimate: {dead: [1, 1.35], crowd_N: 1.35, crowd_S: 1.35}
  packed: {dead: 1.35, full: 1.35}  # buckling needs single factors

checks:
  - {name: Hanger force, response: N@hanger_N*, case: ultimate, min: 0, max: 200}
  - {name: Rib stress, response: sigma@rib_N, case: ultimate, min: -355 MPa}
  - {name: Walking, response: "frequency:z", case: dead, min: 2.3 Hz}
  - {name: Buckling, response: buckling, case: packed, min: 3}
