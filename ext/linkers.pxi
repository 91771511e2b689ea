# The linkers of the bound motors: their summed force on every lane, and the geometry of one motor.

cdef struct Link:
    Vector span  # from the anchor to the head, in the laboratory's axes
    double length, tension


cdef struct Pull:  # in the body's frame
    VectorLanes force
    VectorLanes moment  # the sum of force * head position


cdef inline void add_bundle(
    Bundle* bundle, const VectorLanes* origin, const VectorLanes* track, Pull* pull, int laws
) noexcept nogil:
    # Three loops, as in one the CPU would spend its time waiting on each slot's long chain.
    cdef Slot* slot
    cdef VectorLanes span
    cdef vfloat inverse, length, longest = splat(0)
    cdef int i
    for i in range(bundle.depth):
        slot = &bundle.slots[i]
        span.x = origin.x + (slot.head * track.x - slot.anchor.x)
        span.y = origin.y + (slot.head * track.y - slot.anchor.y)
        span.z = origin.z + (slot.head * track.z - slot.anchor.z)
        slot.span.x = span.x
        slot.span.y = span.y
        slot.span.z = span.z
        slot.squared = vdot(&span, &span)
    for i in range(bundle.depth):
        slot = &bundle.slots[i]
        inverse = keep(slot.used, inverse_sqrt(slot.squared))
        length = slot.squared * inverse
        longest = vmax(longest, length)
        slot.per_length = linker_tension(&bundle.linker, length, laws, bundle.knots) * inverse
    for i in range(bundle.depth):
        slot = &bundle.slots[i]
        span.x = slot.span.x * slot.per_length
        span.y = slot.span.y * slot.per_length
        span.z = slot.span.z * slot.per_length
        pull.force.x += span.x
        pull.force.y += span.y
        pull.force.z += span.z
        pull.moment.x += slot.head * span.x
        pull.moment.y += slot.head * span.y
        pull.moment.z += slot.head * span.z
    bundle.longest = longest


cdef inline unsigned sum_forces(BatchData* batch) noexcept nogil:
    """Set the linkers' force and torque. Return the lanes with a linker above its ceiling.

    The sum is taken in the body's frame, where the anchors stand still. A force acts along its
    linker, so its torque may be taken at the head, and all heads lie on one line.
    """
    cdef Bead* bead = &batch.bead
    cdef const Frame* frame = &batch.frame
    cdef vfloat x = bead.x, y = bead.y, z = bead.h + batch.around.radius
    cdef VectorLanes origin, track = frame.x
    origin.x = -z * frame.z.x - (x * frame.x.x + y * frame.y.x)
    origin.y = -z * frame.z.y - (x * frame.x.y + y * frame.y.y)
    origin.z = -z * frame.z.z - (x * frame.x.z + y * frame.y.z)

    cdef Pull pull
    pull.force.x = pull.force.y = pull.force.z = splat(0)
    pull.moment = pull.force
    cdef unsigned overstretched = 0
    cdef Bundle* bundle
    cdef int s
    for s in range(batch.species_count):
        bundle = &batch.bundles[s]
        if bundle.laws == HOOKEAN:  # a constant, so the paper's loop is compiled without the rest
            add_bundle(bundle, &origin, &track, &pull, HOOKEAN)
        else:
            add_bundle(bundle, &origin, &track, &pull, bundle.laws)
        overstretched |= lanes_greater(bundle.longest, bundle.ceiling_length)

    cdef vfloat fx = vdot(&frame.x, &pull.force)
    cdef vfloat fy = vdot(&frame.y, &pull.force)
    cdef vfloat fz = vdot(&frame.z, &pull.force)
    bead.force.x = fx
    bead.force.y = fy
    bead.force.z = fz
    bead.torque.x = splat(2) * (z * fy - y * fz)
    bead.torque.y = splat(2) * (x * fz - z * fx - vdot(&frame.z, &pull.moment))
    bead.torque.z = splat(2) * (y * fx - x * fy + vdot(&frame.y, &pull.moment))
    return overstretched


cdef inline Vector anchor_of(const Motor* motor) noexcept nogil:
    return Vector(motor.x, motor.y, motor.z)


cdef inline Vector anchor_position(
    const BatchData* batch, const RunData* run, const Motor* motor
) noexcept nogil:
    """Where the anchor is, seen from the run's origin site."""
    cdef Vector anchor = anchor_of(motor)
    cdef int lane = run.lane
    return Vector(
        dot(vector_in(&batch.frame.x, lane), anchor) + get(&batch.bead.x, lane),
        dot(vector_in(&batch.frame.y, lane), anchor) + get(&batch.bead.y, lane),
        dot(vector_in(&batch.frame.z, lane), anchor) + get(&batch.bead.h, lane)
        + run.model.p.radius,
    )


cdef inline Bond* bond_at(const RunData* run, int s, int slot) noexcept nogil:
    return &run.bonds[run.now.teams[s].first + slot]


cdef inline double head_position(const RunData* run, const Bond* bond) noexcept nogil:
    return (bond.site - run.now.origin) * run.model.p.site_spacing


cdef inline Link link_of(const BatchData* batch, const RunData* run, int s, int slot) noexcept nogil:
    cdef const Bond* bond = bond_at(run, s, slot)
    cdef Vector anchor = anchor_position(batch, run, &run.motors[bond.motor])
    cdef Link link
    link.span = Vector(head_position(run, bond) - anchor.x, -anchor.y, -anchor.z)
    link.length = max(sqrt(dot(link.span, link.span)), 1e-9)
    link.tension = tension_at(&run.model.species[s], link.length)
    return link


cdef inline double axial_force(const Link* link) noexcept nogil:
    """The x component of the motor's force on the bead."""
    return link.tension * link.span.x / link.length


cdef inline bint is_occupied(const RunData* run, int64_t site) noexcept nogil:
    cdef int s, slot
    cdef bint occupied = False
    for s in range(run.model.species_count):
        for slot in range(run.now.teams[s].bound):
            occupied |= bond_at(run, s, slot).site == site
    return occupied


cdef void fill_slot(BatchData* batch, const RunData* run, int s, int slot) noexcept nogil:
    cdef Bundle* bundle = &batch.bundles[s]
    cdef Slot* lanes = &bundle.slots[slot]
    cdef const Bond* bond = bond_at(run, s, slot)
    put_vector(&lanes.anchor, run.lane, anchor_of(&run.motors[bond.motor]))
    put(&lanes.head, run.lane, head_position(run, bond))
    put_word(&lanes.used, run.lane, 0xffffffffU)
    bundle.depth = max(bundle.depth, slot + 1)


cdef void fill_slots(BatchData* batch, const RunData* run) noexcept nogil:
    cdef int s, slot
    for s in range(run.model.species_count):
        for slot in range(run.now.teams[s].bound):
            fill_slot(batch, run, s, slot)


cdef void clear_slot(Bundle* bundle, int lane, int slot) noexcept nogil:
    cdef unsigned all_lanes = (1U << LANES) - 1
    put_word(&bundle.slots[slot].used, lane, 0)
    while bundle.depth and (
        lanes_equal(bundle.slots[bundle.depth - 1].used, splat_word(0)) == all_lanes
    ):
        bundle.depth -= 1
