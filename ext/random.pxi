# MT19937, and the numbers drawn from it. Each run owns two generators, keyed by its point, its
# index and their purpose. A generator is vectorised along its own stream, so a run's numbers
# cannot depend on its lane or on the vector width, and an idle lane costs nothing.

cdef enum:
    NOISE_STREAM = 0  # the bead's thermal kicks
    EVENT_STREAM = 1  # placement, binding, stepping, unbinding and the phase of sampling

cdef enum:
    TWISTER_WORDS = 624
    TWISTER_LAG = 397
    DEGREES_OF_FREEDOM = 6

cdef int64_t NEVER = INT64_MAX


cdef struct Twister:
    uint32_t words[TWISTER_WORDS + BLOCK]  # the first block again at the end: loads never wrap
    int32_t position


cdef struct Dice:
    Twister twister
    uint32_t ready[BLOCK]
    int32_t remaining


cdef struct Trial:
    int64_t step
    int32_t index


cdef void seed_twister(Twister* twister, const uint32_t* key, int length) noexcept nogil:
    """Seed from an array of words, as Matsumoto and Nishimura's 2002 initialisation does."""
    cdef uint32_t* words = twister.words
    cdef uint32_t previous = 19650218
    cdef int i, turn, j = 0
    for i in range(TWISTER_WORDS):
        words[i] = previous
        previous = 1812433253U * (previous ^ (previous >> 30)) + <uint32_t>(i + 1)
    previous = words[0]
    i = 1
    for turn in range(2 * TWISTER_WORDS - 1):
        previous ^= previous >> 30
        if turn < TWISTER_WORDS:
            previous = (words[i] ^ (previous * 1664525U)) + key[j] + <uint32_t>j
            j = j + 1 if j + 1 < length else 0
        else:
            previous = (words[i] ^ (previous * 1566083941U)) - <uint32_t>i
        words[i] = previous
        i = i + 1 if i + 1 < TWISTER_WORDS else 1
    words[0] = 0x80000000U
    twister.position = 0


cdef inline void next_words(Twister* twister, vword* block) noexcept nogil:
    """The stream's next BLOCK words."""
    cdef int here = twister.position, part
    cdef int lagged = here + TWISTER_LAG
    cdef uint32_t* words
    cdef vword y, following
    if lagged >= TWISTER_WORDS:
        lagged -= TWISTER_WORDS
    for part in range(VECTORS_PER_BLOCK):
        words = twister.words + part * LANES
        following = load_words(words + here + 1)
        y = following ^ ((load_words(words + here) ^ following) & splat_word(0x80000000U))
        y = shift_right(y, 1) ^ where_odd(following, splat_word(0x9908b0dfU))
        y ^= load_words(words + lagged)
        store_words(words + here, y)
        if here == 0:
            store_words(words + TWISTER_WORDS, y)
        y ^= shift_right(y, 11)
        y ^= shift_left(y, 7) & splat_word(0x9d2c5680U)
        y ^= shift_left(y, 15) & splat_word(0xefc60000U)
        block[part] = y ^ shift_right(y, 18)
    twister.position = here + BLOCK if here + BLOCK < TWISTER_WORDS else 0


cdef inline void next_normal_pairs(Twister* twister, float deviation, float* out) noexcept nogil:
    """2 * BLOCK Gaussian numbers by Box and Muller's method. They reach 6.55 deviations."""
    cdef vword for_radius[VECTORS_PER_BLOCK]
    cdef vword for_angle[VECTORS_PER_BLOCK]
    cdef vfloat uniform, radius, angle
    cdef int part
    next_words(twister, for_radius)
    next_words(twister, for_angle)
    for part in range(VECTORS_PER_BLOCK):
        uniform = from_signed(shift_right(for_radius[part], 1) | splat_word(1))
        radius = vsqrt(minus_two_log(uniform, 31)) * splat(deviation)
        # The angle covers half a turn, and the spare bit of the radius picks the half.
        radius = from_bits(bits_of(radius) ^ shift_left(for_radius[part], 31))
        angle = from_signed(for_angle[part]) * splat(1. / 2147483648.)
        store_floats(out + part * LANES, radius * cos_quarter_turns(angle))
        store_floats(out + BLOCK + part * LANES, radius * sin_quarter_turns(angle))


cdef void next_kicks(Twister* twister, float deviation, float* kicks) noexcept nogil:
    """A block's noise for one run: BLOCK numbers for each degree of freedom."""
    next_normal_pairs(twister, deviation, kicks)
    next_normal_pairs(twister, deviation, kicks + 2 * BLOCK)
    next_normal_pairs(twister, deviation, kicks + 4 * BLOCK)


cdef void refill(Dice* dice) noexcept nogil:
    cdef vword block[VECTORS_PER_BLOCK]
    next_words(&dice.twister, block)
    memcpy(dice.ready, block, sizeof(block))
    dice.remaining = BLOCK


cdef inline uint32_t next_word(Dice* dice) noexcept nogil:
    if dice.remaining == 0:
        refill(dice)
    dice.remaining -= 1
    return dice.ready[BLOCK - 1 - dice.remaining]


cdef inline double next_uniform(Dice* dice) noexcept nogil:
    """Uniform in the open interval (0, 1)."""
    return (next_word(dice) + .5) * (1. / 4294967296.)


cdef inline int next_below(Dice* dice, int bound) noexcept nogil:
    return (<uint64_t>next_word(dice) * bound) >> 32


cdef inline double next_exponential(Dice* dice) noexcept nogil:
    return -logarithm(next_uniform(dice))


cdef int next_poisson(Dice* dice, double mean) noexcept nogil:
    cdef int count = 0
    mean -= next_exponential(dice)
    while mean > 0:
        count += 1
        mean -= next_exponential(dice)
    return count


cdef int next_positive_poisson(Dice* dice, double mean) noexcept nogil:
    """A Poisson count given that it is at least one: the first arrival, then all the others."""
    cdef double first = -logarithm(1 - next_uniform(dice) * probability(mean))
    return 1 + next_poisson(dice, mean - first)


cdef inline void next_trial(Trial* trial, Dice* dice, int motors, double mean_gap) noexcept nogil:
    """Move on to the next successful Monte-Carlo trial.

    At every step each of `motors` has a trial that succeeds with probability
    1 - exp(-1 / mean_gap). The number of failures before a success is geometric, so drawing it
    gives exactly the outcome of making every trial.
    """
    cdef double ahead = trial.index + 1 + next_exponential(dice) * mean_gap
    cdef int64_t steps
    if ahead < 1e15 and motors > 0:
        steps = <int64_t>(ahead / motors)
        trial.step += steps
        trial.index = min(<int64_t>ahead - steps * motors, motors - 1)
    else:
        trial.step = NEVER


cdef void restart_trials(
    Trial* trial, Dice* dice, int motors, double mean_gap, int64_t first_step
) noexcept nogil:
    """Trials have no memory, so they may start afresh whenever their motors or rate change."""
    trial.step = first_step
    trial.index = -1
    next_trial(trial, dice, motors, mean_gap)
