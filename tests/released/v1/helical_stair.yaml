# A helical stair as one span, with a load given per length in plan.
# Try: spacebeam solve helical_stair.yaml --case ultimate --table extremes
title: Free-standing helical stair
units: {force: kN, length: m}

materials:
  concrete: {E: 31 GPa, nu: 0.2, unit_weight: 25}
sections:
  waist: {material: concrete, shape: rectangle, width: 1.4, depth: 0.24}

joints:
  foot: {radius: 1.9, angle: 0}
  head: {radius: 1.9, angle: 300, z: 3.6}
supports: {foot: fixed, head: fixed}

# `sweep` is in degrees, anticlockwise from above. It is needed to go the longer way round.
spans:
  flight: {from: foot, to: head, section: waist, center: [0, 0], sweep: 300}

loads:
  dead:
    - {self_weight: 1}
  live:
    # 3 kN/m2 over the width. A tread is wider outside, so the load acts width^2 / (12 radius) outside the axis.
    - {span: flight, line: [0, 0, -4.2], projected: true, offset: [-0.086, 0]}
combinations:
  ultimate: {dead: 1.35, live: 1.5}
