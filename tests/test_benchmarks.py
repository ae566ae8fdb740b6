import subprocess
import sys

import psutil
import pytest

from benchmarks import processes


@pytest.mark.sweep
def test_one_mesh_gives_the_same_answer_in_calculix(root):
    command = [sys.executable, "-m", "benchmarks", "--quick", "same-mesh"]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=300, check=True)
    titles, _, cells = (line.split(" | ") for line in done.stdout.splitlines() if line.startswith("|"))
    assert titles[-1] == "Largest displacement against CalculiX |"
    assert abs(float(cells[-1].removesuffix(" % |"))) < 0.2


@pytest.mark.sweep
def test_the_numerics_are_compared_with_their_libraries(root):
    command = [sys.executable, "-m", "benchmarks", "--quick", "forms", "multigrid"]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=300, check=True)
    assert done.stdout.count("\n| elasticity |") == done.stdout.count("\n| heat |") == 2


def test_commands_take_turns_and_count_by_their_fastest_run():
    times = iter([5, 60, 3, 4])

    def timed():
        return processes.Run(next(times), 0, "", 1)

    best = processes.fastest({"short": timed, "long": timed})
    assert [run.seconds for run in best.values()] == [3, 60]
    assert next(times, None) is None


def test_the_memory_of_a_child_process_counts():
    child = "import time; held = b'x' * 200_000_000; time.sleep(0.5)"
    parent = "import subprocess, sys; subprocess.run([sys.executable, '-c', sys.argv[1]])"
    assert 200e6 < processes.measure([sys.executable, "-c", parent, child]).memory < 300e6


def test_a_run_past_the_time_limit_is_ended(monkeypatch):
    monkeypatch.setattr(processes, "TIME_LIMIT", 0.2)
    before = psutil.Process().children()
    with pytest.raises(processes.Failed, match="over"):
        processes.measure([sys.executable, "-c", "import time; time.sleep(60)"])
    assert psutil.Process().children() == before
