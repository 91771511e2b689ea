# What is sampled and counted. No choice of observers changes a trajectory: samples are taken in any
# case, and all else only reads the state. Histograms count in integers, so the order in which runs
# are merged cannot matter.

cdef double VELOCITY_SUM_SCALE = 1000  # sums of velocities are integers in pm/s


cdef enum Histogram:
    BOUND_MOTORS, BOUND_BY_SPECIES, MOTORS_IN_RANGE, HEIGHT, ESCAPE_RATE
    VELOCITY, VELOCITY_BY_BOUND, INTERVAL_VELOCITY, LOAD_SHARE
    HISTOGRAMS


cdef struct Axis:  # a row holds: below, `bins` bins, above, and a sum
    int offset, rows, bins
    bint logarithmic
    double start, bins_per_unit


cdef struct Observers:  # times are in quanta
    int cells
    bint angle
    int64_t window, between_frames, traced
    bint closing_frame  # there is one at the very end of the traced time


cdef struct Mark:  # the start of a stretch over which a velocity is taken
    int64_t time
    double x


HISTOGRAM_INDEX = {
    "bound_motors": BOUND_MOTORS,
    "bound_by_species": BOUND_BY_SPECIES,
    "motors_in_range": MOTORS_IN_RANGE,
    "height": HEIGHT,
    "escape_rate": ESCAPE_RATE,
    "velocity": VELOCITY,
    "velocity_by_bound": VELOCITY_BY_BOUND,
    "interval_velocity": INTERVAL_VELOCITY,
    "load_share": LOAD_SHARE,
}


cdef inline bint observes(const RunData* run, Histogram which) noexcept nogil:
    return run.model.axes[<int>which].rows > 0


cdef int64_t* tally(RunData* run, Histogram which, int row, double value, int64_t weight) noexcept nogil:
    """Count `value`, and return the row's cell for a sum. The last row takes all later ones."""
    cdef const Axis* axis = &run.model.axes[<int>which]
    cdef int64_t* cells = run.counts + axis.offset + min(row, axis.rows - 1) * (axis.bins + 3)
    if axis.logarithmic:
        value = logarithm(value) if value > 0 else -INFINITY
    cdef double position = (value - axis.start) * axis.bins_per_unit
    if position < 0:
        cells[0] += weight
    elif position < axis.bins:
        cells[1 + <int>position] += weight
    else:
        cells[1 + axis.bins] += weight
    return &cells[2 + axis.bins]


cdef void tally_velocity(RunData* run, Histogram which, int row, double velocity) noexcept nogil:
    cdef int64_t* total = tally(run, which, row, velocity, 1)
    total[0] += llrint(velocity * VELOCITY_SUM_SCALE)


cdef void tally_bound(RunData* run, int64_t time) noexcept nogil:
    cdef int s
    if observes(run, BOUND_MOTORS):
        tally(run, BOUND_MOTORS, 0, run.now.bound, time)
    for s in range(run.model.species_count if observes(run, BOUND_BY_SPECIES) else 0):
        tally(run, BOUND_BY_SPECIES, s, run.now.teams[s].bound, time)


cdef double velocity_since(const BatchData* batch, const RunData* run, Mark mark) noexcept nogil:
    return (bead_x(batch, run) - mark.x) / ((run.now.time - mark.time) * run.model.pace.quantum)


cdef void before_bound_changes(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    cdef int s
    for s in range(run.model.species_count):
        if batch.long_steps or now.teams[s].stiffening:
            fit_stiffening(batch, run, s)
    if now.stage != RUNNING:
        return
    count_bound_time(run)
    if observes(run, INTERVAL_VELOCITY) and now.time > now.interval.time and now.bound:
        tally_velocity(run, INTERVAL_VELOCITY, now.bound - 1, velocity_since(batch, run, now.interval))
    now.interval = Mark(now.time, bead_x(batch, run))


cdef void close_window(const BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    cdef double velocity = velocity_since(batch, run, now.window)
    tally_velocity(run, VELOCITY, 0, velocity)
    if now.interval.time <= now.window.time and now.bound:
        tally_velocity(run, VELOCITY_BY_BOUND, now.bound - 1, velocity)
    now.window = Mark(now.time, bead_x(batch, run))
    now.next_window = next_after(now, now.next_window, run.model.observers.window)


cdef inline int64_t next_after(const Progress* now, int64_t time, int64_t interval) noexcept nogil:
    """The first of time + k interval that belongs to a later step."""
    return time + interval * (1 + (now.time + (now.stride >> 1) - time) // interval)


cdef inline double angle_of(const Species* species, const Link* link) noexcept nogil:
    return acos(max(min(species.direction * link.along / link.length, 1.), -1.))


cdef void sample_linkers(const BatchData* batch, RunData* run) noexcept nogil:
    cdef Record* record = &run.now.record
    cdef Link link
    cdef double total = 0
    cdef int s, slot
    for s in range(run.model.species_count):
        for slot in range(run.now.teams[s].bound):
            link = link_of(batch, run, s, slot)
            total += <float>axial_force(&link)
            if observes(run, ESCAPE_RATE):
                tally(run, ESCAPE_RATE, link.tension > 0, escape_rate_of(batch, run, s, slot), 1)
            if run.model.observers.angle:
                record.microdegrees += <int64_t>(angle_of(&run.model.species[s], &link) * (180e6 / M_PI) + .5)
                record.angles += 1
    for s in range(run.model.species_count if observes(run, LOAD_SHARE) else 0):
        for slot in range(run.now.teams[s].bound):
            link = link_of(batch, run, s, slot)
            tally(run, LOAD_SHARE, run.now.bound - 1, <float>axial_force(&link) / total, 1)


cdef void take_sample(const BatchData* batch, RunData* run) noexcept nogil:
    cdef int free_in_range = count_free_in_range(batch, run)
    run.now.record.samples += 1
    run.now.record.free_in_range += free_in_range
    run.now.record.sampled_bound += run.now.bound
    run.now.next_look = NEVER
    if observes(run, MOTORS_IN_RANGE):
        tally(run, MOTORS_IN_RANGE, 0, run.now.bound + free_in_range, 1)
    if observes(run, HEIGHT):
        tally(run, HEIGHT, 0, bead_height(batch, run.lane), 1)
    if run.model.observers.angle or observes(run, ESCAPE_RATE) or observes(run, LOAD_SHARE):
        sample_linkers(batch, run)


cdef void take_early_look(const BatchData* batch, RunData* run) noexcept nogil:
    """They thin out as the run goes on, and end with its first sample."""
    cdef Progress* now = &run.now
    cdef Look look = Look(count_free_in_range(batch, run), now.bound, 0)
    cdef Link link
    cdef int s, slot
    for s in range(run.model.species_count if run.model.observers.angle else 0):
        for slot in range(now.teams[s].bound):
            link = link_of(batch, run, s, slot)
            look.degrees += angle_of(&run.model.species[s], &link) * (180 / M_PI)
    integrate_looks(&now.record, look, now.time)
    now.next_look = now.time + max((now.time - now.start) >> 2, 1)


cdef void start_observing(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    now.window = now.interval = Mark(now.time, bead_x(batch, run))
    # A random phase gives every moment the same chance of being sampled, however short the run.
    now.next_sample = now.time + 1 + next_below(&now.dice, run.model.pace.between_samples)
    take_early_look(batch, run)
    if observes(run, VELOCITY):
        now.next_window = now.time + run.model.observers.window
    if now.traced:
        now.next_frame = now.time
        record_frame(batch, run)
    if run.model.camera.frames:
        start_filming(batch, run)


cdef inline int64_t next_observation(const Progress* now) noexcept nogil:
    """The shutter's is the step that passes it, and not the nearest one."""
    cdef int64_t time = min(now.next_sample, now.next_look, now.next_window, now.next_frame)
    return min(time, now.next_shutter + (now.stride >> 1)) if now.is_filmed else time


cdef inline void observe(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    if not is_due(now, next_observation(now)):
        return
    if is_due(now, now.next_sample):
        now.next_sample += run.model.pace.between_samples
        flush_height(batch, run)
        recentre(batch, run)
        if now.is_filmed:
            restart_trail(batch, run.lane)
        if now.stage == RUNNING:
            take_sample(batch, run)
    if is_due(now, now.next_look):
        take_early_look(batch, run)
    if is_due(now, now.next_window):
        close_window(batch, run)
    if is_due(now, now.next_frame):
        record_frame(batch, run)
    if now.is_filmed and now.next_shutter <= now.time:
        film_trail(batch, run)
