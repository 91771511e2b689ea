# The geometry and force of one motor, for the rare events.

cdef struct Motor:
    float x, y, z  # the anchor, in the body's frame
    bint bound


cdef struct Bond:
    Site site
    int32_t motor
    bint paused


cdef struct Link:
    Vector span  # from the anchor to the head, in the laboratory's axes
    double along  # its part toward the plus end of the head's track
    double length, tension


cdef inline Vector anchor_of(const Motor* motor) noexcept nogil:
    return Vector(motor.x, motor.y, motor.z)


cdef inline Vector in_laboratory(const BatchData* batch, const RunData* run, Vector anchor) noexcept nogil:
    """Where a point of the body is, seen from the run's origin."""
    cdef int lane = run.lane
    return Vector(
        dot(vector_in(&batch.frame.x, lane), anchor) + get(&batch.bead.x, lane),
        dot(vector_in(&batch.frame.y, lane), anchor) + get(&batch.bead.y, lane),
        dot(vector_in(&batch.frame.z, lane), anchor) + get(&batch.bead.h, lane)
        + run.model.p.radius,
    )


cdef inline Bond* bond_at(const RunData* run, int s, int slot) noexcept nogil:
    return &run.bonds[run.now.teams[s].first + slot]


cdef inline Vector span_of(const BatchData* batch, const RunData* run, int s, int slot) noexcept nogil:
    cdef Seat seat = seat_of(batch, run, slot)
    cdef Vector head = site_position(run, bond_at(run, s, slot).site)
    cdef Vector anchor = in_laboratory(
        batch, run, vector_in(&batch.bundles[s].slots[seat.row].anchor, seat.lane)
    )
    return Vector(head.x - anchor.x, head.y - anchor.y, head.z - anchor.z)


cdef inline double along_track(const RunData* run, Site site, Vector span) noexcept nogil:
    cdef const Track* track = &run.model.lattice.tracks[site.track]
    return span.x * track.along_x + span.y * track.along_y if site.track else span.x


cdef inline Link link_of(const BatchData* batch, const RunData* run, int s, int slot) noexcept nogil:
    cdef Link link
    link.span = span_of(batch, run, s, slot)
    link.along = along_track(run, bond_at(run, s, slot).site, link.span)
    link.length = max(sqrt(dot(link.span, link.span)), 1e-9)
    link.tension = tension_at(&run.model.species[s].linker, link.length)
    return link


cdef inline double axial_force(const Link* link) noexcept nogil:
    """The motor's force on the bead, along its track."""
    return link.tension * link.along / link.length
