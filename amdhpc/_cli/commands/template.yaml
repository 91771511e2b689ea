# An amdhpc job. Every key is optional; the physical values here are the defaults, those of the paper.
# Check it with 'amdhpc check FILE', and run it with 'amdhpc FILE --ranks 4'.
# 'amdhpc new --example' lists other jobs to start from.
bead:
  shape: sphere                 # or point: no size, drag or time step, and all motors in range
  radius: 1 um
fluid:
  viscosity: 1 mPa s
  temperature: 293 K
track:
  shape: line                   # or cylinder, a microtubule with 13 lanes
  height: 24 nm
  site_spacing: 8 nm
motors:
  kinesin:                      # any name; add more species beside it
    count: 100                  # on the whole bead
    # preset: kinesin-1         # a measured motor, in place of the keys below; see 'amdhpc motors'
    linker: spring              # or cable, worm_like_chain, table
    rest_length: 80 nm
    stiffness: 0.1 pN/nm
    binding_rate: 5 /s
    unbinding_rate: 1 /s
    detachment_force: 3 pN
    velocity: 1 um/s
    stall_force: 6 pN
load:
  force: 0 pN                   # positive opposes the motors; a load also wants a settle_time
simulation:
  runs: 500                     # per point; raise it later, and only the new runs are computed
  seed: 1                       # remove it to draw a fresh one
  time_step: auto               # long steps that suit the job; fast is quicker still; the paper takes 1e-5 s
  max_time: 2e4 s               # a run that lasts this long is censored
  settle_time: 0 s
observe:                        # 'observe: all' records everything
  bound_motors: true
  height: true
  trajectories: {runs: [0]}
# sweep:                        # every combination is a point
#   motors.kinesin.count: [50, 100, 150]
#   motors.kinesin.linker: [spring, cable]
# output: results.h5            # default: this file's name with .h5
