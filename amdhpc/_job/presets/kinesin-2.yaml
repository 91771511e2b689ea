summary: KIF3A/B; 510 nm/s, runs of 0.4 um, lets go under a slight load
construct: the heterodimer KIF3A/B.
assay: one motor on a bead in an optical trap, taken from the laws that Ohashi 2019 give for it.
keys:
  direction:
    value: plus
    source: Ohashi 2019.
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
      Assumed to be that of kinesin-1. Gicking 2022 need 300 /s to match a tug of war with DDB.
  released_by:
    value: axial_force
    source: >-
      Assumed: the laws are for the force along the track, so they suit any cargo.
  force_unbinding:
    value:
      - [0 pN, 1.2 /s]
      - [0.5 pN, 2.35 /s]
      - [1 pN, 4.06 /s]
      - [2 pN, 5.77 /s]
      - [4 pN, 10.2 /s]
      - [6 pN, 13.6 /s]
    source: >-
      Velocity over run length in Ohashi 2019, whose runs are 380 nm exp(-F / 0.87 pN) up to 1 pN,
      and 182 nm exp(-1.7 nm F / kT) above. It is assumed to stay level beyond 6 pN.
      Its first row is unbinding_rate.
  unbinding_rate:
    value: 1.2 /s
    source: >-
      Calibrated: 511 nm/s over 380 nm in Ohashi 2019 is 1.35 /s, and a bead's thermal motion adds
      to it. Another value scales both tables.
  detachment_force:
    value: 1.7 pN
    source: Calibrated to the table at 2 to 4 pN. It acts only where Bell's law replaces the table.
  assisted:
    value:
      force_unbinding:
        - [0 pN, 1.2 /s]
        - [1.5 pN, 2 /s]
        - [3 pN, 67 /s]
        - [4 pN, 111 /s]
    source: >-
      15 /s exp(F / 2 pN) in Ohashi 2019, from 3 to 4 pN. It is assumed to stay level beyond, and to
      rise only above the forces from a bead's thermal motion.
  velocity:
    value: 511 nm/s
    source: The unloaded stepping rate of Ohashi 2019, times 8 nm.
  stall_force:
    value: 8.7 pN
    source: >-
      Calibrated to 459, 357 and 208 nm/s at 2, 4 and 6 pN in Ohashi 2019, so it is an
      extrapolation.
  velocity_exponent:
    value: 1.5
    source: Calibrated to the same velocities of Ohashi 2019.
  back_step_rate:
    value: 3 /s
    source: Assumed, as in the model of Gicking 2022.
  sites_per_step:
    value: 1
    source: Steps of 8 nm, as in the model of Gicking 2022.
  atp_km:
    value: 80 uM
    source: Assumed to be that of kinesin-1.
references:
  Gicking 2022: eLife 11, e82228, doi 10.7554/eLife.82228
  Ohashi 2019: >-
    the study's program, PaperCodes/tOhashi32WHJF.m of
    github.com/horheynm/MonteCarloMarkovChain_BidirectionalCargoTransport_
