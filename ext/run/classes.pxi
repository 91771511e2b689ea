# Runs and batches as the driver sees them.

assert sizeof(Bead) == BEAD_FIELDS * sizeof(vfloat)
assert sizeof(Trail) == TRAIL_FIELDS * sizeof(vfloat)

WIDTH = LANES
STEPS_PER_BLOCK = BLOCK

# Raise the version whenever a run's state or its use of random numbers changes. A run whose
# snapshot has another mark starts again from its beginning.
cdef bytes SNAPSHOT_MARK = b"run 4 %8d" % sizeof(Progress)


def cpu_kernels():
    """The kernels that this CPU can execute, fastest first."""
    supported = {"avx512": CPU_HAS_AVX512, "avx2": CPU_HAS_AVX2, "generic": True}
    return [name for name in supported if supported[name]]


cdef const char* part_of(bytes state, size_t* position, size_t size) except NULL:
    if size > <size_t>len(state) - position[0]:
        raise ValueError("the snapshot does not fit its run")
    position[0] += size
    return <const char*>state + position[0] - size


cdef class Run:
    """One run, new or carried on from the `snapshot` that any kernel took of it."""

    cdef RunData* data
    cdef Model model
    cdef Watch watch
    cdef size_t array_bytes
    cdef readonly int64_t point, index

    def __cinit__(
        self, Model model, Watch watch not None, int64_t point, int64_t index, bint traced, bytes snapshot
    ):
        self.watch = watch
        self.data = <RunData*>allocate_aligned(sizeof(RunData))
        self.data.effort = &watch.effort
        self.begin(model, point, index, traced, snapshot)

    cdef int begin(self, Model model, int64_t point, int64_t index, bint traced, bytes snapshot) except -1:
        """A run that is neither traced nor at fault may be used again, for another one."""
        cdef RunData* run = self.data
        self.model, self.point, self.index, run.model = model, point, index, &model.data
        run.tapes[FILM].size = 0
        if snapshot is not None and snapshot.startswith(SNAPSHOT_MARK):
            return self.restore(zlib.decompress(snapshot[len(SNAPSHOT_MARK):]))
        memset(&run.now, 0, sizeof(Progress))
        seed_run(run, index)
        count_motors(run)
        self.allocate_arrays()
        run.now.traced = traced
        if model.data.p.is_point:
            begin_journey(run)
        else:
            run.fault = place_motors(run)
            self.watch.raise_if_abandoned()
            begin_run(run)
        return self.watch.raise_if_abandoned()

    def __dealloc__(self):
        if self.data:
            free_aligned(self.data.counts)
            for tape in range(TAPES):
                free(self.data.tapes[tape].values)
        free_aligned(self.data)

    cdef int allocate_arrays(self) except -1:
        """In one piece, so that they are saved as one."""
        cdef RunData* run = self.data
        cdef size_t cells = run.model.observers.cells, motors = run.now.motor_count
        cdef size_t kept_cells = cells * (run.model.pace.rebinding > 0 or run.model.clock.rebinding > 0)
        cdef size_t slides = motors * run.model.fluid, activities = motors * run.model.switches
        cdef size_t heads = motors * run.model.p.is_point, bonds = motors - heads
        self.array_bytes = (
            (cells + kept_cells) * sizeof(int64_t) + slides * sizeof(Slide) + activities * sizeof(Activity)
            + heads * sizeof(Head) + bonds * sizeof(Bond) + motors * (sizeof(Motor) + sizeof(int32_t))
        )
        free_aligned(run.counts)
        run.counts = NULL
        run.counts = <int64_t*>allocate_aligned(self.array_bytes)
        run.counts_at_release = run.counts + cells
        run.slides = <Slide*>(run.counts_at_release + kept_cells)
        run.activities = <Activity*>(run.slides + slides)
        run.heads = <Head*>(run.activities + activities)
        run.bonds = <Bond*>(run.heads + heads)
        run.motors = <Motor*>(run.bonds + bonds)
        run.near = <int32_t*>(run.motors + motors)
        return 0

    cdef bytes tape(self, int tape):
        return copy_out(self.data.tapes[tape].values, self.data.tapes[tape].size * sizeof(double))

    cdef bytes snapshot(self):
        cdef RunData* run = self.data
        parts = [copy_out(&run.now, sizeof(Progress)), copy_out(run.counts, self.array_bytes)]
        for tape in range(TAPES):
            parts += [copy_out(&run.tapes[tape].size, 8), self.tape(tape)]
        # Most histogram bins are empty, and all ranks send their snapshots at once.
        return SNAPSHOT_MARK + zlib.compress(b"".join(parts), 1)

    cdef int restore(self, bytes state) except -1:
        cdef RunData* run = self.data
        cdef size_t position = 0
        cdef int64_t values
        memcpy(&run.now, part_of(state, &position, sizeof(Progress)), sizeof(Progress))
        self.allocate_arrays()
        memcpy(run.counts, part_of(state, &position, self.array_bytes), self.array_bytes)
        for tape in range(TAPES):
            memcpy(&values, part_of(state, &position, 8), 8)
            write_row(run, tape, <const double*>part_of(state, &position, 8 * values), values)
        return 0

    @property
    def fault(self):
        """Why the run is no result, or None."""
        return (None, "diverged", "overcrowded", "out of memory")[<int>self.data.fault]

    def outcome(self):
        """Every column that a finished run can have."""
        cdef PointRow row
        if self.model.data.p.is_point:
            row = row_of(self.data, self.point, self.index)
            return {name: (<double*>&row)[<int>i] for i, name in enumerate(POINT_COLUMNS)}
        columns = columns_of(self.data)
        columns["point"], columns["run"] = self.point, self.index
        return columns

    def copy_cells(self, size_t source, size_t target, size_t size):
        """Within its histograms."""
        if max(source, target) + size > <size_t>self.model.data.observers.cells:
            raise IndexError("there are no such cells")
        memcpy(self.data.counts + target, self.data.counts + source, size * sizeof(int64_t))

    cpdef int add_counts(self, dict totals, group) except -1:
        """Add its histograms' cells to those of its group, which are a bytearray of int64."""
        cdef int cell, cells = self.model.data.observers.cells
        if group not in totals:
            totals[group] = bytearray(cells * sizeof(int64_t))
        cdef int64_t* total = <int64_t*><char*><bytearray?>totals[group]
        cdef const int64_t* own = self.data.counts
        for cell in range(cells):
            total[cell] += own[cell]
        return 0

    def tapes(self):
        """The doubles of each tape of frames.pxi, with the width of its rows."""
        cdef const ModelData* model = self.data.model
        return [
            (self.tape(FRAMES), frame_width(model)), (self.tape(BONDS), bond_width(model)),
            (self.tape(ANCHORS), 3),
        ]

    def film(self):
        """The doubles x and y of each of the camera's frames. Ask once, when the run has finished."""
        cdef const Progress* now = &self.data.now
        if self.model.data.p.is_point:
            develop_film(self.data, self.index, now.cargo.totals.counted_to)
        else:
            develop_film(self.data, self.index, now.record.duration * self.model.data.pace.quantum)
        return self.tape(FILM)

    def anchors(self):
        """Each motor's (x, y, z) in the body's frame."""
        cdef const Motor* motors = self.data.motors
        return [(motors[i].x, motors[i].y, motors[i].z) for i in range(self.data.now.motor_count)]

    def roadblocks(self, int16_t track, int16_t protofilament, int64_t start, int64_t stop):
        """Those of these sites that are blocked. They are settled when the run begins."""
        cdef int64_t i
        return [i for i in range(start, stop) if is_blocked(self.data, Site(i, track, protofilament))]


cdef class Batch:
    """Up to WIDTH runs of one family, which advance together."""

    cdef BatchData* data
    cdef list runs
    cdef tuple family
    cdef Watch watch
    cdef readonly int64_t steps  # of real runs, not of idle lanes

    def __cinit__(self, tuple family, Watch watch not None):
        cdef int species_count = family[0]
        self.runs, self.family, self.watch = [None] * LANES, family, watch
        self.data = <BatchData*>allocate_aligned(sizeof(BatchData))
        self.data.bundles = <Bundle*>allocate_aligned(species_count * sizeof(Bundle))
        self.data.species_count, self.data.track_count = family[:2]
        self.data.long_steps, self.data.cylinder, self.data.fluid = family[2:]
        for lane in range(LANES):
            idle_lane(self.data, lane)

    def __dealloc__(self):
        if self.data:
            for s in range(self.data.species_count):
                free_aligned(self.data.bundles[s].slots)
                free_aligned(self.data.bundles[s].sliders)
            free_aligned(self.data.bundles)
        free_aligned(self.data)

    def __len__(self):
        return LANES - self.runs.count(None)

    def add(self, Run run not None):
        """Put a run into a free lane."""
        if run.model.family != self.family:
            raise ValueError("the runs of a batch must be of one family")
        if self.data.solo and self.data.live:
            set_solo(self.data, self.data.runs[0], False)
        self.data.solo = False
        cdef int lane = self.runs.index(None)
        for s in range(self.data.species_count):
            reserve_slots(&self.data.bundles[s], run.data.now.teams[s].count)
        self.runs[lane] = run
        enter_lane(self.data, run.data, lane)
        self.watch.raise_if_abandoned()

    def advance(self, int64_t blocks):
        """Advance by this many blocks, or until a look or until some runs end, and return those."""
        cdef BatchData* batch = self.data
        cdef int lane
        if len(self) == 1 and not batch.solo:
            lane = first_lane(batch.live)
            self.runs[0], self.runs[lane] = self.runs[lane], self.runs[0]
            set_solo(batch, batch.runs[lane], True)
        cdef unsigned live = batch.live
        cdef int64_t start = batch.tick
        cdef Effort* effort = &self.watch.effort
        batch.finished, effort.looked = 0, False
        with nogil:
            while blocks > 0 and batch.live and not (batch.finished or effort.looked):
                if batch.long_steps:
                    advance_long_block(batch)
                else:
                    advance_fixed_block(batch)
                blocks = 0 if gives_up(effort, effort_of_block(batch)) else blocks - 1
        self.watch.raise_if_abandoned()
        ended = []
        for lane in range(LANES):
            if batch.finished >> lane & 1:
                self.steps += batch.runs[lane].now.step - batch.runs[lane].step_at_tick_zero - start
                ended.append(self.runs[lane])
                self.runs[lane] = None
            elif live >> lane & 1:
                self.steps += batch.tick - start
        return ended

    def snapshots(self):
        """The state of each run in flight, by (point, index)."""
        cdef Run run
        states = {}
        for run in self.runs:
            if run is not None:
                park(self.data, run.data)
                states[run.point, run.index] = run.snapshot()
        return states
