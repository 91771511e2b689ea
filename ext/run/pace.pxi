# Time. It is counted in whole quanta, so that sums over runs are integers. A fixed step is one
# quantum. A long step, the stride, follows the bound motors, and never the bead's position, which
# would bias its distribution. An event belongs to the step whose end is nearest to it.

cdef enum:
    MAX_STIFFENINGS = 24

cdef double GENTLE_SHARE = 0.05  # after a gentle start, a step is at most this share of the time since


cdef struct Pace:
    bint long_steps
    double quantum  # in s
    int64_t period  # every stride divides it, so that steps end on its multiples
    int64_t longest
    double base_rate  # 1 / stride is at least this plus the bound motors' rates
    # Fast steps slow a tethered cargo, and its motors tow it: see amdhpc/_pace/slowing.py.
    double mobility_share, fastest_anchor, least_slip, base_slip_rate
    bint tows
    int64_t longest_free  # or 0 if a free cargo's steps need not be shorter
    int64_t settle, max_time, rebinding, between_samples
    bint gentle_start, low_ceilings, timed_switching, bounded_range  # see amdhpc/_pace/corrections.py


cdef struct Proposals:  # of steps
    double top_speed, probability, mean_gap


cdef struct Stiffening:  # what holds while no linker is longer than `length`
    float length
    double rate, slip_rate  # a motor's share of 1 / stride, and what free slip would add
    Proposals proposals


cdef int read_stiffening(Stiffening* levels, rows, const Gait* gait, double fastest) except -1:
    """Each row has a length, both rates, and a bound on the speed beside the law's `fastest`."""
    if len(rows) > MAX_STIFFENINGS or rows[-1][0] != INFINITY:
        raise ValueError("too many levels of stiffness, or a last one that ends")
    for i in range(len(rows)):
        levels[i].length, levels[i].rate, levels[i].slip_rate, speed = rows[i]
        levels[i].proposals = proposals_up_to(gait, min(<double>speed, fastest))
    return 0


cdef inline const Stiffening* stiffening_of(const RunData* run, int s) noexcept nogil:
    return &run.model.species[s].stiffening[run.now.teams[s].stiffening]


cdef inline double kick_share(const ModelData* model) noexcept nogil:
    return 0.5 if model.pace.long_steps else 1


cdef inline void catch_up(const BatchData* batch, RunData* run) noexcept nogil:
    cdef int64_t step = batch.tick + run.step_at_tick_zero
    run.now.time += (step - run.now.step) * run.now.stride
    run.now.step = step


cdef inline double horizon(const Progress* now) noexcept nogil:
    """Events up to this time belong to the step that has just ended."""
    return now.time + 0.5 * now.stride


cdef inline bint is_due(const Progress* now, int64_t time) noexcept nogil:
    return time <= now.time + (now.stride >> 1)


cdef void restart(RunData* run, Trial* trial, int motors, double mean_gap, int64_t first_step) noexcept nogil:
    """Start trials afresh: at `first_step`, or with long steps at the moment that events have reached."""
    if run.model.pace.long_steps:
        trial.time = next_arrival(&run.now.dice, motors, mean_gap, run.now.moment)
    else:
        restart_trials(trial, &run.now.dice, motors, mean_gap, first_step)


cdef int64_t largest_divisor(uint32_t period, double most) noexcept nogil:
    cdef uint32_t stride = <uint32_t>max(most, 1.), parts = (period + stride - 1) // stride
    if stride < parts:
        while period % stride:
            stride -= 1
        return stride
    while period % parts:
        parts += 1
    return period // parts


cdef void fit_stiffening(BatchData* batch, RunData* run, int s) noexcept nogil:
    run.now.teams[s].stiffening = 0
    while get(&batch.bundles[s].longest, run.lane) > stiffening_of(run, s).length:
        run.now.teams[s].stiffening += 1
    watch_linkers(batch, run, s)
    run.now.next_pace = run.now.time


cdef inline void raise_stiffening(BatchData* batch, RunData* run, int s) noexcept nogil:
    """It comes down only when a motor binds or lets go, so the step does not follow the position."""
    cdef const Stiffening* before = stiffening_of(run, s)
    if get(&batch.bundles[s].longest, run.lane) > before.length:
        fit_stiffening(batch, run, s)
        if stiffening_of(run, s).proposals.top_speed != before.proposals.top_speed:
            restart_stepping(run, s)


cdef void choose_stride(BatchData* batch, RunData* run) noexcept nogil:
    """One shorter step leads onto the new stride's grid, and another one to the next milestone."""
    cdef const Pace* pace = &run.model.pace
    cdef Progress* now = &run.now
    cdef double rate = pace.base_rate, slip_rate = pace.base_slip_rate
    cdef int s
    for s in range(run.model.species_count):
        rate += now.teams[s].bound * stiffening_of(run, s).rate
        slip_rate += now.teams[s].bound * stiffening_of(run, s).slip_rate
    cdef double most = min(1 / rate, <double>pace.longest)
    cdef double share = pace.mobility_share if now.bound else 1
    if pace.longest_free and not now.bound:
        most = min(most, <double>pace.longest_free)
    cdef int64_t since = now.time - (max(now.start, pace.settle) if now.stage != SETTLING else 0)
    cdef bint gentle = pace.gentle_start and GENTLE_SHARE * since < most
    cdef int64_t wanted = largest_divisor(pace.period, GENTLE_SHARE * since if gentle else most)
    cdef int64_t left = min(now.deadline, now.last_chance) - now.time
    cdef int64_t stride = min(wanted - (now.time - now.start) % wanted, left)
    now.next_pace = now.time + (left - left % wanted if stride == wanted and not gentle else stride)
    cdef double slip = 1
    if slip_rate and now.bound:  # as free as the step allows
        slip = min(pace.least_slip + (1 - pace.least_slip) * max(1. / wanted - rate, 0.) / slip_rate, 1.)
    if stride != now.stride or share != now.mobility_share or slip != now.slip_share:
        flush_height(batch, run)
        now.stride, now.per_stride, now.mobility_share, now.slip_share = stride, 1. / stride, share, slip
        load_stride(batch, run)


cdef void load_stride(BatchData* batch, const RunData* run) noexcept nogil:
    load_cell(&batch.mobility, run)
    if batch.fluid:
        load_anchor_mobility(batch, run)


cdef inline uint32_t tick_nearest(const BatchData* batch, const Progress* now, double time) noexcept nogil:
    """It errs toward too early, which does no harm."""
    cdef int32_t steps = <int32_t>min((time - now.time) * now.per_stride + 0.499999, 1e6)
    return <uint32_t>batch.tick + max(steps, 1)


cdef inline void schedule_walking(BatchData* batch, const RunData* run) noexcept nogil:
    cdef double time = INFINITY
    cdef int s
    for s in range(run.model.species_count):
        time = min(time, run.now.teams[s].stepping.time)
    put_word(&batch.walking_due, run.lane, tick_nearest(batch, &run.now, time))


cdef inline void schedule_long(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    if now.time >= now.next_pace:
        choose_stride(batch, run)
    cdef double time = min(next_observation(now), now.next_pace)
    cdef int s
    for s in range(run.model.species_count):
        time = min(time, now.teams[s].binding.time, now.teams[s].unbinding.time)
    put_word(&batch.due, run.lane, tick_nearest(batch, now, time))
    schedule_walking(batch, run)


cdef inline void schedule_fixed(BatchData* batch, const RunData* run) noexcept nogil:
    cdef const Progress* now = &run.now
    cdef const Team* team
    cdef int64_t step = min(next_observation(now), now.deadline, now.last_chance)
    cdef int s
    for s in range(run.model.species_count):
        team = &now.teams[s]
        step = min(step, team.stepping.step, team.binding.step, team.unbinding.step)
    put_word(&batch.due, run.lane, <uint32_t>(step - run.step_at_tick_zero))
