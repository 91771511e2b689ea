# The point cargo goes from event to event, by Gillespie's method.

cdef double WORD_GRAIN = 1. / 4294967296.


cdef inline int64_t travel(RunData* run, int64_t most, bint filmed) noexcept nogil:
    """Propose about `most` events, or fewer if the run ends, and return their number."""
    cdef Cargo* cargo = &run.now.cargo
    cdef Dice* dice = &run.now.dice
    cdef double rate, time, grain, pick
    cdef int64_t events = 0
    cdef Head* head
    while events < most and run.now.stage != FINISHED:
        if cargo.towed:
            events += tow_alone(run, filmed)
        events += 1
        rate = cargo.bound_rate + cargo.free_rate
        time = cargo.time + next_wait(dice) / rate
        if filmed:
            expose_point(run, min(time, cargo.deadline, cargo.last_chance))
        if time >= cargo.milestone and not lasts_until(run, time):
            continue
        cargo.time = time
        pick, grain = (next_word(dice) * WORD_GRAIN) * rate, WORD_GRAIN * rate
        head = &run.heads[head_at(run, pick)]
        if pick < cargo.bound_rate and pick + grain <= head.sure + head.back_rate:
            step_plainly(run, head, 2 * (pick < head.sure) - 1)
            continue
        pick += next_uniform(dice) * grain  # a rate may be far below a word's grain
        if pick < cargo.bound_rate:
            bound_motor_acts(run, pick)
        else:
            free_motor_acts(run, pick - cargo.bound_rate)
    return events
