# One, two and three motors side by side: a larger team carries the bead farther.
# 'make run' runs this job, which takes a few seconds.
simulation:
  runs: 300
  seed: 1
  time_step: auto
observe: all
sweep:                            # the motors sit together, 20 nm apart
  - {motors.kinesin.count: 1}
  - {motors.kinesin.count: 2, motors.kinesin.cluster_size: 2}
  - {motors.kinesin.count: 3, motors.kinesin.cluster_size: 3}
