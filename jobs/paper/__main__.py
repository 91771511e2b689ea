"""Draws the paper's figures and tables from its jobs' results: python -m jobs.paper FOLDER"""

import sys
from pathlib import Path

from amdhpc._plot.saving import save_into
from amdhpc._plot.style import styled

from .data import Paper
from .figures import FIGURES, NOTES
from .tables import TABLES, as_csv

folder = Path(sys.argv[1])
paper = Paper(folder)
for name, draw in FIGURES.items():
    NOTES.figure = name
    with styled():
        print(*save_into(draw(paper), folder, name, ("png", "pdf")), sep="\n")
for line in NOTES.lines:
    print(f"note: {line}", file=sys.stderr)
for name, tabulate in TABLES.items():
    (folder / f"{name}.csv").write_text(as_csv(tabulate(paper)), encoding="utf-8")
    print(folder / f"{name}.csv")
