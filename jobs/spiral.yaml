# A cargo spirals round a suspended microtubule, as its motors step to the left.
# The parameters are illustrative.
bead:
  radius: 100 nm
fluid:
  viscosity: 30 mPa s             # allows longer time steps
  wall: false
track:
  shape: cylinder
  length: 8 um
motors:
  kinesin:
    count: 40
    linker: cable
    rest_length: 25 nm
    stiffness: 0.3 pN/nm
    capture: reach
    left_step_share: 0.1          # a head goes round in 13 protofilaments x 8 nm / 0.1 = 1.04 um
simulation:
  runs: 50
  seed: 1
  time_step: auto
observe:
  trajectories: {runs: [0, 1, 2]}
