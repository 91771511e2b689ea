# The paper's bead with 200 springs
motors:
  kinesin: {count: 200}
simulation: {runs: 60000, max_time: 20 s}
