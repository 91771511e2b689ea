# The sums that become a run's row of /runs.

cdef enum Ending:
    LET_GO, OUT_OF_TIME, PASSED_END, NEVER_LANDED


cdef struct Look:
    double free_in_range, bound, degrees


cdef struct Record:
    int64_t counted_to, duration, landing, on_two_tracks
    int64_t bound_time[MAX_SPECIES]
    int64_t samples, free_in_range, sampled_bound, angles, microdegrees
    int32_t max_bound, rebindings, final_track
    Ending ending
    double head_sites, height_sum, start_x, start_y, x, y, farthest
    # A run too short for a sample takes its averages from early looks, by the trapezoid rule.
    int64_t last_look
    Look look, integral


cdef void flush_height(BatchData* batch, RunData* run) noexcept nogil:
    """And the camera's trail, as that too is a sum over steps of one stride."""
    if run.now.is_filmed:
        film_trail(batch, run)
    if run.now.stage == RUNNING:
        run.now.record.height_sum += <double>get(&batch.bead.height_sum, run.lane) * run.now.stride
    put(&batch.bead.height_sum, run.lane, 0)


cdef int count_by_track(const RunData* run, int* counts) noexcept nogil:
    """Count each track's motors, and return the first track that has most."""
    cdef int s, slot, track, busiest = 0
    memset(counts, 0, MAX_TRACKS * sizeof(int))
    for s in range(run.model.species_count):
        for slot in range(run.now.teams[s].bound):
            counts[bond_at(run, s, slot).site.track] += 1
    for track in range(run.model.lattice.track_count):
        if counts[track] > counts[busiest]:
            busiest = track
    return busiest


cdef void count_bound_time(RunData* run) noexcept nogil:
    """Credit the time since the last call to the motors that are bound now."""
    cdef Record* record = &run.now.record
    cdef int64_t time = run.now.time - record.counted_to
    cdef int counts[MAX_TRACKS]
    cdef int s
    record.counted_to = run.now.time
    tally_bound(run, time)
    for s in range(run.model.species_count):
        record.bound_time[s] += time * run.now.teams[s].bound
    if run.model.lattice.track_count > 1:
        s = count_by_track(run, counts)
        record.on_two_tracks += time * (counts[s] < run.now.bound)


cdef void integrate_looks(Record* record, Look look, int64_t time) noexcept nogil:
    cdef double half = 0.5 * (time - record.last_look)
    record.integral.free_in_range += half * (record.look.free_in_range + look.free_in_range)
    record.integral.bound += half * (record.look.bound + look.bound)
    record.integral.degrees += half * (record.look.degrees + look.degrees)
    record.look, record.last_look = look, time


cdef void close_record(BatchData* batch, RunData* run, Ending ending) noexcept nogil:
    cdef Record* record = &run.now.record
    count_bound_time(run)
    flush_height(batch, run)
    record.ending = ending
    record.duration = run.now.time - run.now.start
    record.x, record.y = bead_x(batch, run), bead_y(batch, run)
    record.farthest = get(&batch.bead.farthest, run.lane)


cdef double mean_in_range(const RunData* run, const Record* record, double mean_bound) noexcept nogil:
    """The bound motors are known exactly, and the free ones from samples.

    So the sum may stray past the count. Limiting the stray equally on both sides keeps it unbiased.
    """
    cdef double looks = record.samples or max(record.duration, 1)
    cdef double free = (record.free_in_range if record.samples else record.integral.free_in_range) / looks
    cdef double seen = free + (record.sampled_bound if record.samples else record.integral.bound) / looks
    cdef double count = run.now.motor_count
    if run.model.pace.bounded_range and fabs(mean_bound + free - seen) > count - seen:
        return count if mean_bound + free > seen else min(2 * seen - count, count)
    return mean_bound + free


cdef dict columns_of(const RunData* run):
    """Every column that a finished run can have. A bead that never landed has zeros."""
    cdef const ModelData* model = run.model
    cdef Record record = run.now.record
    cdef double time = max(record.duration, 1), quantum = model.pace.quantum, bound_time = 0
    cdef double stiffness = model.around.trap_stiffness if record.duration else 0
    cdef double offset = record.x - model.around.trap_position
    integrate_looks(&record, record.look, run.now.start + record.duration)
    columns = {}
    for s in range(model.species_count):
        bound_time += record.bound_time[s]
        columns[f"mean_bound_{s}"] = record.bound_time[s] / time
        columns[f"motor_count_{s}"] = run.now.teams[s].count
    cdef double angle = (
        1e-6 * record.microdegrees / record.angles if record.angles
        else record.integral.degrees / record.integral.bound if record.duration else NAN
    )
    columns.update(
        run_length=record.x - record.start_x,
        duration=record.duration * quantum,
        censored=record.ending != LET_GO,
        mean_bound=bound_time / time,
        mean_in_range=mean_in_range(run, &record, bound_time / time),
        mean_height=record.height_sum / time,
        max_bound=record.max_bound,
        head_velocity=record.head_sites * model.lattice.spacing / (max(bound_time, 1.) * quantum),
        mean_angle=angle,
        final_trap_force=stiffness * offset + 0.,
        max_trap_force=stiffness * (offset if fabs(offset) > fabs(record.farthest) else record.farthest) + 0.,
        ending=<int>record.ending,
        final_track=record.final_track,
        final_y=record.y - record.start_y,
        time_on_two_tracks=record.on_two_tracks * quantum,
        landing_time=record.landing * quantum,
        rebindings=record.rebindings,
    )
    return columns
