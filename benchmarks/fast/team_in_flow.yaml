# A 1 µm bead with 150 cables on a cylinder, under 0.5 pN and a flow
track: {shape: cylinder}
motors:
  kinesin: {count: 150, linker: cable}
load: {force: 0.5 pN}
fluid: {shear_rate: -5 /s}
simulation: {runs: 20000, max_time: 3 s}
