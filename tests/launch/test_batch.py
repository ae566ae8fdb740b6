import csv
import json
import os
import signal
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import pytest

import DefeatureWorkbench as dw
from DefeatureWorkbench.document.parts.files import read_shape
from DefeatureWorkbench.launch import batch
from DefeatureWorkbench.launch.batch_folder import fingerprint
from DefeatureWorkbench.launch.order import Order
from tests.bars import COARSE, LOADS, PLAIN_VOLUME, write_bar
from tests.processes import started, wait_until

SETUP = """physics = "heat"
material = {conductivity = 1}
boundary = [{on = "xmin", temperature = 0}, {on = "xmax", flux = 1}]
"""
PULLED = """physics = "elasticity"
material = "S235JR"
boundary = [{on = "xmin", displacement = 0}, {on = "xmax", pressure = -10}]
"""


@pytest.fixture
def parts(tmp_path):
    (tmp_path / "parts").mkdir()
    return tmp_path / "parts"


def test_each_file_gets_one_row_whatever_it_is(defeature, parts, tmp_path):
    data = write_bar(parts / "=good.STEP").read_bytes()
    (parts / "=good.toml").write_text(SETUP)
    (parts / "deeper").mkdir()
    write_bar(parts / "deeper" / "unloaded.brep")
    for name, content in {"empty.step": b"", "misnamed.FCStd": data, "truncated.stp": data[:5000]}.items():
        (parts / name).write_bytes(content)
    done = defeature("batch", parts, *COARSE, "--write", "step", "--output", tmp_path / "out", "--json")
    assert done.returncode == 1, done.stderr
    with (tmp_path / "out" / "summary.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [(Path(row["path"]).name, row["status"], row["task"]) for row in rows] == [
        ("=good.STEP", "done", "estimate"),
        ("empty.step", "bad input", ""),
        ("misnamed.FCStd", "bad input", ""),
        ("truncated.stp", "bad input", ""),
        ("unloaded.brep", "done", "features"),
    ]
    assert float(rows[0]["energy_norm"]) == pytest.approx(PLAIN_VOLUME**0.5)  # of a unit gradient
    assert json.loads(done.stdout) == json.loads((tmp_path / "out" / "summary.json").read_text())
    volumes = [read_shape(path).Volume for path in (tmp_path / "out" / "parts").glob("*.step")]
    assert volumes == pytest.approx([PLAIN_VOLUME] * 2)


def test_the_summary_has_the_answers_and_no_part_passes_a_safety_factor_unsolved(parts, tmp_path):
    for name in ("loaded", "unloaded"):
        write_bar(parts / f"{name}.brep")
    (parts / "loaded.toml").write_text(PULLED)
    outcomes = dw.batch(parts, tmp_path / "out", flags=["--mesh-size=5", "--by=stress", "--safety-factor=20"])
    assert [each.status for each in outcomes] == ["safety factor not met", "bad input"]
    with (tmp_path / "out" / "summary.csv").open() as file:
        row, _ = csv.DictReader(file)
    assert (outcomes[0].result.by, row["verdict"], row["stress_at"]) == ("stress", "holds", "Hole")
    assert float(row["stress"]) == pytest.approx(31.5, rel=0.1)  # a small hole triples a stress of 10 MPa
    assert float(row["safety_factor"]) == pytest.approx(235 / float(row["stress"]))
    assert float(row["displacement_lower"]) < float(row["displacement"]) < float(row["displacement_upper"])


def test_a_killed_batch_resumes(parts, tmp_path):
    first, second = (write_bar(parts / name) for name in ("a.brep", "b.brep"))
    with started(tmp_path / "temp", "batch", parts, "--jobs", 1, "--output", tmp_path / "out") as process:
        assert "a.brep: done" in process.stderr.readline()
        wait_until(lambda: list((tmp_path / "temp").iterdir()))
        os.killpg(process.pid, signal.SIGKILL)
    (record,) = (tmp_path / "out" / "parts").iterdir()
    written = record.stat().st_mtime_ns
    rows = dw.batch(parts, tmp_path / "out")
    assert [(row.status, row.resumed) for row in rows] == [("done", True), ("done", False)]
    assert record.stat().st_mtime_ns == written
    second.write_text("changed")
    rows = dw.batch([first, second], tmp_path / "out")
    assert [(row.status, row.resumed) for row in rows] == [("done", True), ("bad input", False)]


@pytest.mark.parametrize("flags", [["--setup=given"], ["--setup", "given"], ["--simplified=given"]])
def test_a_part_is_done_again_when_a_file_in_its_flags_changes(flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    order = Order("bar.step", ("estimate", "bar.step", *flags), ())
    Path("given").write_text("before")
    before = fingerprint(order)
    Path("given").write_text("after")
    assert fingerprint(order) != before


def test_ctrl_c_records_no_unfinished_part(parts, tmp_path):
    write_bar(parts / "bar.step")
    slow = (*LOADS, "--mesh-size", "0.3", "--output", tmp_path / "out")
    with started(tmp_path / "temp", "batch", parts, *slow) as process:
        wait_until(lambda: list((tmp_path / "temp").glob("*/defeature-*")))
        os.killpg(process.pid, signal.SIGINT)
    assert (process.returncode, list((tmp_path / "out" / "parts").iterdir())) == (130, [])


@pytest.mark.parametrize(("limit", "size"), [("time limit", "0.5 s"), ("memory limit", "100 MB")])
def test_a_limit_stops_a_part(parts, tmp_path, limit, size):
    write_bar(parts / "bar.step")
    flags = (*LOADS, "--mesh-size", "0.3", f"--{limit.replace(' ', '-')}", size, "--output", tmp_path / "out")
    with started(tmp_path / "temp", "batch", parts, *flags, "--json") as process:
        (row,) = json.load(process.stdout)["parts"]
    assert (process.returncode, row["status"]) == (1, limit) and size in row["message"]


def test_a_failed_part_is_done_again_only_when_asked(parts, tmp_path):
    (parts / "empty.step").touch()
    runs = ({}, {}, {"retry": True}, {"time_limit": 99})
    assert [dw.batch(parts, tmp_path / "out", **run)[0].resumed for run in runs] == [
        False,
        True,
        False,
        False,
    ]


def test_any_executor_will_do(parts, tmp_path):
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        (row,) = dw.batch(write_bar(parts / "bar.brep"), tmp_path / "out", executor=executor)
    assert row.result.simplified_volume == pytest.approx(PLAIN_VOLUME)


def test_a_dask_cluster_runs_the_same_jobs(defeature, parts, tmp_path):
    distributed = pytest.importorskip("distributed")
    write_bar(parts / "bar.brep")
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, processes=False, **local) as cluster:
        done = defeature(
            "batch", parts, "--scheduler", cluster.scheduler_address, "--output", tmp_path / "out"
        )
        assert cluster.workers[0].state.executed_count == 1
    assert done.returncode == 0 and "bar.brep  done  Found 1 feature" in done.stdout


def test_a_batch_with_no_parts_or_no_folder_is_refused(parts, tmp_path):
    with pytest.raises(dw.InputError, match="no parts"):
        dw.batch(parts, tmp_path / "out")
    with pytest.raises(dw.InputError, match="Name a folder"):
        dw.batch(parts / "bar.step", tmp_path / "summary.csv")


@pytest.mark.parametrize(("count", "jobs", "share"), [(1, None, 8), (3, None, 2), (3, 2, 4), (3, 1, 8)])
def test_parts_share_the_cores(parts, tmp_path, monkeypatch, count, jobs, share):
    shares = []

    def noted(order, stop):
        shares.append(order.cores)
        return dw.Outcome("done", "", path=order.path)

    for number in range(count):
        (parts / f"{number}.brep").touch()
    monkeypatch.setattr(batch, "cores", lambda: 8)
    monkeypatch.setattr(batch, "run_order", noted)
    dw.batch(parts, tmp_path / "out", jobs=jobs)
    assert shares == [share] * count


def test_a_part_whose_check_with_calculix_failed_is_retried(parts, tmp_path):
    write_bar(parts / "bar.step")
    run = partial(dw.batch, parts, tmp_path / "out", flags=[*LOADS, *COARSE])
    run()
    (file,) = (tmp_path / "out" / "parts").glob("*.json")
    record = json.loads(file.read_text())
    record["row"]["status"] = "failed"
    file.write_text(json.dumps(record))
    assert [run(retry=retry)[0].resumed for retry in (False, True)] == [True, False]
