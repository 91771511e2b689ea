"""Decides what a job may do with its output: start it, carry it on, or leave it alone."""

import os
import secrets
import stat
from dataclasses import replace
from pathlib import Path

from ..._base.errors import Error, InputError
from ..._job.changes import asks_for_more, first_difference, is_reordered
from ..._job.plan import REVISION, Plan
from ..._store.failures import BAD_NAME, NewerFile, reading
from ..._store.files import real_path, state_of
from ..._store.journal import journal_path, read_journal
from ..._store.ledger import Ledger
from ..._store.result_file import read_result

_CURE = "Choose another output with -o, or replace it with --overwrite"


def checked_output(output: Path) -> Path:
    """The output's real path, so that a link to it is followed and not replaced."""
    try:
        path = real_path(output.expanduser())
        folder, state = state_of(path.parent), state_of(path)
        if not (folder and stat.S_ISDIR(folder.st_mode)):
            fault = f"there is no folder {path.parent}; create it, or"
        elif state and not stat.S_ISREG(state.st_mode):
            fault = f"{output} is not a plain file;"
        elif path.suffix.lower() in (".yaml", ".yml"):
            fault = f"{output} is the name of a job file;"
        elif path.suffix.lower() == ".csv":
            fault = "results are HDF5, which 'amdhpc summary FILE --csv' turns into CSV;"
        elif len(os.fsencode(path.name)) > 200:
            fault = "the name is over 200 bytes long;"
        else:
            return path
    except (OSError, RuntimeError, ValueError) as error:
        if isinstance(error, OSError) and error.errno not in BAD_NAME:
            raise Error(
                f"output: cannot use {output}: {error.strerror}; mend that, or choose another with -o"
            ) from None
        fault = f"cannot use {output}: {getattr(error, 'strerror', error)};"
    raise InputError(f"output: {fault} choose another with -o")


def open_ledger(plan: Plan, output: Path, overwrite: bool) -> tuple[Ledger, bool]:
    """What is known of the job so far, and whether its result file already holds all of it.

    With `overwrite` the job's own journal still counts, so that a requeued command goes on. Only
    a journal that is surely another job's, or damaged, is given up.
    """
    journal = journal_path(output)
    with reading(output):
        has_result, has_journal = bool(state_of(output)), bool(state_of(journal))
    stored = None
    if has_result and not overwrite:
        try:
            stored, changed = _continued(plan, output, read_result(output).ledger)
        except InputError as error:
            unfinished = f". {journal} holds an unfinished job; deleting it abandons that job"
            raise InputError(f"{error}. {_CURE}{unfinished * has_journal}") from None
        if stored.complete and not changed and not has_journal:
            return stored, True
    if has_journal:
        try:
            stored, _ = _continued(plan, journal, read_journal(journal))
        except NewerFile as error:
            raise InputError(f"{error}, or delete it to abandon that job") from None
        except InputError as error:
            if not overwrite:
                raise InputError(
                    f"{error}. {_CURE}. Deleting the journal abandons that job"
                ) from None
    if stored is not None and not (stored.steps or stored.finished):
        plan, stored = stored.plan, None  # nothing ties it to the rules that it began under
    if stored is None:
        plan = replace(plan, revision=REVISION)
        stored = Ledger(plan if plan.seed is not None else plan.with_seed(secrets.randbits(48)))
    return stored, False


def _continued(plan: Plan, path: Path, stored: Ledger) -> tuple[Ledger, bool]:
    """And whether the file must be written again even if no run is added."""
    plan = replace(plan, revision=stored.plan.revision)
    if difference := first_difference(stored.plan, plan):
        raise InputError(
            f"{path} belongs to another job: {difference}. Only more runs and more sweep values "
            "can be added, and target_error changed"
        )
    assert stored.plan.seed is not None
    changed = asks_for_more(stored.plan, plan) or is_reordered(stored.plan, plan)
    return stored.carried_into(plan.with_seed(stored.plan.seed)), changed
