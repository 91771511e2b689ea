# The same three kinesins under load on a point, a vesicle (radius 25 nm) and a bead (250 nm).
fluid:
  viscosity: 10 mPa s             # allows longer time steps; the bead's drag is still only 0.1 pN
track:
  site_exclusion: false
motors:
  kinesin:
    count: 3
    linker: cable
    rest_length: 60 nm
    stiffness: 0.3 pN/nm
    capture: reach
    velocity: 800 nm/s
simulation:
  runs: 500
  seed: 1
  time_step: auto
  settle_time: 0.3 s
sweep:
  - bead.shape: point
    load.force: &loads [0 pN, 1 pN, 2 pN, 3 pN, 4 pN]
  - bead.radius: 25 nm
    motors.kinesin.anchor_diffusion: 1 um^2/s
    load.force: *loads
  - bead.radius: 250 nm
    load.force: *loads
