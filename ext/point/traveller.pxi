# The runs of point cargoes as the driver sees them. They are too brief to visit Python one by one.

cdef enum:  # as in run/watch.pxi
    START_EFFORT = 256
    FRAME_EFFORT = 32


cdef int64_t travel_either_way(RunData* run, int64_t most) noexcept nogil:
    """The loop is compiled twice, so that only a job with a camera pays for one."""
    return travel(run, most, True) if run.model.camera.frames else travel(run, most, False)


cdef class Traveller:
    """Takes one run after another, and adds their histograms to `counts`, by point and batch."""

    cdef Run run  # in flight, or spent
    cdef bint in_flight
    cdef Watch watch
    cdef frozenset traced, chosen
    cdef dict snapshots_given, counts
    cdef int batches
    cdef Tape rows, film
    cdef readonly int64_t steps

    def __cinit__(self, Watch watch not None, traced, chosen, dict snapshots, dict counts, int batches):
        self.watch, self.traced, self.chosen = watch, frozenset(traced), frozenset(chosen)
        self.snapshots_given, self.counts, self.batches = snapshots, counts, batches

    def __dealloc__(self):
        free(self.rows.values)
        free(self.film.values)

    def advance(self, Model model not None, int64_t point, int64_t start, int64_t stop, int64_t most_effort):
        """Work for a moment on these runs, of which the first may be in flight.

        Return the index of the first unfinished one, and the finished ones that are chosen or at
        fault. The others are left in `take_rows`, `take_film` and `counts`.
        """
        cdef int64_t effort = 0, each, events
        cdef RunData* run
        handed_over = []
        while start < stop and effort < most_effort and not handed_over:
            if not self.in_flight:
                self.start(model, point, start)
            run = self.run.data
            each = 4 + min(run.now.motor_count, 2 * run.now.bound + 16)
            events = travel_either_way(run, 1 + (most_effort >> 4) // each) if not run.fault else 0
            self.watch.raise_if_abandoned()
            self.steps += events
            effort += START_EFFORT + run.now.motor_count + model.data.observers.cells // 8 + events * each
            if run.now.stage == FINISHED or run.fault:
                self.in_flight, start = False, start + 1
                effort += FRAME_EFFORT * run.now.film.frames
                if run.fault or (self.chosen and self.run.index in self.chosen):
                    handed_over.append(self.run)
                    self.run = None
                else:
                    self.keep_result()
        return start, handed_over

    cdef int start(self, Model model, int64_t point, int64_t index) except -1:
        cdef bint traced = self.traced and index in self.traced
        snapshot = self.snapshots_given.pop((point, index), None) if self.snapshots_given else None
        if self.run is None:
            self.run = Run(model, self.watch, point, index, traced, snapshot)
        else:
            self.run.begin(model, point, index, traced, snapshot)
        self.in_flight = True
        return 0

    cdef int keep_result(self) except -1:
        cdef PointRow row = row_of(self.run.data, self.run.point, self.run.index)
        if not append(&self.rows, <double*>&row, sizeof(row) // sizeof(double)):
            raise MemoryError
        cdef const Tape* own = &self.run.data.tapes[FILM]
        if own.size:
            develop_film(self.run.data, self.run.index, row.duration)
            if not append(&self.film, own.values, own.size):
                raise MemoryError
        if self.run.data.model.observers.cells:
            self.run.add_counts(self.counts, self.run.point * self.batches + self.run.index % self.batches)
        return 0

    def take_rows(self):
        """Doubles, in the order of POINT_COLUMNS."""
        rows = copy_out(self.rows.values, self.rows.size * sizeof(double))
        self.rows.size = 0
        return rows

    def take_film(self):
        """The doubles x and y of the frames of those rows."""
        film = copy_out(self.film.values, self.film.size * sizeof(double))
        self.film.size = 0
        return film

    def snapshots(self):
        return {(self.run.point, self.run.index): self.run.snapshot()} if self.in_flight else {}
