# A point cargo's run from its start to its end, through the same stages as a sphere's.

cdef void begin_journey(RunData* run) noexcept nogil:
    cdef const ModelData* model = run.model
    cdef Cargo* cargo = &run.now.cargo
    cdef int first = model.p.first_species, s
    cdef double share
    cdef Team* team
    run.now.roadblock_key = next_key(&run.now.dice)
    cargo.phase = next_uniform(&run.now.dice)
    cargo.trap_centre = model.around.trap_position
    for s in range(model.species_count):
        team, share = &run.now.teams[s], model.species[s].switching.active_share
        team.near = team.count
        for _ in range(1 if s == first else 0, team.count if share < 1 else 0):
            team.near -= next_uniform(&run.now.dice) >= share
    if first >= 0:
        add_head(run, first, 0)
    if model.p.all_bound:
        bind_all_heads(run)
    team_has_changed(run)
    cargo.last_chance = run.now.film.due = INFINITY
    cargo.deadline = cargo.milestone = model.clock.settle
    if not model.clock.settle:
        pass_deadline(run)


cdef void enter_stage(RunData* run, Stage stage) noexcept nogil:
    if run.now.stage != FINISHED:
        run.now.stage = stage
    run.now.cargo.time, run.now.cargo.deadline = 0, run.model.clock.max_time
    balance_and_rate(run)
    rate_free_motors(run)
    set_milestone(run)


cdef void start_journey(RunData* run) noexcept nogil:
    """Motors may bind and unbind, and everything counts from here."""
    cdef Cargo* cargo = &run.now.cargo
    cargo.totals.landing = cargo.time if run.now.stage == SEARCHING else 0
    cargo.totals.start_x, cargo.totals.head_sites = cargo_x(run), 0
    cargo.totals.farthest = cargo.x - cargo.trap_centre
    cargo.window = cargo.interval = Stretch(0, cargo_x(run))
    load_film(run)
    enter_stage(run, RUNNING)


cdef void close_totals(RunData* run, Ending ending) noexcept nogil:
    count_team_time(run)
    run.now.cargo.totals.ending, run.now.cargo.totals.x = ending, cargo_x(run)


cdef void finish(RunData* run, Ending ending) noexcept nogil:
    close_totals(run, ending)
    run.now.stage = FINISHED


cdef bint may_be_caught(RunData* run) noexcept nogil:
    """The last motor has let go. All that was recorded is kept, in case the run has ended here."""
    cdef Cargo* cargo = &run.now.cargo
    if not run.model.clock.rebinding:
        finish(run, LET_GO)
        return False
    close_totals(run, LET_GO)
    cargo.at_release, cargo.last_chance = cargo.totals, cargo.time + run.model.clock.rebinding
    keep_observations(run)
    set_milestone(run)
    return True


cdef bint catch_cargo(RunData* run) noexcept nogil:
    """A motor is about to bind a free cargo. Return whether the run goes on."""
    if run.now.stage == OVERTIME:
        run.now.stage = FINISHED
        return False
    run.now.cargo.totals.rebindings += run.now.stage == RUNNING
    run.now.cargo.last_chance = INFINITY
    set_milestone(run)
    return True


cdef void pass_deadline(RunData* run) noexcept nogil:
    cdef Cargo* cargo = &run.now.cargo
    if cargo.time == cargo.last_chance:
        run.now.stage, cargo.totals = FINISHED, cargo.at_release
        restore_observations(run)
    elif run.now.stage == RUNNING:
        close_totals(run, OUT_OF_TIME)
        run.now.stage, cargo.deadline = FINISHED if run.now.bound else OVERTIME, INFINITY
    elif run.now.bound:
        start_journey(run)
    elif run.now.stage == SETTLING:
        enter_stage(run, SEARCHING)
    else:
        cargo.totals.start_x, cargo.totals.landing = cargo_x(run), cargo.time
        finish(run, NEVER_LANDED)
        if run.now.traced:
            record_cargo(run, 0)


cdef void set_milestone(RunData* run) noexcept nogil:
    cdef Cargo* cargo = &run.now.cargo
    cargo.milestone = min(cargo.deadline, cargo.last_chance)
    if run.now.stage == RUNNING:
        cargo.milestone = min(cargo.milestone, next_sight(run))


cdef bint lasts_until(RunData* run, double time) noexcept nogil:
    """Let time pass. A stage that ends first changes the rates, and so the event is drawn again."""
    cdef Cargo* cargo = &run.now.cargo
    cdef double end = min(cargo.deadline, cargo.last_chance)
    if run.now.stage == RUNNING:
        watch_until(run, min(time, end))
    if time >= end:
        cargo.time = end
        pass_deadline(run)
    set_milestone(run)
    return time < end
