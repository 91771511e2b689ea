# How results move when the time step is quartered.
simulation:
  runs: 10000
  seed: 14
  max_time: 20 s
sweep:
  - motors.kinesin.count: 1
    simulation.settle_time: 0.3 s
    load.force: [0 pN, 2 pN]
    simulation.time_step: &steps [1e-5 s, 2.5e-6 s]
  - motors.kinesin.count: 100
    motors.kinesin.linker: [spring, cable]
    simulation.time_step: *steps
