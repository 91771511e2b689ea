# A crossing of two suspended microtubules: pass, switch or fall off, by its height and angle.
# The parameters are illustrative.
bead:
  radius: 150 nm
fluid:
  viscosity: 30 mPa s             # allows longer time steps
  wall: false
track:
  shape: cylinder
  length: 2 um                    # a run stops where a motor walks off an end
crossings:
  overpass: {position: 400 nm}
motors:
  kinesin:
    count: 20
    linker: cable
    capture: reach
simulation:
  runs: 200
  seed: 1
  time_step: auto
  max_time: 20 s
observe:
  trajectories: {runs: [0, 1, 2, 3, 4, 5, 6, 7], interval: 10 ms}
sweep:
  crossings.overpass.angle: [45 deg, 90 deg, 135 deg]
  crossings.overpass.height: [50 nm, 125 nm, 200 nm, 300 nm, 400 nm, 500 nm]    # the main track's is 24 nm
