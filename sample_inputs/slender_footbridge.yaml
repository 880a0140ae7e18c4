# A slender steel footbridge of two spans, with limits on its frequencies.
# Try: spacebeam modes slender_footbridge.yaml --case permanent
title: Slender footbridge
units: {force: kN, length: m}

materials:
  steel: {E: 210 GPa, nu: 0.3, unit_weight: 78.5}
sections:
  box: {material: steel, shape: box, width: 0.9, depth: 1.1, flange: 16 mm, web: 10 mm}

joints: {A: {radius: 80, angle: 0}, B: {radius: 80, angle: 22}, C: {radius: 80, angle: 40}}
supports:
  A: {fix: [ux, uy, uz, rx], axes: AB}
  B: {fix: [uy, uz], axes: AB}
  C: {fix: [uy, uz, rx], axes: BC}
spans:
  AB: {from: A, to: B, section: box, center: [0, 0]}
  BC: {from: B, to: C, section: box, center: [0, 0]}

# The masses are the downward forces. An offset gives the parapets their inertia against twist.
loads:
  permanent:
    - {self_weight: 1.1}
    - {span: all, line: [0, 0, -1.2], offset: [0, 0.55]}
    - {span: all, line: [0, 0, -0.4], offset: [1.25, 1.1]}
    - {span: all, line: [0, 0, -0.4], offset: [-1.25, 1.1]}
moving:
  crowd: {uniform: 12.5}

checks:
  - {name: Walking, response: "frequency:z", case: permanent, min: 3 Hz}
  - {name: Sway, response: "frequency:x", case: permanent, min: 1.5 Hz}
  - {name: Deflection, response: uz@AB, case: crowd, min: -75 mm}
