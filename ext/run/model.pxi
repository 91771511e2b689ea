# One point's parameters, from the driver's plain numbers to the kernel's structures.

cdef class Model:
    """One point: `given` is described in amdhpc/_kernel/parameters.py, `table` in table.py."""

    cdef ModelData data
    cdef bytes table

    def __cinit__(self, dict given, bytes table):
        cdef ModelData* model = &self.data
        if not 0 < len(given["species"]) <= MAX_SPECIES:
            raise ValueError("too many species, or none")
        model.p = given["parameters"]
        if model.p.is_point:
            model.clock = given["clock"]
        else:
            model.pace = given["pace"]
        read_lattice(&model.lattice, given["job"])
        read_surroundings(&model.around, given["job"])
        model.observers = given["observers"]
        model.camera = given["camera"]
        for name, axis in given["axes"].items():
            model.axes[<int>HISTOGRAM_INDEX[name]] = axis
        self.table = table
        model.cells = <const Cell*><const char*>table
        model.cell_count = len(table) // sizeof(Cell)
        scale_mobility(model)
        model.species = <Species*>allocate_aligned(len(given["species"]) * sizeof(Species))
        model.species_count = len(given["species"])
        for s in range(model.species_count):
            read_species(&model.species[s], given["species"][s], model)
            model.fluid |= model.species[s].anchor_diffusion > 0
            model.switches |= ever_inactive(&model.species[s])
        size_caps(model)
        if model.p.is_point:
            model.rate_cells = <RateCell*>allocate_aligned(
                HEAD_STATES * model.species_count * RATE_CELLS * sizeof(RateCell)
            )

    @property
    def is_point(self):
        return self.data.p.is_point

    @property
    def family(self):
        """Only the runs of one family can share a batch."""
        cdef const ModelData* model = &self.data
        return (
            model.species_count, model.lattice.track_count,
            model.pace.long_steps, model.lattice.cylinder, model.fluid,
        )

    def __dealloc__(self):
        for s in range(self.data.species_count):
            free_aligned(self.data.species[s].placement.anchors)
        free_aligned(self.data.species)
        free_aligned(self.data.rate_cells)
