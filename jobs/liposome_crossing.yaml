# Liposomes at a crossing, with and without motors that inhibit themselves, after Bensel and others.
# Biophys J (2025), doi 10.1016/j.bpj.2025.08.032, and PNAS (2024), doi 10.1073/pnas.2407330121.
# Only the radius, the number of motors and the right angle are theirs. ALL ELSE IS ASSUMED.
bead:
  radius: 175 nm
fluid:
  wall: false
track:
  shape: cylinder
  length: 1400 nm                 # a run stops where a motor walks off an end
crossings:
  overpass: {position: 300 nm, angle: 90 deg}
motors:
  kinesin:                        # the laws of calibrated_kinesin
    count: 10
    anchor_diffusion: 1 um^2/s
    capture: reach
    activation_rate: 1 /s
    linker: cable
    rest_length: 35 nm
    stiffness: 0.3 pN/nm
    velocity: 755 nm/s
    stall_force: 6 pN
    velocity_exponent: 1.8
    unbinding_rate: 0.72 /s
    detachment_force: 5.8 pN
    assisted:                     # rises only beyond the tensions that thermal motion gives
      force_unbinding: [[0 pN, 0.72 /s], [2.5 pN, 1.1 /s], [4 pN, 9 /s], [20 pN, 14 /s]]
simulation:
  runs: 200
  seed: 1
  time_step: auto
  max_time: 20 s
sweep:
  motors.kinesin.inactivation_rate: [0 /s, 2 /s]        # all motors are active, or a third
  crossings.overpass.height: [74 nm, 124 nm, 274 nm]    # 50, 100 and 250 nm above the main track
