# A 10 nm cargo at a crossing, at 10 mPa s
bead: {radius: 10 nm}
fluid: {viscosity: 10 mPa s}
track: {shape: cylinder}
crossings: {over: {position: 100 nm, height: 60 nm}}
motors:
  kinesin: {count: 2,
    linker: cable, rest_length: 45 nm, stiffness: 0.3 pN/nm, capture: reach, velocity: 800 nm/s,
    binding_rate: 20 /s, unbinding_rate: 4 /s}
simulation: {runs: 8000, max_time: 0.4 s}
