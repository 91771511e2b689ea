# Trajectories, as rows of doubles on the first three tapes.

cdef enum:
    FRAMES  # time, x, y, height, the quaternion, bound motors; with cylinders also z
    BONDS  # frame, species, motor, site, tension, force in x; with cylinders also track, protofilament
    ANCHORS  # on a fluid cargo, where every anchor was last seen
    FILM  # x and y of the camera's frames
    TAPES


cdef inline int frame_width(const ModelData* model) noexcept nogil:
    return 10 if model.lattice.cylinder else 9


cdef inline int bond_width(const ModelData* model) noexcept nogil:
    return 8 if model.lattice.cylinder else 6


cdef void write_row(RunData* run, int tape, const double* values, int64_t count) noexcept nogil:
    if not append(&run.tapes[tape], values, count):
        run.fault = OUT_OF_MEMORY


cdef void record_motors(const BatchData* batch, RunData* run) noexcept nogil:
    cdef double[8] row
    cdef const Bond* bond
    cdef Link link
    cdef Vector anchor
    cdef int s, slot, motor
    for s in range(run.model.species_count):
        for slot in range(run.now.teams[s].bound):
            bond = bond_at(run, s, slot)
            link = link_of(batch, run, s, slot)
            row = [
                run.tapes[FRAMES].size // frame_width(run.model), s, bond.motor, bond.site.index,
                link.tension, link.tension * link.span.x / link.length,
                bond.site.track, bond.site.protofilament,
            ]
            write_row(run, BONDS, row, bond_width(run.model))
    save_bound_anchors(batch, run)
    for motor in range(run.now.motor_count if batch.fluid else 0):
        anchor = anchor_of(&run.motors[motor])
        write_row(run, ANCHORS, &anchor.x, 3)


cdef void record_frame(const BatchData* batch, RunData* run) noexcept nogil:
    cdef const Observers* observers = &run.model.observers
    cdef const Bead* bead = &batch.bead
    cdef Progress* now = &run.now
    cdef int lane = run.lane
    cdef vfloat norm = vsqrt(squared_norm(bead))
    cdef double unit = 1 / get(&norm, lane)
    cdef double[10] row = [
        (now.time - now.start) * run.model.pace.quantum,
        bead_x(batch, run), bead_y(batch, run), bead_height(batch, lane),
        unit * get(&bead.qw, lane), unit * get(&bead.qx, lane), unit * get(&bead.qy, lane),
        unit * get(&bead.qz, lane), now.bound,
        get(&bead.h, lane) + run.model.p.radius + run.model.p.track_height,
    ]
    record_motors(batch, run)
    write_row(run, FRAMES, row, frame_width(run.model))
    cdef int64_t end = now.start + observers.traced
    now.next_frame = next_after(now, now.next_frame, observers.between_frames)
    if now.next_frame > end:
        now.next_frame = end if observers.closing_frame and now.time < end else NEVER
