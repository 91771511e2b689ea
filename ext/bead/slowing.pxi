# What fast steps do to a tethered bead. amdhpc/_pace/slowing.py decides how much.
#
# With s for a force at the bead's lowest point, braking turns the mobility M into
# M - (1 - share) (M s)(M s)' / (s' M s): that point slips more slowly, and the bead rolls as before.

cdef inline double slip_by_moving(const Cell* cell) noexcept nogil:
    """The share of a slip that comes from moving the centre. The rest comes from turning."""
    cdef double slide = cell.cubic[<int>SLIDE][0], roll = cell.cubic[<int>ROLL][0]
    cdef double slip = slide - cell.cubic[<int>SLIDE_ROLL][0]
    return slide * slip / (slip * slip + roll * roll)


cdef void brake_slip(
    MobilityLanes* mobility, int lane, const ModelData* model, int index, double share
) noexcept nogil:
    """The factors that do it at the cell's centre serve the whole cell."""
    cdef const Cell* cell = &model.cells[index]
    cdef double a = cell.cubic[<int>SLIDE][0], b = cell.cubic[<int>SLIDE_ROLL][0]
    cdef double c = cell.cubic[<int>ROLL][0], taken = (1 - share) * slip_by_moving(cell)
    cdef double slide = sqrt(a * a - taken * a * (a - b))
    cdef double slide_roll = (a * b - taken * (b * (a - b) - c * c)) / slide
    cdef float coupling = (slide_roll - b) / (2 * a * model.p.radius)
    cdef float sliding = slide / a, rolling = sqrt(share) * a / slide
    cdef vfloat* slides = mobility.cubic[<int>SLIDE]
    cdef vfloat* slide_rolls = mobility.cubic[<int>SLIDE_ROLL]
    cdef vfloat* rolls = mobility.cubic[<int>ROLL]
    cdef int i
    for i in range(4):
        put(&slide_rolls[i], lane, get(&slide_rolls[i], lane) + get(&slides[i], lane) * coupling)
        put(&slides[i], lane, get(&slides[i], lane) * sliding)
        put(&rolls[i], lane, get(&rolls[i], lane) * rolling)


cdef inline void tow(BatchData* batch, const RunData* run, double distance) noexcept nogil:
    """Make up for the added friction, so that the motors feel the true drag and its torque."""
    cdef double moved = (1 - run.now.mobility_share) * distance
    cdef double slipped = run.now.mobility_share * (1 - run.now.slip_share) * distance, by_moving
    if slipped:
        by_moving = slipped * slip_by_moving(&run.model.cells[run.now.cell])
        moved += by_moving
        put(&batch.towed_turn, run.lane,
            get(&batch.towed_turn, run.lane) + (by_moving - slipped) * (0.5 / run.model.p.radius))
        batch.towed = True
    put(&batch.bead.x, run.lane, get(&batch.bead.x, run.lane) + moved)


cdef inline void finish_towing(BatchData* batch) noexcept nogil:
    if batch.towed:
        turn(&batch.bead, splat(0), batch.towed_turn, splat(0))
        orient_frame(&batch.bead, &batch.frame)
        batch.towed_turn, batch.towed = splat(0), False
