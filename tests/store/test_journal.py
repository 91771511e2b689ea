"""The journal under every kind of damage."""

import contextlib
import io
import json
import os
import struct
import tracemalloc
import zlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import amdhpc
from amdhpc._base.records import Harvest, Trace
from amdhpc._job.plan import REVISION
from amdhpc._kernel.engine import Engine, Span
from amdhpc._kernel.parameters import work_for
from amdhpc._store.journal import Journal, read_journal
from amdhpc._store.ledger import Ledger, PointRuns

from ..helpers import assert_same_bits, job_of, plan_of
from .made_up import harvest_of, ledger_with, plan_for

JOB = job_of(runs=8, observe=["height", "trajectories"], simulation={"max_time": "20 ms"})
PLAN = plan_of(JOB)
PATH = Path("job.h5.journal")
GROUPS = [(0, 2), (5, 7), (2, 3), (3, 4)]  # run 4 and run 7 are missing
fuzz = settings(suppress_health_check=list(HealthCheck))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """A journal's bytes, the end of each record, and the harvests in them."""
    path, engine = tmp_path_factory.mktemp("journal") / PATH, Engine(work_for(PLAN))
    with contextlib.closing(Journal(path, Ledger(PLAN))) as journal:
        ends, harvests = [path.stat().st_size], []
        for group in GROUPS:
            engine.accept([Span(0, *group)], {})
            engine.advance(60)
            harvests.append(engine.harvest())
            journal.append(harvests[-1])
            ends.append(path.stat().st_size)
    return path.read_bytes(), ends, harvests


def assert_holds(content, harvests):
    PATH.write_bytes(content)
    found, expected = read_journal(PATH), Ledger(PLAN)
    for harvest in harvests:
        expected.add(harvest)
    assert found.rows.tobytes() == expected.rows.tobytes()
    assert found.counts.sum() == sum(harvest.counts.sum() for harvest in harvests)


@fuzz
@given(data=st.data())
def test_a_torn_tail_loses_only_its_own_record(written, data):
    content, ends, harvests = written
    cut = data.draw(st.integers(ends[0], ends[-1]))
    assert_holds(
        content[:cut], [h for h, end in zip(harvests, ends[1:], strict=True) if end <= cut]
    )


@fuzz
@given(data=st.data())
def test_a_flipped_bit_loses_only_its_own_record(written, data):
    content, ends, harvests = written
    record = data.draw(st.integers(0, len(GROUPS) - 1))
    damaged = bytearray(content)
    offset = data.draw(st.integers(0, 30) | st.integers(0, ends[record + 1] - ends[record] - 1))
    damaged[ends[record] + offset] ^= 1 << data.draw(st.integers(0, 7))
    assert_holds(damaged, harvests[:record] + harvests[record + 1 :])


@fuzz
@given(junk=st.binary(max_size=64), position=st.integers(0, 3000), cut=st.integers(0, 9000))
def test_any_damage_is_survived_or_explained(written, junk, position, cut):
    PATH.write_bytes(written[0][:position] + junk + written[0][position + cut :])
    try:
        assert read_journal(PATH).finished <= 6
    except amdhpc.InputError as error:
        assert "its beginning is damaged" in str(error)


def test_repeated_records_count_once(written):
    content, ends, harvests = written
    assert_holds(content + bytes(100) + content[ends[0] :], harvests)


def test_a_torn_journal_resumes_to_the_same_bits(written):
    PATH.write_bytes(written[0][:-100])
    assert_same_bits(amdhpc.run(JOB, output="job.h5"), amdhpc.run(JOB))
    assert [path.name for path in Path().iterdir()] == ["job.h5"]


def test_an_unfinished_summary_uses_the_unbroken_first_runs(written, cli):
    PATH.write_bytes(written[0])
    results = amdhpc.load("job.h5")
    assert not results.complete
    assert results.runs["run"].tolist() == [0, 1, 2, 3]
    assert results.histograms == {}
    assert "PARTIAL: 6 of 8 runs" in cli("summary", "job.h5").stdout
    header, row = cli("summary", "job.h5", "--csv").stdout.splitlines()
    assert dict(zip(header.split(","), row.split(","), strict=True))["partial"] == "True"


def test_without_locks_the_older_of_two_jobs_steps_back(written):
    with contextlib.closing(Journal(PATH, Ledger(PLAN))) as first:
        first.append(written[2][0])
        with contextlib.closing(Journal(PATH, read_journal(PATH))) as second:
            with pytest.raises(amdhpc.Error, match="taken over by another job"):
                first.append(written[2][1])
            second.append(written[2][2])
    assert read_journal(PATH).rows["run"].tolist() == [0, 1, 2]


@fuzz
@given(st.lists(st.tuples(st.sets(st.integers(0, 7)), st.sets(st.integers(0, 7))), max_size=6))
def test_the_ledger_keeps_the_newest_snapshot_of_each_unfinished_run(records):
    ledger, finished, newest = Ledger(PLAN), set(), {}
    for number, (ending, saved) in enumerate(records):
        rows = np.zeros(len(ending - finished), ledger.row_type)
        rows["run"] = sorted(ending - finished)
        snapshots = {(0, run): bytes([number]) for run in saved}
        ledger.add(Harvest(rows, snapshots=snapshots))
        finished, newest = finished | ending, newest | snapshots
    assert ledger.snapshots == {key: s for key, s in newest.items() if key[1] not in finished}


def test_a_record_is_replayed_without_a_look_at_the_other_snapshots(monkeypatch):
    looks = []
    monkeypatch.setattr(PointRuns, "has", lambda _, run: looks.append(run))
    ledger = Ledger(plan_of(job_of(runs=500)))
    for run in range(500):
        ledger.add(Harvest(ledger.rows, snapshots={(0, run): b"state"}))
    assert len(ledger.snapshots) == len(looks) == 500


def record_of(payload):
    """As the manual describes one."""
    head = b"\x89AMDJRN\n" + struct.pack("<QI", len(payload), zlib.crc32(payload))
    return head + struct.pack("<I", zlib.crc32(head)) + payload


def payloads_in(content):
    while content:
        payload = content[24 : 24 + int.from_bytes(content[8:16], "little")]
        assert content.startswith(record_of(payload))
        content = content[24 + len(payload) :]
        yield payload


def test_the_layout_is_that_of_the_manual(written):
    header, start, *records = payloads_in(written[0])
    assert json.loads(header) == {
        "format_version": 3,
        "rules_revision": PLAN.revision,
        "resolved": JOB.to_dict(),
        "text": PLAN.text,
        "presets": {},
    }
    runs = [np.load(io.BytesIO(payload))["rows"]["run"] for payload in (start, *records)]
    assert [sorted(own) for own in runs] == [[], *(list(range(*group)) for group in GROUPS)]


def test_a_new_journal_starts_with_all_that_is_known(written):
    ledger = Ledger(PLAN)
    ledger.add(written[2][0])
    traces = {(0, 1): Trace(*np.ones((3, 2, 2)))}
    snapshots = {(0, 4): b"four", (0, 7): b"and seven"}
    ledger.add(Harvest(ledger.rows[:0], traces=traces, snapshots=snapshots, kernels={"other"}))
    Journal(PATH, ledger).close()
    copy = read_journal(PATH)
    for name in ("snapshots", "steps", "cpu_time", "kernels", "finished"):
        assert getattr(copy, name) == getattr(ledger, name)
    assert np.array_equal(copy.counts, ledger.counts)
    assert list(copy.traces) == [(0, 0), (0, 1)]
    for key, trace in ledger.traces.items():
        assert all(map(np.array_equal, trace, copy.traces[key]))


@pytest.mark.parametrize("junk", [1, 23, 24, *range(60, 70), 200])
def test_a_record_is_found_behind_any_length_of_junk(junk, written, monkeypatch):
    monkeypatch.setattr("amdhpc._store.journal._SEARCHED_AT_ONCE", 64)
    content, ends, harvests = written
    assert_holds(content[: ends[0]] + bytes(junk) + content[ends[0] : ends[1]], harvests[:1])


def test_a_record_inside_a_sound_record_is_only_data(written):
    content, ends, _ = written
    with contextlib.closing(Journal(PATH, ledger := Ledger(PLAN))) as journal:
        journal.append(Harvest(ledger.rows, snapshots={(0, 7): content[ends[0] : ends[1]]}))
    assert read_journal(PATH).finished == 0


@pytest.mark.parametrize(
    "news",
    [{"format_version": 4}, {"rules_revision": REVISION + 1}, {"resolved": {"magnet": {}}}, {}],
    ids=["format", "rules", "key", "kind of record"],
)
def test_a_journal_from_a_newer_amdhpc_is_never_destroyed(news, written):
    header, *records = payloads_in(written[0])
    payloads = [json.dumps(json.loads(header) | news).encode(), *records, *[b"PK\3\4"] * (not news)]
    PATH.write_bytes(content := b"".join(map(record_of, payloads)))
    with pytest.raises(amdhpc.InputError, match="newer amdhpc; upgrade to read it, or delete it"):
        amdhpc.run(JOB, output="job.h5", overwrite=True)
    assert PATH.read_bytes() == content


def test_a_damaged_beginning_is_given_up_only_when_asked(written):
    PATH.write_bytes(content := written[0][:40] + b"?" + written[0][41:])
    with pytest.raises(amdhpc.InputError, match=r"beginning is damaged\. .*overwrite=True"):
        amdhpc.run(JOB, output="job.h5")
    assert PATH.read_bytes() == content
    assert amdhpc.run(JOB, output="job.h5", overwrite=True).complete


def test_a_job_never_removes_the_journal_that_took_over():
    with contextlib.closing(Journal(PATH, Ledger(PLAN))) as first:
        Journal(PATH, Ledger(PLAN)).close()
        with pytest.raises(amdhpc.Error) as refusal:
            first.remove()
    assert str(refusal.value) == (
        "job.h5.journal was removed, or taken over by another job with the same output, so this "
        "one has stopped; run one job on an output at a time"
    )
    assert PATH.exists()


def test_a_record_has_left_the_process_when_it_is_synced(monkeypatch):
    plan, synced = plan_for(), []

    def sync(_):
        (path,) = Path().iterdir()
        synced.append(read_journal(path).finished)

    monkeypatch.setattr(os, "fsync", sync)
    with contextlib.closing(Journal(PATH, ledger_with(plan, [(0, 0)]))) as journal:
        journal.append(harvest_of(plan, [(0, 1), (1, 0)]))
    assert synced == [1, 1, 3]  # the scratch file, its folder, and the record


def test_a_large_record_is_written_without_a_copy():
    ledger = Ledger(plan_for([1], runs=40_000))
    rows = np.zeros(40_000, ledger.row_type)
    rows["run"] = rows["run_length"] = np.arange(len(rows))
    with contextlib.closing(Journal(PATH, ledger)) as journal:
        tracemalloc.start()
        try:
            journal.append(Harvest(rows, steps=5))
            assert tracemalloc.get_traced_memory()[1] < rows.nbytes / 10
        finally:
            tracemalloc.stop()
    copy = read_journal(PATH)
    assert (copy.rows.tobytes(), copy.steps) == (rows.tobytes(), 5)


class Touching:
    def __reduce__(self):
        return Path.touch, (Path("touched"),)


def test_nothing_in_a_journal_is_executed(written):
    header, start, *_ = payloads_in(written[0])
    arrays = dict(np.load(io.BytesIO(start))) | {"kernels": np.array([Touching()])}
    np.savez(payload := io.BytesIO(), **arrays)
    PATH.write_bytes(record_of(header) + record_of(payload.getvalue()))
    with pytest.raises(amdhpc.InputError):
        read_journal(PATH)
    assert not Path("touched").exists()


def test_a_failure_to_close_is_harmless():
    journal = Journal(PATH, ledger_with(plan_for()))
    os.close(journal._file.fileno())
    journal.close()
    assert read_journal(PATH).complete
