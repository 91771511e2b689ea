# One kinesin-1, -2 or -3 against one dynein complex (DDB), after Gicking and others (2022).
# eLife 11, e82228. The values are those of their Table 1.
bead:
  shape: point
track:
  site_exclusion: false
motors:
  kinesin:
    count: 1
    stiffness: 0.2 pN/nm
    back_step_rate: 3 /s
    # The speed keeps falling past stall, until only the back steps are left: 3 /s of 8 nm.
    force_velocity: {formula: "max(v0 * min(1 - F / 6, 1), -3 * 8)", v0: 586}
  ddb:
    count: 1
    direction: minus
    stiffness: 0.2 pN/nm
    back_step_rate: 5 /s
    # Their table prints 360 nm/s, but its 60 steps forward and 5 back in a second make 440.
    force_velocity: {formula: "max(v0 * min(1 - F / 3.6, 1), -5 * 8)", v0: 440}
    force_unbinding: {formula: "0.1"}
    binding_rate: 5 /s
simulation:
  runs: 1000
  seed: 1
  start: all_bound
  max_time: 50 s
observe:
  velocity: {window: 1 s, from: -602 nm/s, to: 1002 nm/s, bins: 401}
  camera: {interval: 286 ms}    # they give neither an exposure nor a noise
sweep:
  - motors.kinesin.force_velocity.v0: 586      # kinesin-1
    motors.kinesin.unbinding_rate: 0.96 /s
    motors.kinesin.detachment_force: 6.8 pN
    motors.kinesin.binding_rate: [100 /s, 5 /s]
  - motors.kinesin.force_velocity.v0: 307      # kinesin-2
    motors.kinesin.unbinding_rate: 0.76 /s
    motors.kinesin.detachment_force: 3 pN
    motors.kinesin.binding_rate: [300 /s, 5 /s]
  - motors.kinesin.force_velocity.v0: 910      # kinesin-3
    motors.kinesin.unbinding_rate: 0.16 /s
    motors.kinesin.detachment_force: 1.3 pN
    motors.kinesin.binding_rate: [990 /s, 5 /s]
