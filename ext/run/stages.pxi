# A run from its start to its end.

cdef enum Stage:
    SETTLING  # the first motor walks, and none binds or unbinds
    SEARCHING  # a free bead has yet to land
    RUNNING  # also while no motor is bound and one may still catch the bead
    OVERTIME  # max_time came in such a gap, whose outcome decides how the run ended
    FINISHED


cdef void seed_run(RunData* run, uint64_t index) noexcept nogil:
    cdef uint32_t[7] key = [0, 0, 0, 0, <uint32_t>index, index >> 32, NOISE_STREAM]
    cdef int i
    for i in range(4):
        key[i] = run.model.p.key[i]
    if run.model.p.is_point:
        fill_twister(&run.now.dice.twister, key, 6)
        return
    seed_twister(&run.now.noise, key, 7)
    key[6] = EVENT_STREAM
    seed_twister(&run.now.dice.twister, key, 7)


cdef void begin_run(RunData* run) noexcept nogil:
    """The first motor is bound straight below the bead, or else the bead is free and turned at random."""
    cdef const ModelData* model = run.model
    cdef Progress* now = &run.now
    cdef int first = model.p.first_species, s
    cdef double[4] q = [1, 0, 0, 0]
    cdef Bead bead
    cdef Frame frame
    memset(&bead, 0, sizeof(bead))
    if model.lattice.roadblocks:
        now.roadblock_key = next_key(&now.dice)
    if first < 0:
        random_quaternion(&now.dice, q)
    else:
        bead.force.z = splat(-tension_at(&model.species[first].linker, model.p.start_height))
    bead.qw, bead.qx, bead.qy, bead.qz = splat(q[0]), splat(q[1]), splat(q[2]), splat(q[3])
    orient_frame(&bead, &frame)
    bead.zenith = frame.z
    bead.h = splat(model.p.start_height)
    bead.trap_centre = splat(model.around.trap_position)
    next_kicks(&now.noise, kick_deviation(model), now.kicks)
    if model.pace.long_steps:
        bead.last_kick.x, bead.last_kick.y = splat(now.kicks[0]), splat(now.kicks[1])
        bead.last_kick.z, bead.last_twist.x = splat(now.kicks[2]), splat(now.kicks[3])
        bead.last_twist.y, bead.last_twist.z = splat(now.kicks[4]), splat(now.kicks[5])
        next_kicks(&now.noise, kick_deviation(model), now.kicks)
    now.cell = find_cell(model, model.p.start_height, 0)
    for s in range(model.species_count):
        stop_trials(&now.teams[s].stepping)
        stop_trials(&now.teams[s].binding)
        stop_trials(&now.teams[s].unbinding)
    now.stride, now.per_stride, now.mobility_share, now.slip_share = 1, 1, 1, 1
    now.next_look = now.next_window = now.next_frame = now.last_chance = NEVER
    now.next_sample = model.pace.between_samples
    now.deadline = model.pace.settle
    start_in_mixture(run)
    list_near_motors(run, vector_in(&bead.zenith, 0))
    if first >= 0:
        attach(run, first, now.teams[first].first, Site(0, 0, 0))
        restart_stepping(run, first)
    if model.p.all_bound:
        bind_all_in_reach(run, &bead)
    save_lane(&bead, sizeof(Bead), 0, now.bead)


cdef void start_search(RunData* run) noexcept nogil:
    cdef int s
    run.now.stage = SEARCHING
    run.now.deadline = run.now.time + (run.model.pace.max_time if run.now.motor_count else 1)
    for s in range(run.model.species_count):
        restart_binding(run, s, run.now.step + 1)


cdef void start_clock(BatchData* batch, RunData* run) noexcept nogil:
    """Motors may bind and unbind, and everything counts from here."""
    cdef Progress* now = &run.now
    cdef Record* record = &now.record
    cdef bint landed = now.stage == SEARCHING
    cdef int s
    flush_height(batch, run)
    put(&batch.bead.farthest, run.lane, 0)
    now.stage = RUNNING
    now.start = record.counted_to = record.last_look = now.time
    now.deadline = now.time + run.model.pace.max_time
    record.landing = now.time - run.model.pace.settle
    record.head_sites = 0
    record.start_x, record.start_y = bead_x(batch, run), bead_y(batch, run)
    start_observing(batch, run)
    for s in range(run.model.species_count):
        if not landed:
            restart_binding(run, s, now.step + 1)
        restart_unbinding(run, s, now.step + 1)
        watch_linkers(batch, run, s)


cdef void give_up_search(BatchData* batch, RunData* run) noexcept nogil:
    run.now.stage = FINISHED
    run.now.start = run.now.next_frame = run.now.time
    run.now.record.ending = NEVER_LANDED
    run.now.record.landing = run.model.pace.max_time
    if run.now.traced:
        record_frame(batch, run)


cdef void pass_end(RunData* run, int track) noexcept nogil:
    """While the bead settles, the motor waits there."""
    if run.now.stage == RUNNING and not run.now.past_end:
        run.now.past_end = True
        run.now.record.final_track = track


cdef void lose_bead(BatchData* batch, RunData* run) noexcept nogil:
    """The last motor has let go. All that was recorded is kept, in case the run has ended here."""
    cdef Progress* now = &run.now
    cdef int s
    close_record(batch, run, LET_GO)
    if not run.model.pace.rebinding:
        now.stage = FINISHED
        return
    now.last_chance = now.time + run.model.pace.rebinding
    now.at_release = now.record
    keep_observations(run)
    if run.model.pace.longest_free:  # it has left long before this step's trials would be over
        now.moment = now.time
        for s in range(run.model.species_count):
            restart_binding(run, s, 0)


cdef void keep_observations(RunData* run) noexcept nogil:
    cdef int tape
    memcpy(run.counts_at_release, run.counts, run.model.observers.cells * sizeof(int64_t))
    for tape in range(TAPES):
        run.now.taped_at_release[tape] = run.tapes[tape].size


cdef void restore_observations(RunData* run) noexcept nogil:
    cdef int tape
    memcpy(run.counts, run.counts_at_release, run.model.observers.cells * sizeof(int64_t))
    for tape in range(TAPES):
        run.tapes[tape].size = run.now.taped_at_release[tape]


cdef bint catch_bead(RunData* run) noexcept nogil:
    """A motor is about to bind a free bead. Return whether the run goes on."""
    if run.now.stage >= OVERTIME:
        run.now.stage = FINISHED
        return False
    run.now.record.rebindings += run.now.stage == RUNNING
    run.now.last_chance = NEVER
    return True


cdef void run_out_of_time(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    cdef int counts[MAX_TRACKS]
    close_record(batch, run, OUT_OF_TIME)
    if now.bound:
        now.record.final_track = count_by_track(run, counts)
    now.stage = FINISHED if now.bound else OVERTIME
    now.deadline = now.next_look = now.next_window = now.next_frame = NEVER


cdef void change_stage(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    now.moment = now.next_pace = now.time
    if now.past_end:
        close_record(batch, run, PASSED_END)
        now.stage = FINISHED
    elif now.time == now.last_chance:
        now.stage, now.record = FINISHED, now.at_release
        restore_observations(run)
    elif now.stage == RUNNING:
        run_out_of_time(batch, run)
    elif now.bound:
        start_clock(batch, run)
    elif now.stage == SETTLING:
        start_search(run)
    else:
        give_up_search(batch, run)


cdef inline bint goes_on(BatchData* batch, RunData* run) noexcept nogil:
    """Pass any milestone, and take a finished run out of its lane."""
    cdef const Progress* now = &run.now
    cdef bint landed = now.stage == SEARCHING and now.bound
    if now.stage != FINISHED and (
        landed or now.past_end or now.time == now.deadline or now.time == now.last_chance
    ):
        change_stage(batch, run)
    if now.stage == FINISHED:
        batch.finished |= 1U << run.lane
        leave_lane(batch, run)
    return now.stage != FINISHED
