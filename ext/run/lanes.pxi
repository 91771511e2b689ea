# How a run enters and leaves a lane. It enters only at the start of a block, so where and when it
# runs has no effect on its numbers.

cdef inline float kick_deviation(const ModelData* model) noexcept nogil:
    return sqrt(2 * model.p.thermal_energy) * kick_share(model)


cdef void survey_laws(BatchData* batch) noexcept nogil:
    """Note which laws and forces the live lanes need, so that the loop skips the others."""
    cdef const ModelData* model
    cdef int lane, s
    batch.forces = 0
    for s in range(batch.species_count):
        batch.bundles[s].laws = HOOKEAN
        batch.bundles[s].hinges = 0
    for lane in range(LANES):
        if batch.live >> lane & 1:
            model = batch.runs[lane].model
            batch.forces |= forces_in(&model.around)
            for s in range(batch.species_count):
                batch.bundles[s].laws |= model.species[s].linker.kind
                batch.bundles[s].hinges = max(batch.bundles[s].hinges, model.species[s].linker.hinges)
    batch.plain = batch.species_count == 1 and batch.bundles[0].laws == HOOKEAN and not batch.forces


cdef void load_species(BatchData* batch, const RunData* run, int s) noexcept nogil:
    cdef const vfloat* linker = <const vfloat*>&run.model.species[s].linker.lanes
    cdef size_t i
    cdef int slot
    for i in range(sizeof(Linker) // sizeof(vfloat)):
        put(<vfloat*>&batch.bundles[s].linker + i, run.lane, get(linker + i, 0))
    watch_linkers(batch, run, s)
    for slot in range(run.now.teams[s].bound):
        fill_slot(batch, run, s, slot)


cdef void enter_lane(BatchData* batch, RunData* run, int lane) noexcept nogil:
    cdef const ModelData* model = run.model
    cdef int s
    run.lane = lane
    run.step_at_tick_zero = run.now.step - batch.tick
    batch.runs[lane] = run
    batch.live |= 1U << lane
    batch.kick_sources[lane] = run.now.kicks
    batch.deviations[lane] = kick_deviation(model)
    load_lane(&batch.bead, sizeof(Bead), lane, run.now.bead)
    load_lane(&batch.trail, sizeof(Trail), lane, run.now.trail)
    batch.has_camera |= model.camera.frames > 0
    load_surroundings(&batch.around, lane, model)
    put(&batch.skin_cosine, lane, model.skin_cosine)
    load_stride(batch, run)
    for s in range(model.species_count):
        load_species(batch, run, s)
    if batch.cylinder:
        load_cylinders(&batch.contact, run)
        face_cylinders(batch)
    survey_laws(batch)
    if run.now.time == run.now.deadline:  # no settling
        orient_frame(&batch.bead, &batch.frame)
        change_stage(batch, run)
    if batch.long_steps:
        schedule_long(batch, run)
    else:
        schedule_fixed(batch, run)


cdef void idle_lane(BatchData* batch, int lane) noexcept nogil:
    """An idle lane holds a bead at rest, with no mobility and no motor."""
    cdef int s
    clear_lane(&batch.bead, sizeof(Bead), lane)
    clear_lane(&batch.around, sizeof(SurroundingLanes), lane)
    put(&batch.skin_cosine, lane, -2)
    for s in range(batch.species_count):
        put(&batch.bundles[s].anchor_mobility, lane, 0)
    clear_lane(&batch.mobility, sizeof(MobilityLanes), lane)
    put(&batch.bead.qw, lane, 1)
    batch.kick_sources[lane] = batch.no_kicks
    batch.live &= ~(1U << lane)


cdef void park(const BatchData* batch, RunData* run) noexcept nogil:
    """Bring the run's own copy of its state up to date."""
    catch_up(batch, run)
    save_lane(&batch.bead, sizeof(Bead), run.lane, run.now.bead)
    save_lane(&batch.trail, sizeof(Trail), run.lane, run.now.trail)
    save_bound_anchors(batch, run)


cdef void leave_lane(BatchData* batch, RunData* run) noexcept nogil:
    cdef int s, slot
    park(batch, run)
    for s in range(batch.species_count):
        for slot in range(run.now.teams[s].bound):
            clear_slot(batch, run, s, slot)
    idle_lane(batch, run.lane)
    survey_laws(batch)


cdef void set_solo(BatchData* batch, RunData* run, bint solo) noexcept nogil:
    """Move the batch's only run to lane 0, and lay its motors out anew."""
    leave_lane(batch, run)
    batch.solo = solo
    enter_lane(batch, run, 0)


cdef inline RunData* next_run(const BatchData* batch, unsigned* lanes) noexcept nogil:
    """Take the first run out of a set of lanes, with its time brought up to date."""
    cdef RunData* run = batch.runs[first_lane(lanes[0])]
    lanes[0] &= lanes[0] - 1
    catch_up(batch, run)
    return run
