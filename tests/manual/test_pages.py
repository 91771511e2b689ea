"""The manual says what is so."""

import re

import pytest

import amdhpc
from amdhpc._job.schema.settings import Settings
from amdhpc._job.sweep import sweepable_keys
from docs.tools.filling import GENERATED, filled
from docs.tools.mentions import faults_of
from docs.tools.pages import DOCS, INDEX, LINK, ROOT, blocks, pages
from docs.tools.running import read_through

CURE = "'python -m docs.tools {}' brings the page up to date"
WITH_COMMANDS = [
    page
    for page in pages()
    if {block.language for block in blocks(page.read_text())}
    & {"console", "pycon", "python", "yaml"}
]


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.mark.slow
@pytest.mark.parametrize("page", WITH_COMMANDS, ids=name_of)
def test_the_commands_print_what_the_page_shows(page):
    reading = read_through(page.read_text())
    assert not reading.faults, "\n".join(reading.faults)
    assert not reading.outdated, "\n".join([*reading.outdated, CURE.format(name_of(page))])


def test_generated_pages_and_included_files_are_current():
    for page in sorted({*pages(), *GENERATED}):
        assert page.read_text() == filled(page), CURE.format(f"--no-run {name_of(page)}")


def test_what_the_pages_name_exists():
    assert [(name_of(page), fault) for page in pages() for fault in faults_of(page)] == []


def test_the_front_page_lists_every_page_once_and_in_order():
    listed = re.findall(r"(?m)^- \[[^\]]*\]\(([\w/-]+\.md)\)", INDEX.read_text())
    assert sorted(DOCS / name for name in listed) == sorted(set(DOCS.rglob("*.md")) - {INDEX})
    parts = [name.partition("/")[0] for name in listed]
    assert parts == sorted(parts, key=["tutorial.md", "how-to", "reference", "methods"].index)


def test_every_picture_is_shown():
    shown = {
        (page.parent / link).resolve()
        for page in pages()
        for link in LINK.findall(page.read_text())
    }
    assert {file for file in (DOCS / "figures").iterdir() if file.suffix != ".csv"} <= shown


def test_the_source_names_only_pages_that_exist():
    for folder in ("amdhpc", "benchmarks", "ext", "jobs"):
        for file in (ROOT / folder).rglob("*.*"):
            if file.suffix in (".py", ".pxi", ".yaml", ".slurm"):
                for name in re.findall(r"docs/[\w/-]+\.\w+", file.read_text()):
                    assert (ROOT / name).exists(), file


def test_the_references_are_complete():
    keys = (DOCS / "reference/job_keys.md").read_text()
    for key in sweepable_keys(Settings()):
        *section, name = re.sub(r"^(motors|crossings)\.\w+", r"\1.NAME", key).split(".")
        assert f"| `{name}`" in keys.split(f"# {'.'.join(section)}\n")[1].split("\n#")[0], key
    python = (DOCS / "reference/python.md").read_text()
    for name in amdhpc.__all__:
        assert re.search(rf"[ .]{name}[`\n]", python), name
        if isinstance(own := getattr(amdhpc, name), type):
            entry = python.split(f"### {name}\n")[1].split("\n### ")[0]
            for member in vars(own):
                assert member[0] == "_" or re.search(rf"[`.]{member}[`\n]", entry), (name, member)
