# A closed bent beam, with section forces in global axes as redundants.
# Try: spacebeam equations hexagon_ring.yaml --method carry-over
title: Hexagonal bent beam on six supports (P. D. Patel 1962, section 5-2)
units: {force: kip, length: ft}

sections:
  square: {EI: 1, GJ: 1}

# Cylindrical coordinates: a radius, and degrees anticlockwise from +X.
joints:
  i: {radius: 40, angle: 240}
  j: {radius: 40, angle: 300}
  k: {radius: 40, angle: 0}
  l: {radius: 40, angle: 60}
  m: {radius: 40, angle: 120}
  n: {radius: 40, angle: 180}
supports: {i: pinned, j: pinned, k: pinned, l: pinned, m: pinned, n: pinned}
spans:
  ij: {from: i, to: j, section: square}
  jk: {from: j, to: k, section: square}
  kl: {from: k, to: l, section: square}
  lm: {from: l, to: m, section: square}
  mn: {from: m, to: n, section: square}
  ni: {from: n, to: i, section: square}

loads:
  example:
    - {span: ij, force: [0, 0, -20], at: 50%}
    - {span: kl, line: [0, 0, -1]}

# These six give Patel's six-moment equations. The forces in the ring's own plane need not be named.
redundants:
  Mkx: Mx@kl:0:global
  Mky: My@kl:0:global
  Mmx: Mx@mn:0:global
  Mmy: My@mn:0:global
  Mix: Mx@ij:0:global
  Miy: My@ij:0:global
