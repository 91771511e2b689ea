# A 50 nm vesicle under 2 pN
bead: {radius: 50 nm}
track: {shape: cylinder}
motors:
  kinesin: {count: 3, anchor_diffusion: 1 um^2/s,
    linker: cable, rest_length: 45 nm, stiffness: 0.3 pN/nm, capture: reach, velocity: 800 nm/s,
    binding_rate: 20 /s, unbinding_rate: 4 /s}
load: {force: 2 pN}
simulation: {runs: 40000, max_time: 0.4 s}
