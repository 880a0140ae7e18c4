# Four curved plate girders, steel and then composite, under HL-93 with its lanes placed for each result.
# Try: spacebeam envelope curved_deck.yaml --case strength_I --response sigma@G1:15% --response My@G1:G1_P1
title: Curved four-girder bridge
project: {name: Interchange ramp, reference: B-101, revision: A}
units: {force: kip, length: ft}

materials:
  steel: {E: 29000 ksi, nu: 0.3, unit_weight: 490 pcf}
sections:
  # Warping gives the flanges their lateral bending between the cross-frames.
  bare: &field {material: steel, shape: plate_girder, warping: true, depth: 88 in, web: 0.625 in,
                top_width: 24 in, top_flange: 1.5 in, bottom_width: 28 in, bottom_flange: 2 in}
  composite: {<<: *field, slab: &slab {width: 10, depth: 9 in, haunch: 2 in, modular_ratio: 8}}
  long_term: {<<: *field, slab: {<<: *slab, modular_ratio: 24}}
  pier: {<<: *field, depth: 90 in, top_width: 30 in, top_flange: 3 in, bottom_width: 32 in, bottom_flange: 3 in}
  frame: {material: steel, A: 15 in2, Iy: 15000 in4, Az: 4 in2, Iz: 40 in4, J: 3 in4}  # a cross-frame, as a beam

alignments:
  road: {plan: [{arc: 530, radius: 700}]}
decks:
  bridge:
    along: road
    piers: {A: 0, P1: 160, P2: 370, B: 530}
    girders:  # the slab is taken as cracked over the piers
      G1: {offset: -16.5, section: &plates [[0, composite], [24%, composite], [24%, pier], [37%, pier], [37%, composite],
           [63%, composite], [63%, pier], [76%, pier], [76%, composite], [100%, composite]]}
      G2: {offset: -5.5, section: *plates}
      G3: {offset: 5.5, section: *plates}
      G4: {offset: 16.5, section: *plates}
    cross_beams: {section: frame, bays: [8, 11, 8]}
    edges: [-18.75, 18.75]

stages:
  erected: {sections: {composite: bare}, loads: [steel, slab]}
  lasting: {sections: {composite: long_term}, loads: [barriers, surfacing]}
loads:
  steel: [{self_weight: 1.05}]
  slab: [{carriageway: bridge, pressure: 125 psf, across: [-20.25, 20.25]}]
  barriers:
    - {carriageway: bridge, line: [0, 0, -0.5], across: -19.5}
    - {carriageway: bridge, line: [0, 0, -0.5], across: 19.5}
  surfacing: [{carriageway: bridge, pressure: 30 psf}]
moving:
  traffic: {carriageway: bridge, vehicle: HL-93}

combinations:
  DC: {steel: 1, slab: 1, barriers: 1}
  strength_I: {DC: [0.9, 1.25], surfacing: [0.65, 1.5], traffic: 1.75}
  service_II: {DC: 1, surfacing: 1, traffic: 1.3}

checks:  # at the worst flange tip, anywhere along each girder
  - {name: Flange stress, response: sigma@G*, case: strength_I, min: -50 ksi, max: 50 ksi}
  - {name: No yield in service, response: sigma@G1, case: service_II, min: -47.5 ksi, max: 47.5 ksi}
  - {name: No uplift, response: Fz@G4_A, case: strength_I, min: 0}
