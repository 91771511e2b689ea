"""From a complete ledger to its result file, which appears only once it has been read back."""

from pathlib import Path

from ..._base.errors import Error
from ..._store.camera_group import append_camera
from ..._store.failures import writing
from ..._store.files import replacing, write_around
from ..._store.ledger import Ledger, Stored
from ..._store.parallel import fill_runs, has_parallel_hdf5
from ..._store.reading import read_back
from ..._store.result_file import file_image
from ..console import say
from ..mpi.world import World
from ..request import Request
from ..stop import Stop
from ..work.orders import FillRuns
from .provenance import provenance

_TASK = "writing the result, with every run saved"


def publish(world: World, request: Request, stop: Stop, ledger: Ledger, output: Path) -> Stored:
    with writing(output), replacing(output) as scratch:
        with stop.interrupting(_TASK):
            rows = ledger.unbroken_rows()
            points = request.tabulate(ledger.plan, rows)

        def write(parallel: bool) -> None:
            with stop.interrupting(_TASK):
                made_by = provenance(ledger, world.size, parallel)
                write_around(scratch, *file_image(ledger, points, made_by, blank=parallel))
                if ledger.film:
                    append_camera(scratch, ledger.plan, ledger.film, rows)

        if world.comm is None or request.serial_hdf5 or not has_parallel_hdf5():
            write(parallel=False)
        else:
            write(parallel=True)
            with world.aborting_on_crash():
                world.share(FillRuns(scratch))
                failure = fill_runs(world.comm, scratch, rows)
            if failure:
                say(
                    f"warning: parallel HDF5 failed ({failure}); writing from rank 0, as --serial-hdf5 does"
                )
                write(parallel=False)
        with stop.interrupting(_TASK):
            stored = read_back(scratch, ledger)
        if stored is None:
            raise Error(
                f"{output} did not read back as it was written; nothing is lost. Run the same command "
                "again, with --serial-hdf5 if this file system may not suit parallel HDF5"
            )
        stored.ledger.table = points  # which spares the summary its work
        if stored.ledger.film:
            stored.ledger.film.reel.path = output
        return stored
