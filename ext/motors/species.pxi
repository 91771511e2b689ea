# A kind of motor, and its motors on one bead.

cdef enum:
    MAX_SPECIES = 8


cdef struct Species:
    LinkerLaw linker
    int direction
    Gait gait
    double rest_length, inner_reach, outer_reach, binding_rate, binding_gap, near_cosine, anchor_diffusion
    Switching switching
    VelocityLaw velocity_law
    double stretch_per_speed
    Release release
    Placement placement
    Ceiling ceilings[MAX_CEILINGS]
    Stiffening stiffening[MAX_STIFFENINGS]


cdef struct Team:  # the motors of one species, from index `first` in motors, bonds and near
    int32_t first, count, bound, near, ceiling, stiffening
    Trial stepping, binding, unbinding


cdef int read_species(Species* species, dict keys, const ModelData* model) except -1:
    """`keys` are those of the job, so that a new one reaches its law by itself."""
    species.binding_rate = keys["binding_rate"]
    cdef double binding = species.binding_rate * model.pace.quantum
    species.binding_gap = 1 / binding if binding else INFINITY
    species.direction = 1 if keys["direction"] == "plus" else -1
    species.rest_length = keys["rest_length"]
    species.inner_reach, species.outer_reach = keys["reach"]
    species.anchor_diffusion = keys["anchor_diffusion"]
    read_linker_law(&species.linker, keys, model.p.thermal_energy)
    read_velocity_law(&species.velocity_law, keys)
    species.stretch_per_speed = stretch_per_speed(species)
    read_gait(&species.gait, keys, model)
    read_release(&species.release, keys)
    read_switching(&species.switching, keys)
    read_placement(&species.placement, keys)
    if not model.p.is_point:
        read_stiffening(
            species.stiffening, keys["stiffening"], &species.gait, top_speed(&species.velocity_law)
        )
        build_ceilings(species, &model.pace)
    return 0
