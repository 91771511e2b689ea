# Tug of war: two kinesins against up to ten dyneins, beside the mean-field theory.
# The motors' laws are those of Müller, Klumpp and Lipowsky (2008). Their theory has no geometry:
# ours is a cargo so small that every motor can reach the track.
bead:
  radius: 40 nm
fluid:
  viscosity: 30 mPa s             # allows longer time steps; the drag is still only 0.03 pN
track:
  site_exclusion: false           # or the teams meet head on, and jam
motors:
  kinesin:
    count: 2
    linker: cable
    capture: reach
    velocity: 1000 nm/s
    backward_velocity: 6 nm/s
    stall_force: 6 pN
    detachment_force: 3 pN
    unbinding_rate: 1 /s
    binding_rate: 5 /s
  dynein:
    direction: minus
    linker: cable
    capture: reach
    velocity: 650 nm/s
    backward_velocity: 72 nm/s
    stall_force: 1.1 pN
    detachment_force: 0.75 pN
    unbinding_rate: 0.27 /s
    binding_rate: 1.6 /s
simulation:
  runs: 100
  seed: 1
  time_step: auto
  max_time: 300 s
observe:
  bound_motors: true              # by species too
  trajectories: {runs: [0, 1, 2], interval: 20 ms}
sweep:
  motors.dynein.count: [0, 2, 4, 6, 8, 10]
