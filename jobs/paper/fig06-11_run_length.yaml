# Figs. 6 to 11 and Table II: run length, motors in range and escape rates against motor count.
# The paper's text does not give its counts; these take the mean run length from 1 to about 30 um.
simulation:
  runs: 10000
  seed: 6
  time_step: fast
observe:
  bound_motors: true
  height: true
  escape_rate: true
  motors_in_range:
    runs: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19]
sweep:
  - motors.kinesin.rest_length: 50 nm
    motors.kinesin.linker: [spring, cable]
    motors.kinesin.count: [100, 200, 300, 400]
  - motors.kinesin.rest_length: 65 nm
    motors.kinesin.linker: [spring, cable]
    motors.kinesin.count: [100, 150, 200, 250]
  - motors.kinesin.rest_length: 80 nm
    motors.kinesin.linker: [spring, cable]
    motors.kinesin.count: [50, 100, 150, 200]
