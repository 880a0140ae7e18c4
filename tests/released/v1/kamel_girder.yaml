# Influence tables of a girder in space: the smallest complete model.
# Try: spacebeam influence kamel_girder.yaml
title: Six-span girder in space on ball hinges (Kamel 1962, chapter VII)
units: {force: kip, length: ft}

# Rigidities may be given directly; for forces only their ratios matter. With no EA the spans are inextensible.
# The span and these ratios were fitted to Kamel's ordinates, since our copy of his thesis lacks the drawings.
sections:
  girder: {EIy: 936.9, EIz: 19.166, GJ: 1}

# [x, y, z] with Z up. Each span is 40 ft long and turns 18 degrees in plan; all but the last rise 4 ft.
joints:
  1: [0, 0, 0]
  h: [0, 39.799497484, 4]
  i: [12.29872109, 77.651068912, 8]
  j: [35.69227876, 109.849538744, 12]
  k: [67.890748592, 133.243096414, 16]
  l: [105.74232002, 145.541817504, 20]
  2: [145.74232002, 145.541817504, 20]

# `pinned` is a ball hinge: it holds the three translations and no rotation.
supports: {1: pinned, h: pinned, i: pinned, j: pinned, k: pinned, l: pinned, 2: pinned}

spans:
  1h: {from: 1, to: h, section: girder}
  hi: {from: h, to: i, section: girder}
  ij: {from: i, to: j, section: girder}
  jk: {from: j, to: k, section: girder}
  kl: {from: k, to: l, section: girder}
  l2: {from: l, to: 2, section: girder}

loads:
  dead:
    - {span: all, line: [0, 0, -1]}
  eccentric:
    - {span: ij, force: [2, -3, -20], at: 12, offset: [1.5, 0]}  # 1.5 ft to the left of the axis
    - {span: 1h, moment: [8, 0, 0], at: 25%, axes: local}        # a torque

influence:
  scale: 100  # Kamel prints his ordinates times 100
