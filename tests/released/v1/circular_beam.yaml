# Spans that are arcs in plan.
# Try: spacebeam solve circular_beam.yaml --case II
title: Four-span circular beam with fixed ends (J. A. Patel 1962, section 6-2)
units: {force: kip, length: ft}

sections:
  beam: {EI: 1, GJ: 0.5}
joints:
  0: {radius: 60, angle: 0}
  1: {radius: 60, angle: 30}
  2: {radius: 60, angle: 60}
  3: {radius: 60, angle: 90}
  4: {radius: 60, angle: 120}
supports: {0: fixed, 1: pinned, 2: pinned, 3: pinned, 4: fixed}

# `center` bends a span about a vertical axis, the shorter way round. Names are text: 01 is not 1.
spans:
  01: {from: 0, to: 1, section: beam, center: [0, 0]}
  12: {from: 1, to: 2, section: beam, center: [0, 0]}
  23: {from: 2, to: 3, section: beam, center: [0, 0]}
  34: {from: 3, to: 4, section: beam, center: [0, 0]}

loads:
  I:
    - {span: all, force: [0, 0, -10], at: 50%}
  II:
    - {span: all, line: [0, 0, -1]}
  III:
    - {span: [01, 23], line: [0, 0, -1]}

redundants: {x0: "T@01:0", y0: "My@01:0", y1: "My@12:0", y2: "My@23:0", y3: "My@34:0", y4: "My@34:100%"}
