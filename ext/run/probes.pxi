# The kernel's parts one at a time, for the tests and benchmarks.

cdef int seed_from(Twister* twister, key) except -1:
    cdef uint32_t[7] words = key
    seed_twister(twister, words, 7)
    return 0


def twister_words(key, int count):
    """The first words of the stream with this seven-word key."""
    cdef Dice dice
    dice.remaining = 0
    seed_from(&dice.twister, key)
    return [next_word(&dice) for _ in range(count)]


def lane_kicks(keys, int blocks, bint keep_all=True):
    """Unit normals as the loop gets them, float32 in the shape (step, 6, lane), a key a lane."""
    cdef BatchData* batch = <BatchData*>allocate_aligned(sizeof(BatchData))
    cdef RunData* runs[LANES]
    cdef int lane
    for lane in range(LANES):
        runs[lane] = <RunData*>allocate_aligned(sizeof(RunData))
        seed_from(&runs[lane].now.noise, keys[lane])
        batch.kick_sources[lane] = runs[lane].now.kicks
    kept = []
    for block in range(blocks):
        for lane in range(LANES):
            next_kicks(&runs[lane].now.noise, 1, runs[lane].now.kicks)
        spread_kicks(batch)
        if keep_all or block == blocks - 1:
            kept.append(copy_out(batch.kicks, sizeof(batch.kicks)))
    for lane in range(LANES):
        free_aligned(runs[lane])
    free_aligned(batch)
    return b"".join(kept)


def one_move(Model model, double height, force, torque, kick, double cell_height, double slip_share=1):
    """The bead's (dx, dy, dh, angles) in one step, from the cell it holds at `cell_height`.

    Returns None where the loop would change the cell first. A long step had the same kick before.
    """
    cdef BatchData batch
    cdef vfloat kicks[DEGREES_OF_FREEDOM]
    cdef Bead* bead = &batch.bead
    cdef int cell = find_cell(&model.data, cell_height, 0)
    memset(&batch, 0, sizeof(batch))
    load_surroundings(&batch.around, 0, &model.data)
    load_cubics(&batch.mobility, 0, &model.data, cell, model.data.pace.longest)
    brake_slip(&batch.mobility, 0, &model.data, cell, slip_share)
    batch.forces = forces_in(&model.data.around)
    bead.qw = splat(1)
    bead.h = splat(height)
    if lanes_outside_cell(&batch) & 1:
        return None
    put_vector(&bead.force, 0, Vector(force[0], force[1], force[2]))
    put_vector(&bead.torque, 0, scaled(2, Vector(torque[0], torque[1], torque[2])))
    for i in range(DEGREES_OF_FREEDOM):
        kicks[i] = splat(kick[i])
    bead.last_kick.x, bead.last_kick.y, bead.last_kick.z = kicks[0], kicks[1], kicks[2]
    move_bead(&batch, kicks, False, model.data.pace.long_steps, False)
    return (
        get(&bead.x, 0), get(&bead.y, 0), get(&bead.h, 0) - <float>height,
        2 * get(&bead.qx, 0), 2 * get(&bead.qy, 0), 2 * get(&bead.qz, 0),
    )


def law_values(Model model, int s, double x):
    """A species' tension at length x, speed under load x, and its two escape rates at tension x."""
    cdef const Species* species = &model.data.species[s]
    return (
        tension_at(&species.linker, x), walking_speed(&species.velocity_law, x),
        escape_rate(&species.release.hindered, x), escape_rate(&species.release.assisted, x),
    )


def diffused_directions(key, start, double time, int count):
    """Where free anchors are after the time D t / R**2."""
    cdef Dice dice
    cdef Vector end
    dice.remaining = 0
    seed_from(&dice.twister, key)
    ends = []
    for _ in range(count):
        end = diffused(&dice, Vector(start[0], start[1], start[2]), time)
        ends.append((end.x, end.y, end.z))
    return ends
