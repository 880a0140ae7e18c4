# A space truss. Its bars need an area and nothing else.
# Try: spacebeam solve space_truss.yaml --table extremes
title: Triangular tower
units: {force: kN, length: m}

materials:
  steel: {E: 210 GPa, alpha: 12e-6}
sections:
  leg: {material: steel, shape: pipe, diameter: 114.3 mm, thickness: 5 mm}
  brace: {material: steel, A: 6 cm2}

joints:
  A: {radius: 2.5, angle: 90}
  B: {radius: 2.5, angle: 210}
  C: {radius: 2.5, angle: 330}
  D: {radius: 1.5, angle: 90, z: 4}
  E: {radius: 1.5, angle: 210, z: 4}
  F: {radius: 1.5, angle: 330, z: 4}
  top: [0, 0, 7]
supports: {A: pinned, B: pinned, C: pinned}

spans:
  AD: {from: A, to: D, section: leg, truss: true}
  BE: {from: B, to: E, section: leg, truss: true}
  CF: {from: C, to: F, section: leg, truss: true}
  Dt: {from: D, to: top, section: leg, truss: true}
  Et: {from: E, to: top, section: leg, truss: true}
  Ft: {from: F, to: top, section: leg, truss: true}
  DE: {from: D, to: E, section: brace, truss: true}
  EF: {from: E, to: F, section: brace, truss: true}
  FD: {from: F, to: D, section: brace, truss: true}
  AE: {from: A, to: E, section: brace, truss: true}
  BF: {from: B, to: F, section: brace, truss: true}
  CD: {from: C, to: D, section: brace, truss: true}
  BD: {from: B, to: D, section: brace, truss: true}

loads:
  wind:
    - {joint: top, force: [12, 0, -20]}
    - {joint: [D, E, F], force: [3, 0, 0]}
  sun:
    - {span: BD, temperature: 30}
