# A 50 nm bead with laws from formulas, and pauses
bead: {radius: 50 nm}
track: {shape: cylinder}
motors:
  kinesin:
    count: 4
    capture: reach
    rest_length: 45 nm
    linker: table
    force_extension: {formula: 0.1 * x + 0.002 * x**2 if x > 0 else 0}
    force_velocity: {formula: 900 / (1 + exp(F - 3))}
    force_unbinding: {formula: 4 * exp(F / 4) if F < 3 else 10 + F}
    binding_rate: 20 /s
    pause_rate: 4 /s
    resume_rate: 10 /s
simulation: {runs: 16000, max_time: 0.4 s}
