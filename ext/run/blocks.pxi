# Blocks of steps. The loop is compiled once for each scope, so that a job pays only for what it uses.

cdef enum Scope:
    PAPER  # one species of springs or cables, and a steady load
    LINE  # any law and force
    ANYTHING  # cylinders and sliding anchors too


cdef void move_anything(BatchData* batch, const vfloat* kick) noexcept nogil:
    move_bead(batch, kick, False, batch.long_steps, batch.cylinder)
    if batch.fluid:
        slide_bound_anchors(batch)


cdef inline void move(BatchData* batch, const vfloat* kick, Scope scope, bint long_steps) noexcept nogil:
    batch.tick += 1
    if batch.has_camera:
        extend_trail(&batch.trail, &batch.bead)
    if scope == ANYTHING:
        move_anything(batch, kick)
    else:
        move_bead(batch, kick, scope == PAPER, long_steps, False)


cdef inline unsigned pull(BatchData* batch, bint solo, Scope scope) noexcept nogil:
    return sum_any_forces(batch) if scope == ANYTHING else sum_forces(batch, solo, scope == PAPER, False)


cdef inline unsigned lanes_due(const BatchData* batch, vword due) noexcept nogil:
    return lanes_equal(due, splat_word(<uint32_t>batch.tick))


cdef inline unsigned lanes_astray(const BatchData* batch, Scope scope) noexcept nogil:
    return lanes_outside_cell(batch) | lanes_past_skin(batch, scope == ANYTHING and batch.cylinder)


cdef inline void prepare_noise(BatchData* batch, int lane) noexcept nogil:
    next_kicks(&batch.runs[lane].now.noise, batch.deviations[lane], batch.runs[lane].now.kicks)


cdef inline void prepare_noise_in_turn(BatchData* batch, int turn, bint solo) noexcept nogil:
    """One lane's noise for the next block is made at each step, while the frame's division runs."""
    if not solo and batch.live >> turn & 1:
        prepare_noise(batch, turn)


cdef inline void spread_kicks(BatchData* batch) noexcept nogil:
    """Turn each run's noise for a block of steps into each step's noise for all lanes."""
    cdef int axis, part
    for axis in range(DEGREES_OF_FREEDOM):
        for part in range(VECTORS_PER_BLOCK):
            transpose(
                batch.kick_sources, axis * BLOCK + part * LANES,
                &batch.kicks[part * LANES][axis], DEGREES_OF_FREEDOM,
            )


cdef inline void take_steps(BatchData* batch, bint solo, Scope scope, bint long_steps) noexcept nogil:
    cdef vfloat spread[DEGREES_OF_FREEDOM]
    cdef const vfloat* kick = spread
    cdef int i, axis
    for i in range(BLOCK):
        for axis in range(DEGREES_OF_FREEDOM if solo else 0):
            spread[axis] = splat(batch.runs[0].now.kicks[axis * BLOCK + i])
        if not solo:
            kick = batch.kicks[i]
        if long_steps:
            long_step(batch, kick, i, solo, scope)
        else:
            fixed_step(batch, kick, i, solo, scope)
        if solo and not batch.live:
            return
    if solo:
        prepare_noise(batch, 0)


cdef inline void advance_block(BatchData* batch, bint long_steps) noexcept nogil:
    if not batch.solo:
        spread_kicks(batch)
    renormalise(&batch.bead)
    if batch.cylinder or batch.fluid:
        take_steps(batch, batch.solo, ANYTHING, long_steps)
    elif batch.solo:  # on many ranks the longest run decides how long a job takes
        take_steps(batch, True, LINE, long_steps)
    elif batch.plain:
        take_steps(batch, False, PAPER, long_steps)
    else:
        take_steps(batch, False, LINE, long_steps)


cdef inline int64_t effort_of_block(const BatchData* batch) noexcept nogil:
    cdef int64_t effort = 0
    cdef int s
    for s in range(batch.species_count):
        effort += batch.bundles[s].depth * (TRIAL_EFFORT + <int64_t>batch.bundles[s].hinges)
    return BLOCK * effort


cdef void advance_fixed_block(BatchData* batch) noexcept nogil:
    advance_block(batch, False)


cdef void advance_long_block(BatchData* batch) noexcept nogil:
    advance_block(batch, True)
