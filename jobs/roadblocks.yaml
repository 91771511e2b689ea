# Roadblocks: a motor that keeps to its protofilament, and one that steps round them.
# The parameters are illustrative.
bead:
  radius: 250 nm
fluid:
  viscosity: 10 mPa s             # allows longer time steps; the drag is still under 0.2 pN
track:
  shape: cylinder
motors:
  kinesin:
    count: 1
    linker: cable
simulation:
  runs: 1000
  seed: 1
  time_step: auto
sweep:
  - motors.kinesin.left_step_share: 0
    motors.kinesin.right_step_share: 0
    track.roadblocks: &blocked [0 %, 1 %, 2 %, 5 %, 10 %]
  - motors.kinesin.left_step_share: 0.1
    motors.kinesin.right_step_share: 0.1
    track.roadblocks: *blocked
