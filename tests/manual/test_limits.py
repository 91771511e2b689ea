"""The manual gives each limit's present value."""

import re

from amdhpc._input import limits as text
from amdhpc._job import limits as job
from docs.tools.pages import DOCS


def test_the_table_of_a_jobs_limits():
    page = (DOCS / "reference/job_files.md").read_text().partition("## Limits")[2]
    rows = re.findall(r"(?m)^\| ([^,|]+?)(?:,[^|]*)? +\| ([\d,]+) +\|$", page)
    assert {what: int(most.replace(",", "")) for what, most in rows} == {
        "Bytes in the file": text.FILE_BYTES,
        "Levels of nesting": text.NESTING,
        "Values": text.VALUES,
        "Characters in one quantity": text.QUANTITY_CHARACTERS,
        "Unit names in one quantity": text.UNIT_FACTORS,
        "Rows of a table": text.TABLE_ROWS,
        "Points": job.POINTS,
        "Runs": job.RUNS,
        "Time steps of one run": job.STEPS,
        "Motors on a cargo": job.MOTORS,
        "Species": job.SPECIES,
        "Crossings": job.CROSSINGS,
        "Histogram bins": job.HISTOGRAM_CELLS,
        "Runs listed under `observe`": job.CHOSEN_RUNS,
        "Runs recorded with `runs: all`": job.ALL_TRAJECTORIES,
        "Rows of trajectories": job.TRAJECTORY_ROWS,
        "Camera frames of one run": job.FRAMES_OF_A_RUN,
        "Camera frames in all": job.FRAMES,
    }


def test_the_limits_of_a_formula():
    page = " ".join((DOCS / "reference/laws.md").read_text().split())
    assert f"{text.FORMULA_CHARACTERS} characters, nested up to {text.FORMULA_DEPTH} deep" in page
