# The time step. The numerals are those of the rules in Korn et al., Appendix A.

cdef inline void fixed_step(
    BatchData* batch, const vfloat* kick, int turn, bint solo, Scope scope
) noexcept nogil:
    cdef unsigned astray, eventful
    move(batch, kick, scope, False)                           # (i)
    orient_frame(&batch.bead, &batch.frame)                   # (ii)
    prepare_noise_in_turn(batch, turn, solo)
    astray = lanes_astray(batch, scope)
    eventful = lanes_due(batch, batch.due) | astray
    if eventful:
        step_and_bind(batch, eventful & batch.live, astray)   # (iii), (iv)
    eventful |= pull(batch, solo, scope)                      # (v)
    if eventful:
        unbind_and_observe(batch, eventful & batch.live)      # (vi)


cdef inline void long_step(
    BatchData* batch, const vfloat* kick, int turn, bint solo, Scope scope
) noexcept nogil:
    cdef unsigned astray, eventful, walking
    move(batch, kick, scope, True)                            # (i)
    orient_frame(&batch.bead, &batch.frame)                   # (ii)
    prepare_noise_in_turn(batch, turn, solo)
    astray = lanes_astray(batch, scope)
    eventful = lanes_due(batch, batch.due) | astray
    walking = lanes_due(batch, batch.walking_due) & batch.live
    if walking:
        eventful |= walk(batch, walking)                      # (iii)
    eventful |= pull(batch, solo, scope)                      # (v)
    if eventful:
        turn_over(batch, eventful & batch.live, astray)       # (iv), (vi), in order of time


cdef void step_and_bind(BatchData* batch, unsigned lanes, unsigned astray) noexcept nogil:
    cdef RunData* run
    while lanes:
        run = next_run(batch, &lanes)
        if astray >> run.lane & 1:
            follow_bead(batch, run)
        step_motors(batch, run)
        bind_motors(batch, run)


cdef void unbind_and_observe(BatchData* batch, unsigned lanes) noexcept nogil:
    cdef RunData* run
    cdef int s
    while lanes:
        run = next_run(batch, &lanes)
        if is_sound(batch, run):
            observe(batch, run)
            for s in range(run.model.species_count):
                raise_stiffening(batch, run, s)
            if run.now.stage == RUNNING and not run.now.past_end:
                unbind_motors(batch, run)
        if goes_on(batch, run):
            schedule_fixed(batch, run)


cdef unsigned walk(BatchData* batch, unsigned lanes) noexcept nogil:
    """Return the lanes in which a motor has passed an end."""
    cdef unsigned past_end = 0
    cdef RunData* run
    while lanes:
        run = next_run(batch, &lanes)
        step_on_arrivals(batch, run)
        schedule_walking(batch, run)
        past_end |= <unsigned>run.now.past_end << run.lane
    finish_towing(batch)
    return past_end


cdef void turn_over(BatchData* batch, unsigned lanes, unsigned astray) noexcept nogil:
    cdef RunData* run
    batch.stale = False
    while lanes:
        run = next_run(batch, &lanes)
        if is_sound(batch, run):
            run.now.moment = run.now.time - 0.5 * run.now.stride
            if astray >> run.lane & 1:
                follow_bead(batch, run)
            observe(batch, run)
            bind_and_unbind(batch, run)
        if goes_on(batch, run):
            schedule_long(batch, run)
    if batch.stale and batch.live:  # a motor that has let go must not act on a whole long step
        sum_any_forces(batch)


cdef inline void bind_and_unbind(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    cdef double until = min(horizon(now), <double>min(now.deadline, now.last_chance))
    cdef const Team* team
    cdef int s, first
    for s in range(run.model.species_count):
        raise_stiffening(batch, run, s)
        if now.stage == RUNNING:
            raise_ceiling(batch, run, s)
    while now.stage != FINISHED and not now.past_end:
        now.moment, first = until, -1
        for s in range(run.model.species_count):
            team = &now.teams[s]
            if min(team.binding.time, team.unbinding.time) < now.moment:
                now.moment, first = min(team.binding.time, team.unbinding.time), s
        if first < 0 or gives_up(run.effort, TRIAL_EFFORT + now.bound):
            return
        if now.teams[first].binding.time == now.moment:
            bind_on_arrival(batch, run, first)
        else:
            unbind_on_arrival(batch, run, first)
            if run.model.pace.longest_free and not now.bound:
                return


cdef void follow_bead(BatchData* batch, RunData* run) noexcept nogil:
    if lanes_outside_cell(batch) >> run.lane & 1:
        change_cell(batch, run)
    if lanes_past_skin(batch, batch.cylinder) >> run.lane & 1:
        relist_near_motors(batch, run)


cdef inline bint is_sound(const BatchData* batch, RunData* run) noexcept nogil:
    if has_diverged(batch, run.lane):
        run.fault = DIVERGED
        run.now.stage = FINISHED
    return run.now.stage != FINISHED
