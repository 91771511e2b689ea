# One, two and three kinesins pull against an optical trap, whose force is recorded at 1 kHz.
# See the pulls and stalls with: amdhpc stalls trap_teams.h5 -o stalls.png
bead:
  shape: point
motors:
  kinesin:
    preset: kinesin-1
trap:
  stiffness: 0.05 pN/nm
simulation:
  runs: 500
  seed: 1
  max_time: 60 s
observe:
  camera: {interval: 1 ms, noise: 6 nm}   # 0.3 pN, in place of a bead's thermal motion
sweep:
  motors.kinesin.count: [1, 2, 3]
