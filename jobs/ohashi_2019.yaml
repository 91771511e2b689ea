# One kinesin-1 or -2 against one dynein or DDB, after Ohashi and others (2019).
# Traffic, PMC6420372. The laws and values are those of their program.
bead:
  shape: point
fluid:
  temperature: 298 K              # their kT of 4.114 pN nm
track:
  site_exclusion: false
motors:
  dynein:
    count: 1
    direction: minus
    stiffness: 0.065 pN/nm
    binding_rate: 5 /s
    unbinding_rate: 1 /s
    # The speed keeps falling past stall, until only the back steps are left.
    force_velocity: {formula: "v0 * max(min(1 - F / Fs, 1), -1 / 3)", v0: 513, Fs: 4.3}
  kinesin_1:
    count: 0
    stiffness: 0.3 pN/nm
    binding_rate: 5 /s
    # Forward steps have a fast stage that a load slows. Back steps grow with the load.
    force_velocity:
      formula: 8 * (1 / (1 / 99 + exp(3.6 * max(F, 0) / kT) / 2753) - 0.3389 * max(F, 0))
    # The rate of unbinding is the speed divided by the run length.
    force_unbinding:
      formula: >-
        8 * abs(1 / (1 / 99 + exp(3.6 * F / kT) / 2753) - 0.3389 * F)
        / (1203 * exp(-2.3 * F / kT))
    assisted:
      force_unbinding: {formula: 8 / (1 / 99 + 1 / 2753) / (87 * exp(-0.27 * F / kT))}
  kinesin_2:
    count: 0
    stiffness: 0.3 pN/nm
    binding_rate: 5 /s
    force_velocity:
      formula: 8 * (1 / (1 / 66.76 + exp(2.25 * max(F, 0) / kT) / 1469) - 0.7127 * max(F, 0))
    force_unbinding:
      formula: >-
        8 * abs(1 / (1 / 66.76 + exp(2.25 * F / kT) / 1469) - 0.7127 * F)
        / (380 * exp(-F / 0.86754) if F < 1 else 182 * exp(-1.7 * F / kT))
    assisted:
      force_unbinding: {formula: 15 * exp(F / 2)}
simulation:
  runs: 10000
  seed: 1
  start: all_bound
  max_time: 5 s                   # as theirs
sweep:
  - &dynein
    motors.kinesin_1.count: 1
    motors.kinesin_2.count: 0
    motors.dynein.force_velocity.v0: 212
    motors.dynein.force_velocity.Fs: 1.25
    motors.dynein.back_step_rate: 8.833 /s     # a quarter of the forward rate
    motors.dynein.detachment_force: 0.87 pN
  - &ddb
    <<: *dynein
    motors.dynein.force_velocity.v0: 513
    motors.dynein.force_velocity.Fs: 4.3
    motors.dynein.back_step_rate: 21.375 /s
    motors.dynein.detachment_force: [3 pN, 30 pN]     # their default, and a dynein that holds on
  - {<<: *dynein, motors.kinesin_1.count: 0, motors.kinesin_2.count: 1}
  - {<<: *ddb, motors.kinesin_1.count: 0, motors.kinesin_2.count: 1}
