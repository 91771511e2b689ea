"""Sphinx's configuration. The pages are plain Markdown, which needs no Sphinx to be read."""

import re

from sphinx.application import Sphinx

import amdhpc

project = "amdhpc"
author = copyright = "The amdhpc developers"
release = amdhpc.__version__
root_doc = "README"
extensions = ["myst_parser"]
myst_heading_anchors = 4
suppress_warnings = ["misc.highlighting_failure"]  # as of a CSV file
html_theme_options = {"page_width": "1150px", "body_max_width": "900px"}


def _add_contents(_: Sphinx, name: str, source: list[str]) -> None:
    """The sidebar lists the pages that the front page's lists link to."""
    for section in re.split(r"(?m)^## ", source[0]) if name == root_doc else ():
        if pages := re.findall(r"(?m)^- \[[^\]]*\]\(([\w/-]+)\.md\)", section):
            options = ["```{toctree}", ":hidden:", f":caption: {section.splitlines()[0]}"]
            source[0] += "\n".join(["", *options, *pages, "```", ""])


def setup(app: Sphinx) -> None:
    app.connect("source-read", _add_contents)
