# A 50 nm bead with 6 motors in a trap
bead: {radius: 50 nm}
track: {shape: cylinder}
motors:
  kinesin: {count: 6,
    linker: cable, rest_length: 45 nm, stiffness: 0.3 pN/nm, capture: reach, velocity: 800 nm/s,
    binding_rate: 20 /s, unbinding_rate: 4 /s}
trap: {stiffness: 0.02 pN/nm}
simulation: {runs: 4000, max_time: 0.4 s}
