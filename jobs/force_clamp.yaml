# A pitfall: kinesin-1's force-clamp law, used as it was measured, gives runs far too short.
# Andreasson and others (2015), doi 10.7554/eLife.07403. Start from calibrated_kinesin instead.
bead:
  radius: 220 nm                  # assumed, as is the linker
motors:
  kinesin:
    count: 1
    linker: cable
    rest_length: 35 nm
    stiffness: 0.3 pN/nm
    force_velocity: [[0 pN, 746 nm/s], [2 pN, 644 nm/s], [4 pN, 387 nm/s], [7 pN, 0 nm/s]]
    unbinding_rate: 1.11 /s
    detachment_force: 6.8 pN
    assisted: {unbinding_rate: 7.4 /s, detachment_force: 12.8 pN}
simulation:
  runs: 1000
  seed: 1
  time_step: auto
  settle_time: 0.05 s             # the load is on before the clock starts
sweep:
  load.force: [-4 pN, 0 pN, 2 pN, 4 pN]     # positive hinders
