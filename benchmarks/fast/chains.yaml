# A 1 µm bead with 150 worm-like chains, catch bonds and back steps
motors:
  kinesin: {count: 150, linker: worm_like_chain, rest_length: 40 nm, contour_length: 100 nm,
    persistence_length: 4 nm, capture: reach, stall_force: 2 pN, back_step_rate: 10 /s,
    unbinding_rate: 1 /s, catch_rate: 0.5 /s, catch_force: 4 pN,
    detachment_force: 6 pN}
simulation: {runs: 20000, max_time: 1.5 s}
