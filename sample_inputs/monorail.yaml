# A curved monorail of a rolled section: twist, flange stresses and lateral-torsional buckling under a hoist.
# Try: spacebeam envelope monorail.yaml --case design --table peak-stresses
title: Curved monorail
project: {name: Workshop, reference: M-7, revision: A}
units: {force: kN, length: m}

materials:
  steel: {E: 210 GPa, G: 81 GPa, unit_weight: 78.5}
sections:
  rail: {material: steel, profile: IPE 300}  # an open profile warps

alignments:
  track:
    plan: [{line: 4}, {arc: 4.712, radius: 3}, {line: 3}]
joints:
  A: {alignment: track, at: 0}
  B: {alignment: track, at: 4}
  C: {alignment: track, at: 6.356}
  D: {alignment: track, at: 8.712}
  E: {alignment: track, at: 11.712}
spans:
  rail: {from: A, to: E, section: rail, along: track, via: [B, C, D]}

# Each hanger holds the twist. `fixed` holds the warping too.
supports:
  A: fixed
  B: {fix: [uz, rx], axes: track}
  C: {fix: [uz, rx], axes: track}
  D: {fix: [uz, rx], axes: track}
  E: {fix: [uy, uz, rx], axes: track}

loads:
  dead: [{self_weight: 1}]
  # Buckling needs loads that stand still: the hoist in the middle of the longest bay, and on the curve.
  on_straight: [{span: rail, at: 2, force: &lift [0, 0, -2 * 15 * 1.25], offset: [0, -0.15]}]
  on_curve: [{span: rail, at: 5.178, force: *lift, offset: [0, -0.15]}]
vehicles:
  hoist: {axles: [15, 15], spacings: [0.4], impact: 1.25}
lanes:
  flange: {path: rail, offset: [0, -0.15]}
moving:
  hoist: {lane: flange, vehicle: hoist}
combinations:
  design: {dead: [1.0, 1.35], hoist: 1.35}
  parked_1: {dead: 1.35, on_straight: 1.35}
  parked_2: {dead: 1.35, on_curve: 1.35}

influence: {divisions: 12, responses: ["B@rail:C", "sigma@rail:44%:bottom_left"]}
checks:
  - {name: Stress, response: sigma@rail, case: design, min: -235 MPa, max: 235 MPa}  # the worst fibre, anywhere
  - {name: Twist, response: "rx@rail:local", case: hoist, min: -1 deg, max: 1 deg}
  - {name: Deflection, response: uz@rail, case: hoist, min: -6 mm}
  - {name: Buckling, response: buckling, case: [parked_1, parked_2], min: 3}
