# Transport against a shear flow, up to flows that drive the bead backward.
# In a strong flow the bead slips and rolls downstream from motor to motor.
# The parameters are the paper's; the flow is illustrative.
motors:
  kinesin:
    count: 400
simulation:
  runs: 300
  seed: 1
  time_step: auto
  max_time: 5 s
  settle_time: 0.3 s              # lets the bead swing downstream before the clock starts
sweep:
  fluid.shear_rate: {from: 0 /s, to: -80 /s, step: -10 /s}    # negative flows toward -x
