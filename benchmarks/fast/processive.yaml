# A 50 nm bead with 4 springs that make 100 steps each, on a line
bead: {radius: 50 nm}
motors:
  kinesin: {count: 4, rest_length: 45 nm, velocity: 3200 nm/s, binding_rate: 20 /s, unbinding_rate: 4 /s}
simulation: {runs: 12000, max_time: 0.4 s}
