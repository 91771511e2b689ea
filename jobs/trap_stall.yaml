# Stall in a fixed optical trap. Each run records the force at detachment and its largest force.
# The parameters are illustrative, not measured.
bead:
  radius: 250 nm
motors:
  kinesin:
    count_distribution: poisson   # as in a bead assay, no two beads carry the same number
    linker: table                 # 0.02 and then 0.06 pN/nm, the slopes that the paper quotes
    force_extension: [[0 nm, 0 pN], [20 nm, 0.4 pN], [120 nm, 6.4 pN]]
    velocity_exponent: 2          # the motor slows down only near stall
    detachment_force: 8 pN
trap:
  stiffness: 0.05 pN/nm
simulation:
  runs: 1000
  seed: 1
  time_step: auto
  max_time: 20 s
observe:
  trajectories: {runs: [0, 1, 2]}
sweep:
  motors.kinesin.count: [1, 10, 25]
