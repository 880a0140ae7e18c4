# Pattern loading of a building beam: a uniform load that covers exactly the adverse parts.
# Try: spacebeam check floor_beam.yaml
title: Continuous floor beam with an overhang
units: {force: kN, length: m}
plane: XZ

materials:
  steel: {E: 210 GPa, unit_weight: 78.5}
sections:
  beam: {material: steel, A: 72.7 cm2, Iy: 16270 cm4}

joints: {A: [0, 0, 0], B: [7, 0, 0], C: [15, 0, 0], D: [22, 0, 0], tip: [24, 0, 0]}
supports: {A: pinned, B: roller, C: roller, D: roller}
spans:
  AB: {from: A, to: B, section: beam}
  BC: {from: B, to: C, section: beam}
  CD: {from: C, to: D, section: beam}
  overhang: {from: D, to: tip, section: beam}

loads:
  dead:
    - {self_weight: 1}
    - {span: all, line: [0, 0, -14]}
    - {joint: tip, force: [0, 0, -8]}
moving:
  imposed: {uniform: 10}
combinations:
  ultimate: {dead: [1.0, 1.35], imposed: 1.5}

checks:
  - {name: Bending, response: My@BC, case: ultimate, min: -280, max: 280}
  - {name: Deflection, response: uz@BC, case: imposed, min: -22 mm}
