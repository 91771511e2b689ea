"""Brings pages up to date: what their commands print, their pictures and their included files."""

import argparse
import os
import shutil
import sys
import tempfile
from pathlib import Path

from .filling import GENERATED, filled
from .mentions import faults_of
from .pages import PICTURE, ROOT, pages
from .running import read_through


def _run(page: Path) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            reading = read_through(page.read_text())
            for made, shown in PICTURE.findall(reading.page):
                if Path(made).exists():
                    shutil.copy(made, page.parent / shown)
        finally:
            os.chdir(ROOT)
    page.write_text(reading.page)
    return reading.faults


def main() -> int:
    parser = argparse.ArgumentParser("python -m docs.tools", description=__doc__)
    parser.add_argument("pages", nargs="*", type=Path, help="default: all")
    parser.add_argument("--no-run", action="store_true", help="run none of their commands")
    arguments = parser.parse_args()
    chosen = [page.resolve() for page in arguments.pages] or sorted({*pages(), *GENERATED})
    for page in chosen:
        page.write_text(filled(page))
    status = 0
    for page in chosen:
        before = sum(os.times()[:4])
        faults = [] if arguments.no_run else _run(page)
        if not arguments.no_run:
            print(f"{page.relative_to(ROOT)}: {sum(os.times()[:4]) - before:.0f} CPU-seconds")
        for fault in faults + faults_of(page):
            print(f"{page.relative_to(ROOT)}: {fault}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
