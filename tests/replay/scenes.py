from amdhpc._api.replay import scene_of
from amdhpc._api.run_choice import stored_row
from amdhpc._plot.movie.request import request_of
from amdhpc._plot.movie.stage import Stage
from amdhpc._store.ledger import Stored

from ..helpers import ledger_of


def scene(results, run, frames=40, point=0):
    ledger = ledger_of(results)
    return scene_of(Stored(ledger, {}), stored_row(ledger, point, run), frames, quiet=True)


def stage_of(shown, views=None, size=(400, 300)):
    return Stage(shown, request_of(shown.settings, size, views))
