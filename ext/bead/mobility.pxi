# Mobility look-up. The table is a row of overlapping cells with a cubic for each function. A
# lane keeps its cell's coefficients until the bead leaves the cell, which is rare because of the
# overlap, so a time step gathers nothing from memory.

cdef enum MobilityFunction:
    # Five entries of the Cholesky factor of (mobility * time step), then the rest.
    SLIDE, SLIDE_ROLL, ROLL, LIFT, SPIN, DRIFT, SHEAR_FORCE, SHEAR_TORQUE
    MOBILITY_FUNCTIONS


cdef struct Cell:  # cubics in (gap/R - centre), chosen up to `upper` and kept within `reach`
    double upper, centre, reach
    double cubic[<int>MOBILITY_FUNCTIONS][4]


cdef struct MobilityLanes:
    vfloat centre, reach
    vfloat cubic[<int>MOBILITY_FUNCTIONS][4]


cdef void scale_mobility(ModelData* model) noexcept nogil:
    """The factors that give the table's dimensionless functions their units, for one quantum."""
    cdef const Parameters* p = &model.p
    cdef double drag = 6 * M_PI * p.viscosity * p.radius
    cdef double translation = sqrt(model.pace.quantum / drag)
    cdef double* scale = model.mobility_scale
    scale[<int>SLIDE] = scale[<int>LIFT] = translation
    # Rotations are kept as half angles, which is what a quaternion takes.
    scale[<int>SLIDE_ROLL] = scale[<int>ROLL] = scale[<int>SPIN] = translation / (2 * p.radius)
    scale[<int>DRIFT] = p.thermal_energy * model.pace.quantum / (drag * p.radius)
    if model.pace.long_steps:  # the last kick has already moved the bead by the other quarter
        scale[<int>DRIFT] *= 0.75
    scale[<int>SHEAR_FORCE] = model.around.shear_rate * drag * p.radius
    scale[<int>SHEAR_TORQUE] = 2 * model.around.shear_rate * drag * p.radius * p.radius


cdef int find_cell(const ModelData* model, double height, int index) noexcept nogil:
    """The search starts at `index`, as the bead is seldom far from its last cell."""
    cdef double gap = (height + model.p.track_height) / model.p.radius
    if not model.p.wall:
        return model.cell_count - 1
    while gap > model.cells[index].upper:
        index += 1
    while index and gap <= model.cells[index - 1].upper:
        index -= 1
    return index


cdef inline void load_cell(MobilityLanes* mobility, const RunData* run) noexcept nogil:
    load_cubics(mobility, run.lane, run.model, run.now.cell, run.now.stride * run.now.mobility_share)
    if run.now.slip_share < 1:
        brake_slip(mobility, run.lane, run.model, run.now.cell, run.now.slip_share)


cdef void load_cubics(
    MobilityLanes* mobility, int lane, const ModelData* model, int index, double stride
) noexcept nogil:
    cdef const Cell* cell = &model.cells[index]
    cdef double per_radius = 1 / model.p.radius, root = sqrt(stride), scale
    cdef int function, power
    put(&mobility.centre, lane, cell.centre * model.p.radius - model.p.track_height)
    put(&mobility.reach, lane, cell.reach * model.p.radius)
    for function in range(<int>MOBILITY_FUNCTIONS):
        if function == <int>SHEAR_FORCE and not model.around.shear_rate:
            break
        scale = model.mobility_scale[function]
        scale *= root if function < <int>DRIFT else stride if function == <int>DRIFT else 1
        for power in range(4):
            put(&mobility.cubic[function][power], lane, cell.cubic[function][power] * scale)
            scale *= per_radius


cdef inline vfloat look_up(
    const MobilityLanes* mobility, MobilityFunction function, vfloat height
) noexcept nogil:
    cdef const vfloat* c = mobility.cubic[<int>function]
    cdef vfloat t = height - mobility.centre
    return ((c[3] * t + c[2]) * t + c[1]) * t + c[0]


cdef inline unsigned lanes_outside_cell(const BatchData* batch) noexcept nogil:
    return lanes_greater(vabs(batch.bead.h - batch.mobility.centre), batch.mobility.reach)


cdef void change_cell(BatchData* batch, RunData* run) noexcept nogil:
    run.now.cell = find_cell(run.model, get(&batch.bead.h, run.lane), run.now.cell)
    load_cell(&batch.mobility, run)
