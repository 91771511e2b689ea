# What is recorded of a point cargo. Nothing is sampled: a state counts for as long as it lasts.

cdef inline int64_t quanta_between(const RunData* run, double since, double until) noexcept nogil:
    """The random phase makes this right on average, however short the time."""
    cdef double quantum = run.model.clock.quantum, phase = run.now.cargo.phase
    return <int64_t>(until / quantum + phase) - <int64_t>(since / quantum + phase)


cdef void count_team_time(RunData* run) noexcept nogil:
    """Credit the time since the last call to the motors as they are now."""
    cdef Totals* totals = &run.now.cargo.totals
    if run.now.stage != RUNNING:
        return
    cdef double time = run.now.cargo.time - totals.counted_to
    cdef int s, in_range = run.now.bound
    cdef int64_t quanta
    for s in range(run.model.species_count):
        totals.bound_time[s] += time * run.now.teams[s].bound
        in_range += run.now.teams[s].near
    totals.in_range += time * in_range
    if run.model.observers.cells:
        quanta = quanta_between(run, totals.counted_to, run.now.cargo.time)
        tally_bound(run, quanta)
        if observes(run, MOTORS_IN_RANGE):
            tally(run, MOTORS_IN_RANGE, 0, in_range, quanta)
    totals.counted_to = run.now.cargo.time


cdef void before_team_changes(RunData* run) noexcept nogil:
    cdef const Cargo* cargo = &run.now.cargo
    cdef double time = cargo.time - cargo.interval.since
    count_team_time(run)
    if observes(run, INTERVAL_VELOCITY) and run.now.stage == RUNNING and run.now.bound and time > 0:
        tally_velocity(run, INTERVAL_VELOCITY, run.now.bound - 1, (cargo_x(run) - cargo.interval.x) / time)


cdef inline bint watches_linkers(const RunData* run) noexcept nogil:
    return run.model.observers.angle or observes(run, ESCAPE_RATE) or observes(run, LOAD_SHARE)


cdef void watch_heads(RunData* run, double until) noexcept nogil:
    cdef Cargo* cargo = &run.now.cargo
    cdef int64_t quanta = quanta_between(run, cargo.time, until)
    cdef const Species* species
    cdef const Head* head
    cdef double total = 0, load
    cdef int i
    for i in range(run.now.bound):
        total += force_of(run, &run.heads[i])
    for i in range(run.now.bound):
        head = &run.heads[i]
        species = &run.model.species[head.species]
        load = load_on(species, force_of(run, head))
        if species.direction * (head.position - cargo.x) < -NUDGE:
            cargo.totals.pulled_forward += until - cargo.time
        if observes(run, ESCAPE_RATE):
            tally(run, ESCAPE_RATE, load != 0, release_rate(species, load), quanta)
        if observes(run, LOAD_SHARE) and fabs(total) >= NO_FORCE:  # or there is nothing to share
            tally(run, LOAD_SHARE, run.now.bound - 1, force_of(run, head) / total, quanta)


cdef inline void expose_point(RunData* run, double until) noexcept nogil:
    """As `expose`, which would spend time on y."""
    cdef Film* film = &run.now.film
    cdef double x = cargo_x(run)
    if until >= film.due:
        work_shutter(run, x, 0, until)
    film.x += x * (until - film.since)
    film.since = until


cdef inline double on_grid(int64_t index, double interval, double end) noexcept nogil:
    """That multiple of the interval, or never. Rounding does not push it past the end."""
    return min(index * interval, end) if index * interval <= end * (1 + 1e-12) else INFINITY


cdef inline double next_window(const RunData* run) noexcept nogil:
    cdef const Clock* clock = &run.model.clock
    if not observes(run, VELOCITY):
        return INFINITY
    return on_grid(run.now.cargo.windows + 1, clock.window, clock.max_time)


cdef inline double next_frame(const RunData* run) noexcept nogil:
    cdef const Clock* clock = &run.model.clock
    cdef int64_t frames = run.now.cargo.frames
    if not run.now.traced:
        return INFINITY
    if run.model.observers.closing_frame and frames and frames * clock.between_frames >= clock.traced:
        return clock.traced if (frames - 1) * clock.between_frames < clock.traced else INFINITY
    return on_grid(frames, clock.between_frames, clock.traced)


cdef double next_sight(const RunData* run) noexcept nogil:
    return 0 if watches_linkers(run) else min(next_window(run), next_frame(run))


cdef void watch_until(RunData* run, double time) noexcept nogil:
    cdef Cargo* cargo = &run.now.cargo
    cdef double velocity
    if watches_linkers(run):
        watch_heads(run, time)
    while next_window(run) <= time and not gives_up(run.effort, TRIAL_EFFORT):
        velocity = (cargo_x(run) - cargo.window.x) / run.model.clock.window
        tally_velocity(run, VELOCITY, 0, velocity)
        if cargo.interval.since <= cargo.window.since and run.now.bound:
            tally_velocity(run, VELOCITY_BY_BOUND, run.now.bound - 1, velocity)
        cargo.window = Stretch(next_window(run), cargo_x(run))
        cargo.windows += 1
    while next_frame(run) <= time and not gives_up(run.effort, TRIAL_EFFORT * (1 + run.now.bound)):
        record_cargo(run, next_frame(run))
        cargo.frames += 1


cdef void record_cargo(RunData* run, double time) noexcept nogil:
    """The rows of run/frames.pxi."""
    cdef double[9] frame = [time, cargo_x(run), 0, NAN, 1, 0, 0, 0, run.now.bound]
    cdef double[6] bond
    cdef const Head* head
    cdef double force
    cdef int s, i
    for s in range(run.model.species_count):
        for i in range(run.now.bound):
            head = &run.heads[i]
            if head.species == s:
                force = force_of(run, head) if fabs(force_of(run, head)) >= NO_FORCE else 0
                bond = [run.tapes[FRAMES].size // 9, s, head.motor, head.site, fabs(force), force]
                write_row(run, BONDS, bond, 6)
    write_row(run, FRAMES, frame, 9)


cdef struct PointRow:
    double point, run, run_length, duration, censored, mean_bound, mean_in_range, mean_height, max_bound
    double head_velocity, mean_angle, final_trap_force, max_trap_force, ending, final_y, landing_time
    double rebindings, final_track, time_on_two_tracks
    double mean_bound_of[MAX_SPECIES]
    double motor_count_of[MAX_SPECIES]


POINT_COLUMNS = (
    "point run run_length duration censored mean_bound mean_in_range mean_height max_bound head_velocity "
    "mean_angle final_trap_force max_trap_force ending final_y landing_time rebindings "
    "final_track time_on_two_tracks"
).split() + [f"{name}_{s}" for name in ("mean_bound", "motor_count") for s in range(MAX_SPECIES)]
assert sizeof(PointRow) == len(POINT_COLUMNS) * sizeof(double)


cdef PointRow row_of(const RunData* run, int64_t point, int64_t index) noexcept nogil:
    """A cargo that never landed has zeros."""
    cdef const Totals* totals = &run.now.cargo.totals
    cdef const Surroundings* around = &run.model.around
    cdef double duration = totals.counted_to, time = duration or 1, bound_time = 0
    cdef double stiffness = around.trap_stiffness if duration else 0
    cdef PointRow row
    cdef int s
    memset(&row, 0, sizeof(row))
    for s in range(run.model.species_count):
        bound_time += totals.bound_time[s]
        row.mean_bound_of[s], row.motor_count_of[s] = totals.bound_time[s] / time, run.now.teams[s].count
    row.point, row.run, row.run_length, row.duration = point, index, totals.x - totals.start_x, duration
    row.ending, row.censored = <int>totals.ending, totals.ending != LET_GO
    row.mean_bound, row.max_bound, row.mean_height = bound_time / time, totals.max_bound, NAN
    row.mean_in_range = min(totals.in_range / time, <double>run.now.motor_count)
    row.head_velocity = totals.head_sites * run.model.lattice.spacing / (bound_time or 1)
    row.mean_angle = 180 * totals.pulled_forward / bound_time if bound_time else NAN
    row.final_trap_force = stiffness * (totals.x - around.trap_position) + 0.
    row.max_trap_force = stiffness * totals.farthest + 0.
    if fabs(row.final_trap_force) > fabs(row.max_trap_force):  # by rounding
        row.max_trap_force = row.final_trap_force
    row.landing_time, row.rebindings = totals.landing, totals.rebindings
    return row
