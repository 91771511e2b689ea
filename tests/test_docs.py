"""Runs the manual's examples, in the order in which a reader meets them."""

import argparse
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import amdhpc
from amdhpc._cli.arguments import COMMANDS

from .helpers import ROOT

BLOCK = re.compile(r"^\.\. code-block:: (\w+)\n(?:   :caption: (.*)\n)?((?:\n|   .*\n)+)", re.M)


@pytest.mark.slow
def test_examples():
    pages = ["tutorial", *sorted({path.stem for path in ROOT.glob("docs/*.rst")} - {"tutorial"})]
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    languages = set()
    for page in pages:
        for language, caption, body in BLOCK.findall((ROOT / f"docs/{page}.rst").read_text()):
            languages.add(language)
            text = textwrap.dedent(body)
            if language == "yaml":
                Path(caption or "example.yaml").write_text(text)
                assert amdhpc.Job.load(caption or "example.yaml").warnings == []
            elif language == "console":
                for command in re.findall(r"^\$ (.*)", text, re.M):
                    subprocess.run(command, shell=True, check=True, env=environment, timeout=200)
            elif language == "python":
                exec(text, {})
    assert languages == {"yaml", "console", "python", "text", "r", "matlab", "julia"}
    assert Path("figures/sweep_velocity.png").exists()
    assert len(amdhpc.load("load.h5").runs["run"]) == 600
    fit = amdhpc.load("count.h5").fit("beads.csv", min="0.4 um")
    low, high = fit.interval["motors.kinesin.count"]
    assert abs(fit.estimate["motors.kinesin.count"] - 85) < 4 * (high - low) / 3.92
    assert fit.warnings == []
    assert Path("fit.png").exists()
    assert Path("run.gif").exists()


def test_the_table_of_commands_is_complete():
    manual = "".join(page.read_text() for page in ROOT.glob("docs/*.rst"))
    for name, command in COMMANDS.items():
        assert re.search(rf"\* - ``amdhpc \[?{name}", manual)
        parser = argparse.ArgumentParser(name, add_help=False)
        command.add_arguments(parser)
        for option in re.findall(r"(?<=[\[ ])--?[a-z][\w-]*", parser.format_usage()):
            assert re.search(rf"``[^`\n]*{option}\b", manual), f"{name} {option}"
