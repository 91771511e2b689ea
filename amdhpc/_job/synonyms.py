"""What people call the things that a job has keys for. These words are hinted at, never accepted."""

from typing import NamedTuple


class Meaning(NamedTuple):
    key: str  # without the name of a species or a crossing
    words: str
    remark: str = ""  # where a value cannot be carried over as it is


MEANINGS = [
    Meaning("bead", "cargo sphere vesicle particle liposome droplet organelle microsphere"),
    Meaning("bead.shape", "type kind model geometry cargo_type cargo_shape"),
    Meaning("bead.shape", "point point_like point_cargo gillespie", "write shape: point"),
    Meaning("bead.radius", "r size bead_size cargo_radius cargo_size"),
    Meaning("bead.radius", "d diameter bead_diameter cargo_diameter", "give half the diameter"),
    Meaning("bead.density", "rho"),
    Meaning("bead.density", "mass weight gravity buoyancy", "the weight follows from it"),
    Meaning("fluid", "medium buffer solvent solution water cytoplasm environment"),
    Meaning("fluid.viscosity", "eta mu dynamic_viscosity"),
    Meaning("fluid.viscosity", "drag friction gamma drag_coefficient", "the drag follows from it"),
    Meaning("fluid.temperature", "t temp"),
    Meaning("fluid.temperature", "kt kbt k_b_t thermal_energy", "kT follows from it"),
    Meaning("fluid.shear_rate", "shear flow flow_rate velocity speed", "the flow's speed over the height"),
    Meaning("fluid.atp", "atp_concentration atp_conc"),
    Meaning("track", "microtubule mt filament actin axoneme lattice"),
    Meaning("track.shape", "geometry"),
    Meaning("track.site_spacing", "spacing period lattice_spacing lattice_constant step_size"),
    Meaning("track.radius", "diameter", "give half the diameter"),
    Meaning("track.protofilaments", "lanes n_protofilaments num_protofilaments"),
    Meaning("track.site_exclusion", "exclusion steric_exclusion"),
    Meaning("track.roadblocks", "obstacles obstacle_density roadblock_density tau maps"),
    Meaning("track.length", "microtubule_length mt_length filament_length"),
    Meaning("crossings", "intersections intersection junctions"),
    Meaning("crossings.position", "x distance"),
    Meaning("contact.screening_length", "debye_length"),
    Meaning("motors", "species proteins motor_proteins"),
    Meaning("motors", "kinesin dynein myosin", "write each kind of motor under it"),
    Meaning("motors.count", "n number num n_motors num_motors number_of_motors motor_count motor_number"),
    Meaning("motors.count", "copies copy_number n_tot n_total"),
    Meaning("motors.count", "density motor_density concentration coverage", "those on the whole bead"),
    Meaning("motors.count_distribution", "distribution poisson"),
    Meaning("motors.anchors", "positions position attachment_points"),
    Meaning("motors.anchor_diffusion", "d diffusion diffusion_coefficient diffusivity"),
    Meaning("motors.anchor_diffusion", "diffusion_constant"),
    Meaning("motors.direction", "polarity directionality"),
    Meaning("motors.linker", "tether stalk linker_type linkage"),
    Meaning("motors.rest_length", "length l0 l_0 motor_length linker_length tether_length stalk_length"),
    Meaning("motors.stiffness", "k kappa spring_constant linker_stiffness motor_stiffness rigidity"),
    Meaning("motors.persistence_length", "lp l_p"),
    Meaning("motors.contour_length", "lc l_c"),
    Meaning("motors.capture_radius", "binding_range binding_radius binding_distance capture_distance"),
    Meaning("motors.binding_rate", "k_on on_rate attachment_rate association_rate attach_rate k_bind"),
    Meaning("motors.binding_rate", "rebinding_rate reattachment_rate k_attach pi pi_0 pi_ad"),
    Meaning("motors.inactivation_rate", "deactivation_rate"),
    Meaning("motors.unbinding_rate", "k_off k_off_0 off_rate detachment_rate dissociation_rate"),
    Meaning("motors.unbinding_rate", "release_rate escape_rate detach_rate k_detach epsilon epsilon_0"),
    Meaning(
        "motors.unbinding_rate",
        "run_length mean_run_length processivity walking_distance",
        "without load, one motor walks velocity / unbinding_rate on average",
    ),
    Meaning(
        "motors.unbinding_rate",
        "run_time dwell_time lifetime residence_time attachment_time unbinding_time",
        "without load, one motor stays bound for 1 / unbinding_rate on average",
    ),
    Meaning("motors.detachment_force", "f_d f_detach unbinding_force critical_force rupture_force"),
    Meaning("motors.detachment_force", "bell_distance bond_length x_b delta", "kT divided by that distance"),
    Meaning("motors.velocity", "speed v v_0 v_max max_speed max_velocity unloaded_speed"),
    Meaning("motors.velocity", "unloaded_velocity forward_velocity motor_speed motor_velocity"),
    Meaning("motors.velocity", "step_rate stepping_rate k_step k_cat", "that rate times the step size"),
    Meaning("motors.atp_km", "k_m km_atp k_atp michaelis_constant"),
    Meaning("motors.stall_force", "f_s f_stall f_max stall stalling_force max_force stall_load"),
    Meaning("motors.velocity_exponent", "w exponent"),
    Meaning("motors.backward_velocity", "v_b backward_speed back_speed backstep_velocity"),
    Meaning("motors.back_step_rate", "backward_rate backward_step_rate back_stepping_rate back_steps"),
    Meaning("motors.back_step_rate", "k_back k_backward k_b reverse_rate"),
    Meaning("motors.pause_rate", "k_pause pausing_rate pause_frequency pauses pausing"),
    Meaning("motors.resume_rate", "k_resume unpause_rate restart_rate pause_exit_rate"),
    Meaning("motors.resume_rate", "pause_time pause_duration pause_lifetime", "one over that time"),
    Meaning(
        "motors.sites_per_step",
        "step step_size step_length stride",
        "a step is that many times track.site_spacing",
    ),
    Meaning("load", "external_load force_clamp clamp"),
    Meaning("load.force", "f load external_force load_force hindering_force horizontal_force f_x"),
    Meaning("load.force", "magnitude direction assisting_force", "a negative one assists"),
    Meaning("load.vertical_force", "f_z"),
    Meaning("trap", "optical_trap tweezers optical_tweezers laser"),
    Meaning("trap.stiffness", "k kappa k_trap spring_constant strength"),
    Meaning("trap.position", "x center centre offset"),
    Meaning("simulation", "sim run settings options numerics solver"),
    Meaning("simulation.runs", "n n_runs num_runs number_of_runs repeats repetitions replicates"),
    Meaning("simulation.runs", "replicas trials samples n_samples realizations realisations n_beads"),
    Meaning("simulation.target_error", "error tolerance precision relative_error"),
    Meaning("simulation.seed", "random_seed rng_seed random_state"),
    Meaning("simulation.time_step", "dt delta_t step step_size"),
    Meaning("simulation.max_time", "duration time t_max t_end end_time stop_time total_time"),
    Meaning("simulation.max_time", "run_time sim_time simulation_time max_duration length"),
    Meaning("simulation.max_time", "steps n_steps num_steps max_steps iterations", "steps times time_step"),
    Meaning("simulation.settle_time", "equilibration equilibration_time burn_in warm_up"),
    Meaning("simulation.start", "initial_state initial_condition"),
    Meaning("simulation.start", "all_bound start_bound initially_bound", "write start: all_bound"),
    Meaning("observe", "observables observations measure measurements record outputs"),
    Meaning("observe.bound_motors", "bound n_bound engaged_motors attached_motors number_bound"),
    Meaning("observe.motors_in_range", "in_range available_motors"),
    Meaning("observe.height", "z gap"),
    Meaning("observe.angle", "mean_angle linker_angle"),
    Meaning("observe.escape_rate", "unbinding_rate off_rate k_off detachment_rate"),
    Meaning("observe.velocity", "speed speeds velocities v"),
    Meaning("observe.load_share", "load_sharing motor_force motor_forces force_per_motor"),
    Meaning("observe.head_velocity", "motor_velocity motor_speed"),
    Meaning("observe.trajectories", "trajectory position positions x trace traces tracks path"),
    Meaning("observe.trajectories", "kymograph movie frames time_series"),
    Meaning("observe.trajectories.interval", "dt time_step every frame_time frame_interval"),
    Meaning("observe.trajectories.interval", "fps frame_rate sampling_rate", "one over that rate"),
    Meaning("observe.trajectories.duration", "max_time time length"),
    Meaning("observe.camera", "microscope video film imaging tirf"),
    Meaning("observe.camera.interval", "dt every frame_time frame_interval"),
    Meaning("observe.camera.interval", "fps frame_rate sampling_rate", "one over that rate"),
    Meaning("observe.camera.exposure", "exposure_time shutter blur integration_time"),
    Meaning("observe.camera.noise", "sigma precision localization_error localisation_error"),
    Meaning("observe.camera.duration", "max_time time length"),
    *(
        Meaning(f"observe.{name}.{key}", words)
        for name in ("height", "escape_rate", "velocity", "load_share")
        for key, words in (("from", "min start"), ("to", "max stop end"), ("bins", "n_bins"))
    ),
    Meaning("output", "out file filename output_file outfile"),
    Meaning("sweep", "scan vary grid parameter_sweep"),
]  # fmt: skip
#: What belongs on the command line.
OPTIONS = {"--ranks": "ranks cores cpus threads processes", "--time-limit": "time_limit wall_time"}


class Recorded(NamedTuple):
    """Columns of /runs, which people look for under `observe`."""

    columns: tuple[str, ...]
    words: str
    needs: str = ""


RECORDED = [
    Recorded(("run_length",), "run_lengths distance displacement processivity walking_distance"),
    Recorded(("duration",), "durations time run_time run_duration lifetime dwell_time attachment_time"),
    Recorded(("censored",), ""),
    Recorded(("mean_bound",), ""),
    Recorded(("max_bound",), ""),
    Recorded(("mean_in_range",), ""),
    Recorded(("mean_height",), ""),
    Recorded(
        ("max_trap_force", "final_trap_force"),
        "stall stall_force force forces trap trap_force max_force detachment_force rupture_force",
        "trap.stiffness",
    ),
    Recorded(("landing_time",), "landing landing_rate binding_time", "simulation.start: free"),
    Recorded(("rebindings",), "rebinding reattachments", "simulation.rebinding_time"),
    Recorded(("final_track",), "switching track_switching", "crossings"),
]  # fmt: skip
