"""The checks of the manual notice what is wrong."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from docs.tools.mentions import faults_of
from docs.tools.printed import matches, refreshed
from docs.tools.running import read_through

PAGE = """\
<!-- save as rows.csv -->
```csv
a,372
b,78.2
```

1. Look:

   ```console
   $ cat rows.csv
   ...
   b,78.2
   $ cp rows.csv made.png
   ```

```pycon
>>> for word in ("x", "y"):
...     print(word)
x
y
>>> 1 / 0
Traceback (most recent call last):
  ...
ZeroDivisionError: ...
```

That is **78.2**.

<!-- picture from made.png -->
![It](it.png)
"""


def test_a_true_page_is_left_alone():
    reading = read_through(PAGE)
    assert (reading.faults, reading.outdated, reading.page) == ([], [], PAGE)


def test_a_stale_number_is_found_and_mended():
    reading = read_through(PAGE.replace("   b,78.2", "   b,78.1"))
    assert (len(reading.outdated), reading.faults, reading.page) == (1, [], PAGE)


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        ("**78.2**", "**82.7**", "nothing printed"),
        ("**78.2**", "**−78.2**", "nothing printed"),
        ("**78.2**", "**78.2 ± 372**", "nothing printed"),
        ("from made.png", "from other.png", "no command made"),
        ("$ cat rows.csv", "$ cat none.csv", "failed"),
        ("print(word)", "print(wort)", "failed"),
        ("   $ cat rows.csv\n", "", "prompt"),
        ("That is", "```yaml\nsimulation: {time_step: 0.2 ms}\n```\n", "warning"),
    ],
)
def test_a_false_page(right, wrong, fault):
    assert fault in "".join(read_through(PAGE.replace(right, wrong)).faults)


@pytest.mark.parametrize(
    "text",
    [
        "[a](none.md)",
        "# Here\n[a](#there)",
        "`amdhpc draw job.h5`",
        "`amdhpc summary job.h5 --ranks 2`",
        "`--colour`",
        "`make tea`",
        "`python -m benchmarks.none`",
        "```sh\npip install .\n```",
        "<!-- run by .ci/run -->\n```sh\nmake bench\n```",
        "```text\namdhpc job.yaml\n```",
        "```bash\nls\n```",
    ],
)
def test_a_mention_of_what_is_not_there(text):
    Path("page.md").write_text(text)
    assert len(faults_of(Path("page.md"))) == 1


@given(*[st.lists(st.text("ab1. ", min_size=1, max_size=6).map(str.strip), max_size=5)] * 2)
def test_refreshed_output_matches(shown, printed):
    shown = [line for line in shown if line != "..."]
    assert matches(refreshed(shown, printed), printed)
