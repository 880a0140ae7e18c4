# The built-in vehicles, each for one lane or track; `wheels` and `lanes` apply on a carriageway.
# Copy one into a model to change it.
# The figures come from secondary sources: check them against the edition of the standard that you work to.
vehicles:
  # AASHTO LRFD 3.6.1.1 to 3.6.1.3 and 3.6.2. Left to you: load factors and, on a single lane, multiple presence.
  HL-93:
    impact: 1.33
    uniform: 0.64 kip/ft
    relieving: drop
    wheels: 6 ft
    lanes: {width: 12 ft, two_from: 20 ft, loaded: 10 ft, presence: [1.2, 1, 0.85, 0.65]}
    worst_of:
      truck:
        axles: [8 kip, 32 kip, 32 kip]
        spacings: [14 ft, [14 ft, 30 ft]]
      tandem:
        axles: [25 kip, 25 kip]
        spacings: [4 ft]
      two trucks:
        axles: [8 kip, 32 kip, 32 kip, 8 kip, 32 kip, 32 kip]
        spacings: [14 ft, 14 ft, [50 ft, .inf], 14 ft, 14 ft]
        factor: 0.9
        applies: piers
  # Its truck and tandem alone, with no impact and no lane load.
  HL-93-truck:
    axles: [8 kip, 32 kip, 32 kip]
    spacings: [14 ft, [14 ft, 30 ft]]
    relieving: drop
    wheels: 6 ft
    lanes: &one_us_lane {width: 10 ft, most: 1}
  HL-93-tandem:
    axles: [25 kip, 25 kip]
    spacings: [4 ft]
    relieving: drop
    wheels: 6 ft
    lanes: *one_us_lane
  # 3.6.1.4: one truck, with its relieving axles kept.
  HL-93-fatigue:
    axles: [8 kip, 32 kip, 32 kip]
    spacings: [14 ft, 30 ft]
    impact: 1.15
    wheels: 6 ft
    lanes: *one_us_lane

  # EN 1991-2 4.2.3 and 4.3.2: Load Model 1. On a single lane it is lane 1. Left to you: `alpha`.
  LM1:
    axles: [300 kN, 300 kN]
    spacings: [1.2 m]
    uniform: 27 kN/m
    wheels: 2 m
    lanes: {width: 3 m, two_from: 5.4 m, axles: [300 kN, 200 kN, 100 kN, 0 kN], pressure: [9 kPa, 2.5 kPa],
            remaining: 2.5 kPa}
  LM1-lane2:
    axles: [200 kN, 200 kN]
    spacings: [1.2 m]
    uniform: 7.5 kN/m
    wheels: 2 m
    lanes: {width: 3 m, most: 1}
  LM1-lane3:
    axles: [100 kN, 100 kN]
    spacings: [1.2 m]
    uniform: 7.5 kN/m
    wheels: 2 m
    lanes: {width: 3 m, most: 1}
  LM1-other:
    uniform: 7.5 kN/m
    lanes: {width: 3 m, most: 1}
  # 4.3.3: one axle, or one of its wheels, each 0.6 m wide. Left to you: beta, as `factor`.
  LM2:
    axles: [400 kN]
    wheels: 2 m
    lanes: {width: 2.6 m, most: 1}
  LM2-wheel:
    axles: [200 kN]
    lanes: {width: 0.6 m, most: 1}
  # 4.6.4: Fatigue Load Model 3, without the second vehicle. Left to you: the amplification near a joint.
  FLM3:
    axles: [120 kN, 120 kN, 120 kN, 120 kN]
    spacings: [1.2 m, 6 m, 1.2 m]
    wheels: 2 m
    lanes: {width: 3 m, most: 1}

  # EN 1991-2 6.3.2: Load Model 71, less the parts that relieve (6.8.1). Left to you: `alpha`, and the dynamic factor.
  LM71:
    axles: [250 kN, 250 kN, 250 kN, 250 kN]
    spacings: [1.6 m, 1.6 m, 1.6 m]
    uniform: 80 kN/m
    clearance: 0.8 m
    relieving: drop

  # 6.3.3: each is applied once, and whole. A continuous bridge takes SW/0 as well as LM71. SW/2 takes no `alpha`.
  SW/0:
    axles: [{line: 133 kN/m, length: 15 m}, {line: 133 kN/m, length: 15 m}]
    spacings: [5.3 m]
  SW/2:
    axles: [{line: 150 kN/m, length: 25 m}, {line: 150 kN/m, length: 25 m}]
    spacings: [7 m]

  # AREMA chapter 15, for both rails: the worse of the train and the alternative load, which governs on short spans.
  # Left to you: impact, and `factor: 0.5` for one rail.
  Cooper-E80:
    worst_of:
      train: &train
        axles: [40 kip, 80 kip, 80 kip, 80 kip, 80 kip, 52 kip, 52 kip, 52 kip, 52 kip,
                40 kip, 80 kip, 80 kip, 80 kip, 80 kip, 52 kip, 52 kip, 52 kip, 52 kip]
        spacings: [8 ft, 5 ft, 5 ft, 5 ft, 9 ft, 5 ft, 6 ft, 5 ft, 8 ft,
                   8 ft, 5 ft, 5 ft, 5 ft, 9 ft, 5 ft, 6 ft, 5 ft]
        trailing: {load: 8 kip/ft, gap: 5 ft}
      alternative:
        axles: [100 kip, 100 kip, 100 kip, 100 kip]
        spacings: [5 ft, 6 ft, 5 ft]
  # The train alone.
  Cooper-E80-train: *train
