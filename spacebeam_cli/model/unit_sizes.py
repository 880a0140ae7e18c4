"""The units of force and length, in newtons and metres."""

POUND, INCH, FOOT = 4.4482216152605, 0.0254, 0.3048
FORCES = {"N": 1.0, "daN": 10.0, "kN": 1e3, "MN": 1e6, "GN": 1e9, "kgf": 9.80665, "tf": 9806.65}
FORCES |= dict.fromkeys(("lb", "lbf", "lbs"), POUND) | dict.fromkeys(("kip", "kips"), 1e3 * POUND)
LENGTHS = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "km": 1e3, "in": INCH, "inch": INCH, "inches": INCH}
LENGTHS |= {"ft": FOOT, "foot": FOOT, "feet": FOOT, "yd": 3 * FOOT}
