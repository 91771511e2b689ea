# The bead of Korn and others (2009), whose values are the defaults: 10^4 runs with 100 kinesins.
#   mpirun -n 2 python -m amdhpc jobs/run_length.yaml
motors:
  kinesin:
    count: 100
    linker: spring
    rest_length: 80 nm
simulation:
  runs: 10000
  seed: 1
  time_step: auto
