# Figs. 4 and 5: one motor's velocity and run length against load.
motors:
  kinesin: {count: 1}
simulation:
  runs: 10000
  seed: 4
  time_step: auto
  settle_time: 2 s
observe: [head_velocity, angle]
sweep:
  - fluid.viscosity: [1 mPa s, 10 mPa s, 100 mPa s]
    load.force: {from: 0 pN, to: 6 pN, step: 1 pN}
  - motors.kinesin.slowed_by: total_force
    load.force: {from: 0 pN, to: 4 pN, step: 0.5 pN}
