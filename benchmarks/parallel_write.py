"""The time to write a large result and read it back, with parallel HDF5 and from rank 0 alone.

Run it as ``mpirun -n 2 python -m benchmarks.parallel_write``, on the file system in question.
"""

import tempfile
import time
from pathlib import Path

from amdhpc._analysis.summary import point_columns
from amdhpc._base.records import Harvest
from amdhpc._run.mpi.world import World
from amdhpc._run.output.publishing import publish
from amdhpc._run.request import Request
from amdhpc._run.stop import Stop
from amdhpc._run.work.orders import Finish, follow

from .harness import Report, Spread
from .store import ledger_for, made_up_records

_RUNS = 4_000_000
_ROUNDS = 5


def lead(world: World) -> None:
    report, ledger = Report("parallel_write"), ledger_for(_RUNS, 1, {})
    for rows in made_up_records(ledger):
        ledger.add(Harvest(rows, kernels={"none"}))
    points = point_columns(ledger.plan, ledger.unbroken_rows())

    def seconds(writer: str) -> tuple[float, float]:
        with tempfile.TemporaryDirectory(dir=".") as folder:
            output, serial = Path(folder, "many.h5").resolve(), writer == "serial"
            request = Request(ledger.plan, lambda *_: points, output, False, True, serial, False)
            start, cpu = time.perf_counter(), time.process_time()
            if publish(world, request, Stop(), ledger, output).provenance["writer"] != writer:
                raise RuntimeError("this needs several ranks, and h5py with parallel HDF5")
            return time.perf_counter() - start, time.process_time() - cpu

    rounds = [{writer: seconds(writer) for writer in ("mpio", "serial")} for _ in range(_ROUNDS)]
    for writer in rounds[0]:
        case = f"{_RUNS} runs, {world.size} ranks, {writer}"
        wall, cpu = zip(*(own[writer] for own in rounds), strict=True)
        report.add(f"{case}: seconds", Spread.of(wall))
        report.add(f"{case}: CPU seconds of rank 0", Spread.of(cpu))
    report.save()


def main() -> None:
    world = World.join()
    with world.aborting_on_crash():
        if world.rank:
            follow(world, Stop())
        else:
            lead(world)
            world.share(Finish(None))


if __name__ == "__main__":
    main()
