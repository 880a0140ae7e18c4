title: Parabolic arch and its tie, each one span through the hangers' joints
units: {force: kN, length: m}
plane: XZ
materials:
  steel: {E: 210e6, nu: 0.3, unit_weight: 78.5}
sections:
  rib: {material: steel, A: 0.03, Iy: 0.0009}
  tie: {material: steel, A: 0.025, Iy: 0.003}
  rod: {material: steel, A: 0.001, Iy: 1e-7}
joints:
  A: [0, 0, 0]
  B: [40, 0, 2]
  R1: [10, 0, 6.5]
  R2: [20, 0, 9]
  R3: [30, 0, 7.5]
  T1: {span: tie, at: 25%}
  T2: {span: tie, at: 50%}
  T3: {span: tie, at: 75%}
supports: {A: pinned, B: roller}
spans:
  rib: {from: A, to: B, section: rib, curve: parabola, through: [20, 0, 9], via: [R1, R2, R3]}
  tie: {from: A, to: B, section: tie}
  h1: {from: T1, to: R1, section: rod}
  h2: {from: T2, to: R2, section: rod}
  h3: {from: T3, to: R3, section: rod}
loads:
  deck:
    - {self_weight: 1}
    - {span: tie, line: [0, 0, -30], projected: true}
    - {span: tie, line: [0, 0, -10], line_end: [0, 0, -25], over: [5%, 60%]}
    - {span: rib, line: [0, 0, -2], projected: true}
