# What motors do to a point cargo. Of a team, `near` counts the motors that are free and active.

cdef void step_head(RunData* run, Head* head, int way) noexcept nogil:
    cdef int64_t target = head.site + way * head.sites
    if target > run.model.lattice.last_site or target < -run.model.lattice.last_site:
        if run.now.stage == RUNNING:
            finish(run, PASSED_END)
    elif is_vacant(run, target):
        put_head(run, head, target)
        run.now.cargo.totals.head_sites += way * head.sites
        balance_and_rate(run)


cdef inline void step_plainly(RunData* run, Head* head, int way) noexcept nogil:
    """The same, but quicker while every linker stays on a straight piece of its law."""
    cdef Cargo* cargo = &run.now.cargo
    cdef double x = cargo.x + way * head.tow
    if not head.plain_steps or (head.slack and fabs(force_of(run, head)) < NO_FORCE and way < 0):
        step_head(run, head, way)
    elif is_vacant(run, head.site + way * head.sites):
        head.plain_steps -= 1
        head.site += way * head.sites
        head.position += way * head.stride
        cargo.totals.head_sites += way * head.sites
        if cargo.towed or rate_heads(run, x):
            cargo.x = x
            note_farthest(cargo)
        else:
            balance_and_rate(run)


cdef inline bint acts_among(RunData* run, Head* head, Rates rates, double pick) noexcept nogil:
    if pick < rates.forward + rates.backward:
        step_plainly(run, head, 1 if pick < rates.forward else -1)
    elif pick < rates.forward + rates.backward + rates.release:
        release_head(run, head)
    elif pick < total_of(rates):
        head.paused = not head.paused
        aim_at_cells(run, head)
        if not rate_heads(run, run.now.cargo.x):
            balance_and_rate(run)
    return pick < total_of(rates)


cdef void bound_motor_acts(RunData* run, double pick) noexcept nogil:
    """Under a head's ceiling lie first its sure rates, and then what the laws add to them."""
    cdef int i = head_at(run, pick)
    cdef Head* head = &run.heads[i]
    cdef double start = run.heads[i - 1].up_to if i else 0
    cdef const Gait* gait = &run.model.species[head.species].gait
    cdef Rates rates, sure = rates_at(gait, head.paused, 0, head.sure_release)
    sure.forward = head.sure - start
    if not acts_among(run, head, sure, pick - start):
        rates = true_rates(run, head, force_of(run, head))
        rates.forward -= sure.forward
        rates.backward -= sure.backward
        rates.release -= sure.release
        rates.switch = 0
        acts_among(run, head, rates, pick - start - total_of(sure))


cdef inline int64_t tow_alone(RunData* run, bint filmed) noexcept nogil:
    """A lone motor that tows the cargo keeps its rates. Take its steps, up to any other event.

    The numbers of that event are left for the loop, which would take these steps with the same bits.
    """
    cdef Cargo* cargo = &run.now.cargo
    cdef Dice* dice = &run.now.dice
    cdef Head* head = run.heads
    cdef double rate = cargo.bound_rate + cargo.free_rate, time = cargo.time, then
    cdef int64_t sure_words = <int64_t>(head.sure / rate / WORD_GRAIN) - 1, steps = 0
    while steps < head.plain_steps:
        then = time + coming_wait(dice) / rate
        if then >= cargo.milestone or coming_word(dice) >= sure_words:
            break
        if has_roadblock(run, head.site + (steps + 1) * head.sites):
            break
        dice.waits_remaining -= 1
        dice.remaining -= 1
        if filmed:
            expose_point(run, then)
        time, steps = then, steps + 1
        cargo.x += head.tow
        head.position += head.stride
    cargo.time = time
    head.plain_steps -= steps
    head.site += steps * head.sites
    cargo.totals.head_sites += steps * head.sites
    return steps


cdef void add_head(RunData* run, int s, int64_t site) noexcept nogil:
    cdef const Species* species = &run.model.species[s]
    cdef const LinkerLaw* law = &species.linker
    cdef Team* team = &run.now.teams[s]
    cdef Head* head = &run.heads[run.now.bound]
    head.species, head.motor = s, team.first
    while run.motors[head.motor].bound:
        head.motor += 1
    run.motors[head.motor].bound = True
    head.stiffness = law.stiffness if law.kind == HOOKEAN else 0
    head.compliance = 1 / law.stiffness if law.kind == HOOKEAN else 0
    head.slack = 0 if is_spring(law) else law.rest_length
    head.sites = species.direction * species.gait.sites_per_step
    head.stride = species.direction * species.gait.stride
    head.paused = False
    team.bound += 1
    team.near -= 1
    run.now.bound += 1
    run.now.cargo.totals.max_bound = max(run.now.cargo.totals.max_bound, run.now.bound)
    put_head(run, head, site)


cdef void team_has_changed(RunData* run) noexcept nogil:
    balance_and_rate(run)
    rate_free_motors(run)
    run.now.cargo.interval = Stretch(run.now.cargo.time, cargo_x(run))


cdef void release_head(RunData* run, Head* head) noexcept nogil:
    before_team_changes(run)
    run.motors[head.motor].bound = False
    run.now.teams[head.species].bound -= 1
    run.now.teams[head.species].near += 1
    run.now.bound -= 1
    head[0] = run.heads[run.now.bound]
    if run.now.bound or may_be_caught(run):
        team_has_changed(run)


cdef void bind_head(RunData* run, int s) noexcept nogil:
    cdef int64_t site = site_for(run, &run.model.species[s])
    if site == NO_SITE or (run.now.bound == 0 and not catch_cargo(run)):
        return
    before_team_changes(run)
    add_head(run, s, site)
    team_has_changed(run)
    if run.now.stage == SEARCHING:
        start_journey(run)


cdef inline void free_rates(const RunData* run, int s, double* rates) noexcept nogil:
    """Of binding, of turning inactive and of turning active."""
    cdef const Species* species = &run.model.species[s]
    cdef const Team* team = &run.now.teams[s]
    rates[0] = team.near * species.binding_rate if run.now.stage != SETTLING else 0
    rates[1] = team.near * species.switching.rate * (1 - species.switching.active_share)
    rates[2] = (team.count - team.bound - team.near) * species.switching.rate * species.switching.active_share


cdef void rate_free_motors(RunData* run) noexcept nogil:
    cdef double[3] rates
    cdef int s
    run.now.cargo.free_rate = 1e-200  # so that no wait is 0 / 0
    for s in range(run.model.species_count):
        free_rates(run, s, rates)
        run.now.cargo.free_rate += rates[0] + rates[1] + rates[2]


cdef void free_motor_acts(RunData* run, double pick) noexcept nogil:
    cdef double[3] rates
    cdef int s, act
    for s in range(run.model.species_count):
        free_rates(run, s, rates)
        for act in range(3):
            pick -= rates[act]
            if pick < 0 and act == 0:
                bind_head(run, s)
                return
            if pick < 0:
                count_team_time(run)
                run.now.teams[s].near += 1 if act == 2 else -1
                rate_free_motors(run)
                return


cdef void bind_all_heads(RunData* run) noexcept nogil:
    cdef int waiting[MAX_SPECIES]
    cdef int64_t site
    cdef int s
    for s in range(run.model.species_count):
        waiting[s] = run.now.teams[s].near
    while not gives_up(run.effort, run.now.bound):
        s = next_in_turn(run, waiting)
        if s < 0:
            return
        site = site_for(run, &run.model.species[s])
        if site != NO_SITE:
            add_head(run, s, site)
