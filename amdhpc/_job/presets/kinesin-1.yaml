summary: Drosophila kinesin heavy chain; 750 nm/s, runs of 0.9 um, stalls at 6 pN
construct: truncated Drosophila kinesin heavy chain, wild type (DmK-WT).
assay: one motor on a bead in an optical force clamp, at 2 mM ATP (Andreasson 2015).
keys:
  direction:
    value: plus
    source: Andreasson 2015.
  linker:
    value: cable
    source: Assumed.
  rest_length:
    value: 35 nm
    source: Assumed.
  stiffness:
    value: 0.2 pN/nm
    source: Assumed, as in the model of Gicking 2022.
  capture:
    value: reach
    source: Assumed, as a cable is slack within its length.
  binding_rate:
    value: 5 /s
    source: >-
      Measured with pairs of motors, as cited by Gicking 2022. They need 100 /s to match a tug of
      war with DDB.
  released_by:
    value: axial_force
    source: >-
      Assumed: the laws are for the force along the track, so they suit any cargo.
  force_unbinding:
    value:
      - [0 pN, 0.76 /s]
      - [2 pN, 1.25 /s]
      - [4 pN, 2.45 /s]
      - [6 pN, 2.7 /s]
      - [10 pN, 4.8 /s]
      - [15 pN, 10 /s]
      - [20 pN, 21 /s]
      - [25 pN, 44 /s]
    source: >-
      Calibrated to runs of 942, 501 and 155 nm at 0, 2 and 4 pN, read off Figure 3 of Andreasson
      2015. From 6 pN on it is their fit in Figure 6, 1.11 /s exp(F / 6.8 pN).
  unbinding_rate:
    value: 0.76 /s
    source: Calibrated to the same runs, as the first row of both tables. Another value scales them.
  detachment_force:
    value: 3.5 pN
    source: Calibrated to the table up to 4 pN. It acts only where Bell's law replaces the table.
  assisted:
    value:
      force_unbinding:
        - [0 pN, 0.76 /s]
        - [1 pN, 1 /s]
        - [2 pN, 8.7 /s]
        - [10 pN, 16 /s]
        - [20 pN, 35 /s]
    source: >-
      7.4 /s exp(F / 12.8 pN) from 2 to 20 pN, Figure 6 of Andreasson 2015. The rise below 2 pN is
      assumed, and starts at 1 pN, above most of the forces from a bead's thermal motion.
  velocity:
    value: 746 nm/s
    source: Read off Figure 5 of Andreasson 2015.
  stall_force:
    value: 6 pN
    source: >-
      Calibrated to 644 and 387 nm/s at 2 and 4 pN in Figure 5 of Andreasson 2015, so it is an
      extrapolation.
  velocity_exponent:
    value: 1.8
    source: Calibrated to the same two velocities of Andreasson 2015.
  back_step_rate:
    value: 3 /s
    source: Assumed, as in the model of Gicking 2022.
  sites_per_step:
    value: 1
    source: Steps of 8 nm, as in the model of Gicking 2022.
  atp_km:
    value: 80 uM
    source: (105 /s + 55 /s) / (2 /uM/s), the unloaded rates of Materassi 2013.
references:
  Andreasson 2015: eLife 4, e07403, doi 10.7554/eLife.07403
  Gicking 2022: eLife 11, e82228, doi 10.7554/eLife.82228
  Materassi 2013: >-
    BMC Biophysics 6, as in the program Code/motor.py of
    github.com/SalapakaLab-SIMBioSys/Motor-Toolbox
