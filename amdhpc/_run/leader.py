"""A job from start to result file, as rank 0 sees it."""

import contextlib
import time

from .. import _kernel
from .._advice.outdated import correction_warnings
from .._advice.stability import instability_seen
from .._advice.warnings import warnings_for
from .._base.errors import InputError, Stopped
from .._kernel.parameters import work_for
from .._store.files import remove_scratch_files
from .._store.journal import Journal, journal_path
from .._store.ledger import Ledger, Stored
from .._store.lock import locked
from .._store.reading import read_output
from .console import Progress, say, spoken_time
from .mpi.world import World
from .output.opening import checked_output, open_ledger
from .output.publishing import publish
from .request import Request
from .stop import Stop, how_to_go_on, old_stop_file
from .work.coordinator import Coordinator


def lead(world: World, request: Request, stop: Stop) -> Stored:
    """An Error leaves the other ranks waiting for their next order."""
    kernel = _kernel.chosen()
    output = checked_output(request.output)
    journal_file = journal_path(output)
    with locked(output) as unwritable:
        with stop.interrupting("starting"):
            ledger, finished = open_ledger(request.plan, output, request.overwrite)
            if finished:
                say(f"{request.output} already holds all of this job; nothing to do.")
                return read_output(output)
            if unwritable:
                raise unwritable
            doubts = [] if request.is_round else warnings_for(request.plan.points)
            for warning in [*doubts, *correction_warnings(ledger.plan)]:
                say(f"warning: {warning}")
            for path in (output, journal_file):
                remove_scratch_files(path)
            journal = Journal(journal_file, ledger, like=output)
        with contextlib.closing(journal):
            ranks = f"{world.size} rank{'s' * (world.size > 1)}"
            request.tell(
                f"{ledger.plan.size}, seed {ledger.plan.seed}, on {ranks} ({kernel} kernel)"
            )
            if ledger.steps:
                request.tell(f"Resuming: {ledger.progress} are done.")
            if not ledger.complete:
                _compute(world, request, stop, ledger, journal)
            stored = publish(world, request, stop, ledger, output)
            journal.remove()
    if not request.is_round:
        with contextlib.suppress(Stopped), stop.interrupting("checking the time step"):
            warn_of_instability(ledger)
    outcome = f"Wrote {request.output}" if request.kept else "Done"
    request.tell(f"{outcome} after {spoken_time(time.monotonic() - stop.started)}.")
    return stored


def _compute(world: World, request: Request, stop: Stop, ledger: Ledger, journal: Journal) -> None:
    steps_before = ledger.steps
    progress = Progress(ledger.finished, int(ledger.wanted.sum()), request.quiet, request.terminal)
    with contextlib.closing(progress):
        with stop.interrupting("starting"):
            work, coordinator = work_for(ledger.plan), Coordinator(world, ledger, journal, progress)
        with world.aborting_on_crash():
            reason = coordinator.run(world.share(work), stop)
    if reason and ledger.steps == steps_before and stop.out_of_time and not request.is_round:
        raise InputError(
            "--time-limit: it ran out during start-up, so running again would get no further; "
            f"allow well over {spoken_time(time.monotonic() - stop.started)}"
        )
    if reason:
        unkept = "; ".join(filter(None, ["with no output, none is kept", old_stop_file()]))
        cure = how_to_go_on() if request.kept else unkept
        raise Stopped(f"stopped by {reason} with {ledger.progress} done; {cure}")


def warn_of_instability(ledger: Ledger) -> None:
    for point, own in zip(ledger.plan.points, ledger.points, strict=True):
        most_bound = int(own.rows["max_bound"].max())
        if doubt := instability_seen(point.settings, most_bound):
            say(f"warning: simulation.time_step: {doubt}{point.whereabouts}")
            return
