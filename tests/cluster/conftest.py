import os
import sys
from pathlib import Path

import pytest

os.environ["PATH"] = f"{Path(sys.executable).parent}:/usr/bin:/usr/sbin:{os.environ['PATH']}"


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """These tests are the only evidence for the cluster stack, so none may be skipped."""
    report = yield
    if report.skipped:
        report.outcome = "failed"
    return report
