"""Runs the manual's examples, in the order in which a reader meets them."""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import amdhpc

from .helpers import ROOT

BLOCK = re.compile(r"^\.\. code-block:: (\w+)\n(?:   :caption: (.*)\n)?((?:\n|   .*\n)+)", re.M)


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
    assert languages == {"yaml", "console", "python", "text"}
    assert Path("figures/sweep_velocity.png").exists()
    assert len(amdhpc.load("load.h5").runs["run"]) == 600
