"""Small files to read."""

from pathlib import Path
from types import SimpleNamespace

from amdhpc._input.lab.columns import read_columns
from amdhpc._input.lab.request import Reading, Wanted


def saved(content, name="data", encoding="utf-8"):
    Path(name).write_bytes(content.encode(encoding) if isinstance(content, str) else content)
    return Path(name)


def read(content, encoding="utf-8", column=None, censored=None, **reading):
    """The run lengths of some text or bytes, or of files."""
    paths = saved(content, encoding=encoding) if isinstance(content, str | bytes) else content
    wanted = [Wanted("--column", column, usual=["run_length"])]
    wanted += [Wanted("--censored", censored, "flag")] * (censored is not None)
    data = read_columns(paths, wanted, Reading(**reading))
    first = data.columns[0]
    return SimpleNamespace(
        **vars(data) | {"report": "\n".join(data.report), "warnings": "\n".join(data.warnings)},
        values=first.values.tolist(),
        unit=first.unit,
        censored=data.columns[-1].values.tolist(),
    )
