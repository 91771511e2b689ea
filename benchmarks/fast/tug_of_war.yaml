# A tug of war on a 50 nm bead
bead: {radius: 50 nm}
track: {shape: cylinder}
motors:
  kinesin: {count: 3,
    linker: cable, rest_length: 45 nm, stiffness: 0.3 pN/nm, capture: reach, velocity: 800 nm/s,
    binding_rate: 20 /s, unbinding_rate: 4 /s}
  dynein: {count: 3, direction: minus, stall_force: 1.5 pN, backward_velocity: 50 nm/s,
    linker: cable, rest_length: 45 nm, stiffness: 0.3 pN/nm, capture: reach, velocity: 800 nm/s,
    binding_rate: 20 /s, unbinding_rate: 4 /s}
simulation: {runs: 24000, max_time: 0.4 s}
