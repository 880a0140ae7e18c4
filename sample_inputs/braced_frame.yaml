# A steel frame of two storeys with tension-only bracing, solved to second order.
# Try: spacebeam buckling braced_frame.yaml
title: Braced frame
units: {force: kN, length: m}
plane: XZ

materials:
  steel: {E: 210 GPa, unit_weight: 78.5}
sections:
  column: {material: steel, profile: HEB 160}
  beam: {material: steel, profile: IPE 360}
  rod: {material: steel, A: 4.9 cm2}

joints: {A0: [0, 0], A1: [0, 4], A2: [0, 8], B0: [6, 0], B1: [6, 4], B2: [6, 8]}
supports: {A0: pinned, B0: pinned}
spans:
  A: {from: A0, to: A2, via: A1, section: column}
  B: {from: B0, to: B2, via: B1, section: column}
  floor: {from: A1, to: B1, section: beam, release: {start: hinge, end: hinge}}
  roof: {from: A2, to: B2, section: beam, release: {start: hinge, end: hinge}}
  rod1: {from: A0, to: B1, section: rod, truss: true, only: tension}
  rod2: {from: B0, to: A1, section: rod, truss: true, only: tension}
  rod3: {from: A1, to: B2, section: rod, truss: true, only: tension}
  rod4: {from: B1, to: A2, section: rod, truss: true, only: tension}

loads:
  dead: [{self_weight: 1}, {span: [floor, roof], line: [0, -22]}]
  live: [{span: floor, line: [0, -18]}]
  wind: [{joint: A1, force: [24, 0]}, {joint: A2, force: [12, 0]}]
combinations:
  west: {dead: 1.35, live: 1.05, wind: 1.5, second_order: true}
  east: {dead: 1.35, live: 1.05, wind: -1.5, second_order: true}
  ultimate: {worst_of: [west, east]}

checks:
  - {name: Stability, response: buckling, case: [west, east], min: 5}
  - {name: Rod, response: N@rod1, case: ultimate, max: 115}
  - {name: Sway, response: ux@A2, case: ultimate, min: -25 mm, max: 25 mm}
