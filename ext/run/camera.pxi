# The camera. It only reads the cargo's position, and draws none of the run's random numbers.
# Its times are in s since the run's start.

cdef uint64_t CAMERA_STREAM = 2  # beside those of numerics/random.pxi
cdef double SHUTTER_LEAD = 1 - 1e-11  # so that rounding never pushes an exposure past the run's end


cdef enum:
    TRAIL_FIELDS = 6


cdef struct Camera:
    int64_t frames  # of a run, at most; 0 without a camera
    double interval, exposure, noise


cdef struct Film:
    int64_t frames  # so many are done
    bint is_open
    double since, shutter, due  # exposed up to `since`; the shutter moves next at `shutter`
    double x, y  # integrals over time since the shutter opened


cdef struct Trail:  # of each lane's bead, over the steps that are not on its film yet
    vfloat first_x, first_y, last_x, last_y  # where the first and the last of them began
    vfloat sum_x, sum_y  # of where each began, less the first; that keeps the sums precise


cdef inline double end_of_exposure(const Camera* camera, int64_t frame) noexcept nogil:
    return frame * camera.interval + camera.exposure


cdef inline void set_shutter(Film* film, double time) noexcept nogil:
    film.shutter, film.due = time, time * SHUTTER_LEAD


cdef void load_film(RunData* run) noexcept nogil:
    memset(&run.now.film, 0, sizeof(Film))
    set_shutter(&run.now.film, 0 if run.model.camera.frames else INFINITY)


cdef inline void gather_light(Film* film, double x, double y, double until) noexcept nogil:
    film.x += x * (until - film.since)
    film.y += y * (until - film.since)
    film.since = until


cdef inline void expose(RunData* run, double x, double y, double until) noexcept nogil:
    """The cargo has been at (x, y) since the last call."""
    if until >= run.now.film.due:
        work_shutter(run, x, y, until)
    gather_light(&run.now.film, x, y, until)


cdef void work_shutter(RunData* run, double x, double y, double until) noexcept nogil:
    cdef const Camera* camera = &run.model.camera
    cdef Film* film = &run.now.film
    cdef double opening
    while until >= film.due:
        if film.is_open:
            gather_light(film, x, y, film.shutter)
            take_frame(run, x, y)
        opening = film.frames * camera.interval if film.frames < camera.frames else INFINITY
        film.is_open = until >= opening * SHUTTER_LEAD
        film.x, film.y, film.since = 0, 0, opening if film.is_open else until
        set_shutter(film, end_of_exposure(camera, film.frames) if film.is_open else opening)


cdef inline void take_frame(RunData* run, double x, double y) noexcept nogil:
    """An exposure of no length shows the cargo where it is."""
    cdef Film* film = &run.now.film
    cdef Tape* tape = &run.tapes[FILM]
    cdef double exposed = film.shutter - film.frames * run.model.camera.interval
    cdef double[2] frame = [film.x / exposed if exposed else x, film.y / exposed if exposed else y]
    film.frames += 1
    if tape.size + 2 <= tape.capacity:  # which spares a point cargo two calls
        tape.values[tape.size], tape.values[tape.size + 1] = frame[0], frame[1]
        tape.size += 2
    else:
        write_row(run, FILM, frame, 2)


cdef void develop_film(RunData* run, int64_t index, double duration) noexcept nogil:
    """Keep the whole exposures of a finished run, as Camera.frames_in counts them, and add the noise."""
    cdef const Camera* camera = &run.model.camera
    cdef Tape* tape = &run.tapes[FILM]
    cdef int64_t frames = tape.size // 2 if duration else 0
    while frames and end_of_exposure(camera, frames - 1) * SHUTTER_LEAD > duration:
        frames -= 1
    tape.size = 2 * frames
    if camera.noise:
        add_noise(tape.values, frames, noise_key(run.model, index), camera.noise)


cdef uint64_t noise_key(const ModelData* model, uint64_t index) noexcept nogil:
    cdef const uint32_t* key = &model.p.key[0]
    cdef uint64_t hashed = scrambled(CAMERA_STREAM + (<uint64_t>key[0] << 32 | key[1]))
    return scrambled(scrambled(hashed + (<uint64_t>key[2] << 32 | key[3])) + index)


cdef void add_noise(double* positions, int64_t frames, uint64_t key, double deviation) noexcept nogil:
    """A frame's noise is a hash of its number and its run's key."""
    cdef vword place = splat_word(0), word
    cdef vfloat pair[2]
    cdef int64_t first = 0
    cdef int lane
    for lane in range(LANES):
        put_word(&place, lane, lane)
    while first < frames:
        word = scrambled_words((place + splat_word(<uint32_t>first)) ^ splat_word(<uint32_t>key))
        split_into_normals(scrambled_words(word + splat_word(key >> 32)), splat(deviation), pair)
        for lane in range(min(LANES, frames - first)):
            positions[2 * (first + lane)] += get(&pair[0], lane)
            positions[2 * (first + lane) + 1] += get(&pair[1], lane)
        first += LANES


# A sphere is known at the ends of its steps, and is taken to be where the nearest of them found it.

cdef inline void extend_trail(Trail* trail, const Bead* bead) noexcept nogil:
    """Before each step."""
    trail.last_x, trail.last_y = bead.x, bead.y
    trail.sum_x += bead.x - trail.first_x
    trail.sum_y += bead.y - trail.first_y


cdef inline void restart_trail(BatchData* batch, int lane) noexcept nogil:
    put(&batch.trail.first_x, lane, get(&batch.bead.x, lane))
    put(&batch.trail.first_y, lane, get(&batch.bead.y, lane))
    put(&batch.trail.sum_x, lane, 0)
    put(&batch.trail.sum_y, lane, 0)


cdef void start_filming(BatchData* batch, RunData* run) noexcept nogil:
    load_film(run)
    expose(run, bead_x(batch, run), bead_y(batch, run), 0)
    await_shutter(batch, run)


cdef void film_trail(BatchData* batch, RunData* run) noexcept nogil:
    """Its steps are all of the present stride, and the shutter can have moved only in the last one."""
    cdef const Trail* trail = &batch.trail
    cdef Progress* now = &run.now
    cdef Film* film = &now.film
    cdef int lane = run.lane
    cdef double time = (now.time - now.start) * run.model.pace.quantum
    if time == film.since:
        return
    cdef double step = now.stride * run.model.pace.quantum, origin_x = now.origin * run.model.lattice.spacing
    cdef double first_x = origin_x + get(&trail.first_x, lane), last_x = origin_x + get(&trail.last_x, lane)
    cdef double first_y = now.origin_y + get(&trail.first_y, lane)
    cdef double last_y = now.origin_y + get(&trail.last_y, lane)
    gather_light(film, first_x, first_y, time - step)
    film.x += step * (get(&trail.sum_x, lane) - 0.5 * (last_x - first_x))
    film.y += step * (get(&trail.sum_y, lane) - 0.5 * (last_y - first_y))
    expose(run, last_x, last_y, time - 0.5 * step)
    expose(run, bead_x(batch, run), bead_y(batch, run), time)
    await_shutter(batch, run)


cdef inline void await_shutter(BatchData* batch, RunData* run) noexcept nogil:
    cdef Progress* now = &run.now
    cdef double quanta = min(now.film.due / run.model.pace.quantum, 1e18)
    now.next_shutter = max(now.start + <int64_t>quanta, now.time) + 1
    now.is_filmed = now.film.due < INFINITY
    restart_trail(batch, run.lane)
