# A tied arch: an arc through three points, a truss bar, snow on plan and a misfit.
# Try: spacebeam solve arch.yaml --table extremes
title: Tied roof arch
units: {force: kN, length: m}
plane: XZ

materials:
  glulam: {E: 11.5 GPa, G: 0.65 GPa, unit_weight: 4.2}
  steel: {E: 210 GPa, nu: 0.3, unit_weight: 78.5}
sections:
  rib: {material: glulam, shape: rectangle, width: 0.2, depth: 0.9}
  rod: {material: steel, shape: circle, diameter: 45 mm}

joints: {A: [0, 0, 0], B: [30, 0, 0]}
supports: {A: pinned, B: roller}
spans:
  rib: {from: A, to: B, section: rib, through: [15, 0, 6]}
  tie: {from: A, to: B, section: rod, truss: true}

loads:
  dead:
    - {span: rib, self_weight: 1}
    - {span: rib, line: [0, 0, -3]}  # for each metre along the rib
  snow:
    - {span: rib, line: [0, 0, -6], projected: true}  # for each metre in plan
  drift:
    - {span: rib, line: [0, 0, 0], line_end: [0, 0, -9], over: [50%, 100%], projected: true}
  tightening:
    - {span: tie, misfit: -10 mm}
