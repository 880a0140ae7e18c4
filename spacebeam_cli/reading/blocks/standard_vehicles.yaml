# The built-in vehicles, each for one lane or track. Copy one into a model to change it.
# The figures come from secondary sources: check them against the edition of the standard that you work to.
vehicles:
  # AASHTO LRFD. Left to you: multiple presence, distribution to girders, and load factors.
  HL-93:
    impact: 1.33
    uniform: 0.64 kip/ft
    relieving: drop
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
  HL-93-tandem:
    axles: [25 kip, 25 kip]
    spacings: [4 ft]
    relieving: drop

  # EN 1991-2 Load Model 1 on notional lanes 3 m wide, with all adjustment factors 1.
  # Left to you: those factors, the numbering of the lanes, and the remaining area.
  LM1:
    axles: [300 kN, 300 kN]
    spacings: [1.2 m]
    uniform: 27 kN/m
  LM1-lane2:
    axles: [200 kN, 200 kN]
    spacings: [1.2 m]
    uniform: 7.5 kN/m
  LM1-lane3:
    axles: [100 kN, 100 kN]
    spacings: [1.2 m]
    uniform: 7.5 kN/m
  LM1-other:
    uniform: 7.5 kN/m

  # EN 1991-2 Load Model 71, less the parts that relieve (6.8.1). Left to you: alpha and the dynamic factor, as `factor`.
  LM71:
    axles: [250 kN, 250 kN, 250 kN, 250 kN]
    spacings: [1.6 m, 1.6 m, 1.6 m]
    uniform: 80 kN/m
    clearance: 0.8 m
    relieving: drop

  # AREMA, for both rails: the worse of the train and the alternative load, which governs on short spans.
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
