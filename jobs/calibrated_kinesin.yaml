# Kinesin-1, calibrated to its run lengths and velocities in a force clamp: a job to start from.
# The laws were adjusted until this job gave the values of Andreasson and others (2015), doi
# 10.7554/eLife.07403. They are not measured, and hold for this bead and linker, which are assumed.
bead:
  radius: 220 nm
motors:
  kinesin:
    count: 1
    linker: cable
    rest_length: 35 nm
    stiffness: 0.3 pN/nm
    velocity: 755 nm/s
    stall_force: 6 pN
    velocity_exponent: 1.8
    unbinding_rate: 0.72 /s
    detachment_force: 5.8 pN
    assisted:                     # rises only beyond the tensions that thermal motion gives
      force_unbinding: [[0 pN, 0.72 /s], [2.5 pN, 1.1 /s], [4 pN, 9 /s], [20 pN, 14 /s]]
simulation:
  runs: 1000
  seed: 1
  time_step: auto
  settle_time: 0.05 s             # the load is on before the clock starts
sweep:
  load.force: [-4 pN, 0 pN, 2 pN, 4 pN]     # positive hinders
