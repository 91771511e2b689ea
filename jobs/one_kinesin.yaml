# A first job: one kinesin-1 carries a bead along a microtubule until it lets go, 1000 times.
bead:
  shape: sphere                 # or point: a cargo without size or drag, which is much faster
  radius: 250 nm
fluid:
  viscosity: 1 mPa s            # water
  temperature: 293 K
motors:
  kinesin:                      # a name of your choice; add other species of motor beside it
    preset: kinesin-1           # a measured motor; 'amdhpc motors' lists them
    count: 1                    # on the whole bead; of 20, only about two reach the track at a time
    # velocity: 600 nm/s        # a key that you give replaces the preset's value
load:
  force: 0 pN                   # positive opposes kinesin; with a load, set settle_time to 0.3 s
simulation:
  runs: 1000                    # raise it later, and only the new runs are computed
  seed: 1                       # the same seed gives the same results; remove it for a random one
  time_step: auto               # chosen to suit the job
  max_time: 300 s               # a run that lasts this long is cut short
  settle_time: 0 s              # time for the bead to take up a load before a run starts
observe:                        # what to record besides each run's length and duration
  bound_motors: true
  height: true
  trajectories: {runs: [0]}     # the path of the first run
# sweep:                        # simulate each of these values
#   motors.kinesin.count: [1, 10, 20]
# output: results.h5            # the result file; by default this file's name with .h5
