"""The command line: from arguments to an exit status."""

import os
import sys
import time

from .._base.errors import Error, InputError, Stopped
from .._base.wording import speaking
from .._run.console import say
from .._run.mpi.agreement import require_agreement
from .._run.mpi.bystanders import excuse, may_differ_from_rank_0, stands_by
from .._run.mpi.world import NO_MEMORY, World
from .._run.stop import Stop
from . import searching
from .arguments import COMMANDS, parse
from .commands import run

_LINGER = 2.0  # s


@speaking(str)  # messages stay as they are written, also where a command uses the Python front
def execute(words: list[str]) -> int:
    stop, world = Stop(), World()
    try:
        try:
            arguments = parse(words)
        except InputError:
            if _is_run(words):
                world = World.join()  # or ranks with sound arguments would wait for this one
                require_agreement(world, {"arguments": words})
            raise
        if arguments.command == "run" or searching.is_search(arguments):
            stop.listen()
            world = World.join()
            (run if arguments.command == "run" else searching).execute(arguments, world, stop)
        elif not stands_by():
            COMMANDS[arguments.command].execute(arguments)
        elif may_differ_from_rank_0(words):
            say(excuse(words))
        sys.stdout.flush()
    except Error as error:
        if _reports_errors(world, words):
            label = "amdhpc: " if isinstance(error, Stopped) else "amdhpc: error: "
            say(label + str(error).replace("\n", "\n" + label))
        elif world.size == 1:
            time.sleep(_LINGER)  # or the launcher may kill rank 0 before it has spoken
        return _exit_status(error)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except OSError as error:  # such as a full disk under standard output
        say(f"amdhpc: error: {error}")
        return 1
    except MemoryError:
        say(f"amdhpc: error: the command {NO_MEMORY}")
        return 1
    except KeyboardInterrupt:
        return 1
    return 0


def _is_run(words: list[str]) -> bool:
    """Whether all ranks take part."""
    if words[:1] == ["fit"]:
        return any(word.partition("=")[0] == "--free" for word in words)
    return bool(words) and (words[0] == "run" or words[0] not in COMMANDS)


def _reports_errors(world: World, words: list[str]) -> bool:
    """One rank does, for an error that all share."""
    if world.size > 1:
        return world.rank == 0
    return not stands_by() or (not _is_run(words) and may_differ_from_rank_0(words))


def _exit_status(error: Error) -> int:
    if isinstance(error, Stopped):
        return 75
    return 2 if isinstance(error, InputError) else 1
