# A composite plate girder of two spans, with a prop in the longer one while the slab is cast.
# Try: spacebeam envelope composite_girder.yaml --case service --table peak-stresses
title: Propped composite girder
units: {force: kN, length: m}
plane: XZ

materials:
  steel: {E: 210 GPa, unit_weight: 78.5}
sections:
  bare: &girder {material: steel, shape: plate_girder, depth: 1.4, web: 16 mm,
                 top_width: 0.45, top_flange: 30 mm, bottom_width: 0.6, bottom_flange: 45 mm}
  short_term: {<<: *girder, slab: {width: 3, depth: 0.25, modular_ratio: 6.2}}
  long_term: {<<: *girder, slab: {width: 3, depth: 0.25, modular_ratio: 16}}

joints: {A: [0, 0], B: [28, 0], C: [64, 0], prop: {span: BC, at: 55%}}
supports: {A: pinned, B: roller, C: roller}
# The slab is taken as cracked over 15% of each span beside the pier.
spans:
  AB: {from: A, to: B, section: [[0, short_term], [85%, short_term], [85%, bare], [100%, bare]]}
  BC: {from: B, to: C, section: [[0, bare], [15%, bare], [15%, short_term], [100%, short_term]]}

stages:
  casting: {sections: {short_term: bare}, supports: {prop: roller}, loads: [steel, slab]}
  lasting: {sections: {short_term: long_term}, loads: [strike, surfacing]}

loads:
  steel: [{self_weight: 1.1}]
  slab: [{span: all, line: [0, -18.75]}]
  strike: [{strike: prop, after: [steel, slab]}]
  surfacing: [{span: all, line: [0, -8]}]
moving:
  traffic: {vehicle: LM1, factor: 0.6}  # this girder's share

combinations:
  permanent: {steel: 1, slab: 1, strike: 1, surfacing: 1}
  service: {permanent: 1, traffic: 1}
  ultimate: {permanent: [1, 1.35], traffic: 1.35}

checks:
  - {name: Steel, response: sigma@BC, case: ultimate, min: -345 MPa, max: 345 MPa}
  - {name: Slab, response: "sigma@BC:55%:slab_top", case: service, min: -21 MPa}
