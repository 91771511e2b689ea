# The subjects' data, put together. A ModelData is one point's parameters, a RunData is one run,
# and a BatchData holds the vectors in whose lanes the runs advance. The lanes of a batch may belong
# to different points, if these take the same kind of step, track and cargo.

cdef enum Fault:
    NO_FAULT, DIVERGED, OVERCROWDED, OUT_OF_MEMORY


cdef struct Parameters:
    double radius, viscosity, thermal_energy, track_height, start_height
    bint wall, is_point, all_bound
    int first_species  # it gives the first bound motor; -1 for a free start
    uint32_t key[4]


cdef struct ModelData:
    Species* species
    int species_count
    bint fluid, switches  # some species has sliding anchors, or inactive motors
    Parameters p
    Pace pace
    Lattice lattice
    Surroundings around
    double skin_cosine
    const Cell* cells
    int cell_count
    double mobility_scale[<int>MOBILITY_FUNCTIONS]
    Observers observers
    Camera camera
    Axis axes[<int>HISTOGRAMS]
    Clock clock  # this and the next are a point cargo's
    RateCell* rate_cells  # by species, state and force


cdef struct Progress:  # holds no pointer, so that it can be saved as bytes; times are in quanta
    int64_t step, time, stride, origin
    double per_stride, mobility_share, slip_share, origin_y
    int32_t bound, cell
    Stage stage
    bint past_end
    double moment  # with long steps, binding and unbinding are done up to here
    int64_t deadline, last_chance  # the ends of the stage, and of the wait for a rebinding
    int64_t next_sample, next_look, next_window, next_frame, next_pace, next_shutter
    Team teams[MAX_SPECIES]
    Dice dice
    Twister noise
    float kicks[DEGREES_OF_FREEDOM * BLOCK]
    float bead[BEAD_FIELDS]  # one lane of a Bead, while the run is in no batch
    float trail[TRAIL_FIELDS]  # likewise
    int32_t motor_count
    bint traced, is_filmed
    Film film
    uint64_t roadblock_key
    int64_t start
    Mark window, interval
    Record record, at_release
    int64_t taped_at_release[TAPES]
    Cargo cargo  # a point, in place of the bead, its times and its record


cdef struct RunData:
    const ModelData* model
    Effort* effort
    Motor* motors
    Bond* bonds  # as many as motors, so no binding is ever dropped
    Head* heads  # a point cargo's bonds
    int32_t* near
    Slide* slides
    Activity* activities
    int lane
    Fault fault
    int64_t step_at_tick_zero
    Progress now
    int64_t* counts
    int64_t* counts_at_release
    Tape tapes[TAPES]


cdef struct BatchData:
    Bead bead
    Frame frame
    SurroundingLanes around
    vfloat skin_cosine, towed_turn
    MobilityLanes mobility
    vfloat kicks[BLOCK][DEGREES_OF_FREEDOM]
    vword due, walking_due  # the low bits of the tick of each lane's next event
    int64_t tick
    unsigned live, finished, forces
    int species_count, track_count
    bint long_steps, cylinder, fluid, has_camera
    bint plain  # the live lanes need no force or law beyond the paper's
    bint solo  # the only run is in lane 0, and its motors are spread over the lanes
    bint stale  # a motor or the origin has moved since the forces were summed
    bint towed  # some lane has yet to make its towed_turn
    Bundle* bundles
    RunData* runs[LANES]
    float* kick_sources[LANES]
    float deviations[LANES]
    float no_kicks[DEGREES_OF_FREEDOM * BLOCK]
    ContactLanes contact
    Trail trail
