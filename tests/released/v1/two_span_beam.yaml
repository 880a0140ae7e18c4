# A textbook beam with named redundants and a settlement.
# Try: spacebeam equations two_span_beam.yaml
title: Two-span beam fixed at one end (Weaver and Gere, section 2.2)
plane: XZ  # a plane problem needs no lateral or torsional rigidity

sections:
  beam: {EI: 1}
joints: {A: [0, 0, 0], B: [1, 0, 0], C: [2, 0, 0]}
supports: {A: fixed, B: roller, C: roller}  # a roller holds uz only
spans:
  AB: {from: A, to: B, section: beam}
  BC: {from: B, to: C, section: beam}

loads:
  example:
    - {span: AB, force: [0, 0, -2], at: 50%}
    - {joint: B, moment: [0, -1, 0]}
    - {span: BC, force: [0, 0, -1], at: 50%}
    - {joint: C, force: [0, 0, 1]}
  settlement:
    - {joint: B, settlement: {uz: -0.01}}

# Leave this out, and the support moments are chosen.
redundants: {Q1: Fz@B, Q2: Fz@C}
