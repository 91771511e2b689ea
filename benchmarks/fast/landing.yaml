# A 10 nm cargo that lands and rebinds, at 10 mPa s
bead: {radius: 10 nm}
fluid: {viscosity: 10 mPa s}
motors:
  kinesin: {count: 2, rest_length: 45 nm, capture: reach, linker: cable, binding_rate: 60 /s,
    unbinding_rate: 12 /s}
trap: {vertical_stiffness: 0.02 pN/nm, height: 0 nm}
simulation: {runs: 36000, max_time: 0.08 s, start: free, start_height: 20 nm, rebinding_time: 20 ms}
