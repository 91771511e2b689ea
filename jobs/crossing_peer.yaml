# The crossing on which amdhpc is compared with Motor-Cargo-Simulator.
bead:
  radius: 150 nm
fluid:
  viscosity: 100 mPa s            # allows both programs longer time steps
  temperature: 300 K
  wall: false
track:
  shape: cylinder
  length: 1604 nm                 # a run stops where a motor walks off an end
  site_exclusion: false
crossings:
  overpass: {position: 350 nm, angle: 90 deg, height: 124 nm}   # 100 nm above the main track
motors:
  kinesin:
    count: 10
    linker: cable
    rest_length: 80 nm
    stiffness: 0.32 pN/nm
    capture: reach
    binding_rate: 5 /s
    velocity: 1000 nm/s
    stall_force: 6.1 pN
    velocity_exponent: 1.8
    slowed_by: total_force
    unbinding_rate: 0.8 /s
    detachment_force: 4.1 pN
    assisted: {unbinding_rate: 7.4 /s, detachment_force: 12.5 pN}
simulation:
  runs: 4000
  seed: 1
  time_step: auto
  max_time: 20 s
