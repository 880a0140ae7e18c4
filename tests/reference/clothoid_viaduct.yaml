title: Post-tensioned viaduct on a clothoid, an arc and a crest curve
units: {force: kN, length: m}
materials:
  concrete: {E: 35e6, nu: 0.2, unit_weight: 25}
sections:
  box: {material: concrete, A: 5.6, Iy: 3.4, Iz: 32, J: 7.1}
alignments:
  road:
    start: [1000, 2000]
    heading: 25
    station: 400
    plan: [{line: 25}, {clothoid: 50, radius: -150}, {arc: 55, radius: -150}]
    profile: [[400, 20], [465, 22.6, 70], [530, 21.3]]
joints:
  A: {alignment: road, at: 410, offset: [0.5, -0.75]}
  B: {alignment: road, at: 442, offset: [0.5, -0.75]}
  C: {alignment: road, at: 484, offset: [0.5, -0.75]}
  D: {alignment: road, at: 516, offset: [0.5, -0.75]}
supports:
  A: {fix: [uy, uz, rx], axes: road}
  B: {fix: [ux, uy, uz], axes: road}
  C: {fix: [uy, uz], axes: road}
  D: {fix: [uy, uz, rx], axes: road}
spans:
  AB: {from: A, to: B, section: box, along: road}
  BC: {from: B, to: C, section: box, along: road}
  CD: {from: C, to: D, section: box, along: road}
loads:
  dead: [{self_weight: 1}]
