# A 10 nm cargo whose one motor often rebinds, at 10 mPa s
bead: {radius: 10 nm}
fluid: {viscosity: 10 mPa s}
motors:
  kinesin: {count: 1, rest_length: 45 nm, capture: reach, linker: cable, binding_rate: 150 /s,
    unbinding_rate: 25 /s}
simulation: {runs: 100000, max_time: 0.2 s, rebinding_time: 1 ms}
