# A frame whose unit load follows each member's own axes.
# Try: spacebeam equations portal_frame.yaml --method displacement
title: Fixed-base portal frame (Mehta 1963)
units: {force: kip, length: ft}
plane: XZ

sections:
  member: {EI: 1}
joints: {A: [0, 0, 0], B: [0, 0, 15], C: [12, 0, 15], D: [12, 0, 0]}
supports: {A: fixed, D: fixed}  # add `B: {fix: [ux]}` to stop the sway
spans:
  AB: {from: A, to: B, section: member}
  BC: {from: B, to: C, section: member}
  CD: {from: C, to: D, section: member}

loads:
  midspan:
    - {span: BC, force: [0, 0, -1], at: 6}

redundants: {H_D: Fx@D, V_D: Fz@D, M_D: My@D}

influence:
  direction: [0, 0, -1]
  axes: local  # along local -z, the load presses on the outside of each member
  divisions: 5
