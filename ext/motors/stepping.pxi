# Stepping. Trials succeed at the motor's top speed, and are then accepted with the ratio of the
# true probability to that one. Back steps and pauses share these trials, each as the speed that its
# rate would make. A formula's speed may grow with the force, so its top follows the longest linker.

cdef struct Gait:
    int sites_per_step
    double stride, left_share, right_share
    double back_step_rate, pause_rate, resume_rate
    bint fickle  # it steps back at random, or pauses
    double hazard_per_speed


cdef struct Rates:
    double forward, backward, release, switch  # to switch is to pause or resume


cdef inline Rates rates_at(const Gait* gait, bint paused, double speed, double release) noexcept nogil:
    if paused:
        return Rates(0, 0, release, gait.resume_rate)
    cdef double steps = speed / gait.stride
    return Rates(
        max(steps, 0.) + gait.back_step_rate, max(-steps, 0.) + gait.back_step_rate, release, gait.pause_rate
    )


cdef inline double total_of(Rates rates) noexcept nogil:
    return rates.forward + rates.backward + rates.release + rates.switch


cdef int read_gait(Gait* gait, dict keys, const ModelData* model) except -1:
    gait.sites_per_step = keys["sites_per_step"]
    gait.left_share = keys["left_step_share"]
    gait.right_share = keys["right_step_share"]
    gait.stride = gait.sites_per_step * model.lattice.spacing
    gait.back_step_rate, gait.pause_rate = keys["back_step_rate"], keys["pause_rate"]
    gait.resume_rate = keys["resume_rate"] if gait.pause_rate else 0
    gait.fickle = gait.back_step_rate or gait.pause_rate
    gait.hazard_per_speed = model.pace.quantum / gait.stride
    return 0


cdef Proposals proposals_up_to(const Gait* gait, double speed) noexcept nogil:
    cdef double top = max(
        speed + (2 * gait.back_step_rate + gait.pause_rate) * gait.stride, gait.resume_rate * gait.stride
    )
    cdef double hazard = top * gait.hazard_per_speed
    return Proposals(top, probability(hazard), 1 / hazard if hazard else INFINITY)


cdef void restart_stepping(RunData* run, int s) noexcept nogil:
    """This step's trials are over by now."""
    cdef Team* team = &run.now.teams[s]
    cdef double mean_gap = stiffening_of(run, s).proposals.mean_gap
    if run.model.pace.long_steps:
        team.stepping.time = next_arrival(&run.now.dice, team.bound, mean_gap, horizon(&run.now))
    else:
        restart_trials(&team.stepping, &run.now.dice, team.bound, mean_gap, run.now.step + 1)


cdef inline double hindering_load(const Species* species, const Link* link) noexcept nogil:
    cdef double load = species.direction * axial_force(link)
    if species.velocity_law.by_total_force:
        return fabs(link.tension) if load > 0 else -fabs(link.tension)
    return load


cdef inline double speed_of(const BatchData* batch, const RunData* run, int s, int slot) noexcept nogil:
    cdef const Species* species = &run.model.species[s]
    cdef Link link = link_of(batch, run, s, slot)
    return walking_speed(&species.velocity_law, hindering_load(species, &link))


cdef double stretch_per_speed(const Species* species) noexcept nogil:
    """A little less than the stretch that it takes to slow a motor by 1 nm/s, or 0 if that is unknown."""
    cdef const VelocityLaw* law = &species.velocity_law
    if law.table.knots or law.exponent < 1 or not law.velocity or species.linker.kind != HOOKEAN:
        return 0
    return 0.999 * law.stall_force / (law.velocity * species.linker.stiffness)


cdef inline bint surely_outruns(
    const BatchData* batch, const RunData* run, int s, int slot, double speed
) noexcept nogil:
    """Most linkers are too near their rest length to slow a motor much. That shows with no root."""
    cdef const Species* species = &run.model.species[s]
    cdef double rest = species.rest_length
    cdef double room = (species.velocity_law.velocity - speed) * species.stretch_per_speed - 1e-5 * rest
    if not room > 0:
        return False
    cdef Vector span = span_of(batch, run, s, slot)
    cdef double ahead = species.direction * along_track(run, bond_at(run, s, slot).site, span)
    cdef double limit = max(rest + copysign(room, ahead), 0.)
    cdef bint only_pulls = species.linker.least_tension == 0
    return ((limit * limit - dot(span, span)) * ahead > 0) | (only_pulls & (ahead < 0))


cdef int side_stepped(RunData* run, const Species* species, int protofilament) noexcept nogil:
    cdef const Gait* gait = &species.gait
    cdef double chance = next_uniform(&run.now.dice)
    cdef int left = 1 if chance < gait.left_share else -1 if 1 - chance < gait.right_share else 0
    cdef int count = run.model.lattice.protofilaments
    return (protofilament + count + left * species.direction) % count


cdef inline void take_step(BatchData* batch, RunData* run, int s, int slot, bint forward) noexcept nogil:
    cdef const Species* species = &run.model.species[s]
    cdef const Lattice* lattice = &run.model.lattice
    cdef Bond* bond = bond_at(run, s, slot)
    cdef Site target = bond.site
    cdef int sites = species.direction * species.gait.sites_per_step * (1 if forward else -1)
    target.index += sites
    if species.gait.left_share or species.gait.right_share:
        target.protofilament = side_stepped(run, species, target.protofilament)
    if target.index > lattice.last_site or target.index < -lattice.last_site:
        pass_end(run, target.track)
    elif is_free(run, target):
        bond.site = target
        run.now.record.head_sites += sites * lattice.tracks[target.track].along_x
        place_head(batch, run, s, slot)
        if run.model.pace.tows:
            tow(batch, run, sites * lattice.spacing / run.now.bound)


cdef void try_fickle_step(BatchData* batch, RunData* run, int s, int slot, double chance) noexcept nogil:
    """`chance` is uniform between 0 and 1."""
    cdef const Gait* gait = &run.model.species[s].gait
    cdef const Proposals* proposals = &stiffening_of(run, s).proposals
    cdef Bond* bond = bond_at(run, s, slot)
    cdef Rates rates = rates_at(gait, bond.paused, speed_of(batch, run, s, slot), 0)
    cdef double total = total_of(rates), pick = chance * proposals.top_speed / gait.stride
    if total and not batch.long_steps:
        pick = chance * total * proposals.probability / probability(total * run.model.pace.quantum)
    if pick < rates.forward + rates.backward:
        take_step(batch, run, s, slot, pick < rates.forward)
    elif pick < total:
        bond.paused = not bond.paused


cdef inline void step_motors(BatchData* batch, RunData* run) noexcept nogil:
    cdef const Gait* gait
    cdef const Proposals* proposals
    cdef Team* team
    cdef double speed, chance
    cdef int s
    for s in range(run.model.species_count):
        team = &run.now.teams[s]
        gait, proposals = &run.model.species[s].gait, &stiffening_of(run, s).proposals
        while team.stepping.step == run.now.step and not gives_up(run.effort, TRIAL_EFFORT + run.now.bound):
            chance = next_uniform(&run.now.dice)
            if gait.fickle:
                try_fickle_step(batch, run, s, team.stepping.index, chance)
            else:
                speed = speed_of(batch, run, s, team.stepping.index)
                if chance * proposals.probability < probability(fabs(speed) * gait.hazard_per_speed):
                    take_step(batch, run, s, team.stepping.index, speed > 0)
            next_trial(&team.stepping, &run.now.dice, team.bound, proposals.mean_gap)


cdef inline void step_on_arrivals(BatchData* batch, RunData* run) noexcept nogil:
    cdef const Gait* gait
    cdef const Proposals* proposals
    cdef Team* team
    cdef double speed, needed, chance, until = horizon(&run.now)
    cdef int s, slot
    for s in range(run.model.species_count):
        team = &run.now.teams[s]
        gait, proposals = &run.model.species[s].gait, &stiffening_of(run, s).proposals
        while team.stepping.time <= until and not gives_up(run.effort, TRIAL_EFFORT + run.now.bound):
            chance = next_uniform(&run.now.dice) * team.bound
            slot = <int>chance  # and what is left over is uniform too
            team.stepping.time = next_arrival(
                &run.now.dice, team.bound, proposals.mean_gap, team.stepping.time
            )
            if gait.fickle:
                try_fickle_step(batch, run, s, slot, chance - slot)
                continue
            needed = (chance - slot) * proposals.top_speed
            speed = INFINITY if surely_outruns(batch, run, s, slot, needed) else speed_of(batch, run, s, slot)
            if needed < fabs(speed):
                take_step(batch, run, s, slot, speed > 0)
