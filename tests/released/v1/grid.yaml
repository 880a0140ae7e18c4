# A grid of girders and cross-beams, with releases and a vehicle of your own.
# Try: spacebeam envelope grid.yaml --response My@b1:100%
title: Three-girder deck with cross-beams
units: {force: kN, length: m}

materials:
  steel: {E: 210 GPa, G: 81 GPa, unit_weight: 78.5}
sections:
  girder: {material: steel, shape: I, width: 450 mm, depth: 1100 mm, flange: 35 mm, web: 14 mm}
  cross: {material: steel, A: 116 cm2, Iy: 48200 cm4, Iz: 2140 cm4, J: 89 cm4, Az: 60 cm2}  # Az adds shear deformation

joints:
  A0: [0, 0, 0]
  A1: [9, 0, 0]
  A2: [18, 0, 0]
  B0: [0, 3, 0]
  B1: [9, 3, 0]
  B2: [18, 3, 0]
  C0: [0, 6, 0]
  C1: [9, 6, 0]
  C2: [18, 6, 0]
supports:
  A0: pinned
  B0: {fix: [ux, uz]}
  C0: {fix: [ux, uz]}
  A2: {fix: [uy, uz]}
  B2: roller
  C2: roller

spans:
  a1: {from: A0, to: A1, section: girder}
  a2: {from: A1, to: A2, section: girder}
  b1: {from: B0, to: B1, section: girder}
  b2: {from: B1, to: B2, section: girder}
  c1: {from: C0, to: C1, section: girder}
  c2: {from: C1, to: C2, section: girder}
  ab0: {from: A0, to: B0, section: cross}
  bc0: {from: B0, to: C0, section: cross}
  ab2: {from: A2, to: B2, section: cross}
  bc2: {from: B2, to: C2, section: cross}
  # The middle cross-beam is hinged to one outer girder and bolted, semi-rigidly, to the other.
  ab1: {from: A1, to: B1, section: cross, release: {start: [My]}}
  bc1: {from: B1, to: C1, section: cross, connection: {end: {My: 40 MN*m/rad}}}

loads:
  dead:
    - {self_weight: 1}
    - {span: [a1, a2, b1, b2, c1, c2], line: [0, 0, -16]}

vehicles:
  lorry: {axles: [60, 115, 115], spacings: [3.5, [1.3, 4]]}  # the last spacing takes its worst value
lanes:
  middle: {path: [b1, b2]}
moving:
  lorry: {lane: middle, vehicle: lorry, impact: 1.25}
