"""Timing, and the rows of the table."""

import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from numpy.testing import assert_allclose

ROOT = Path(__file__).parents[1]
HEADER = "| work | skseizure | compared with | its figure | ratio | target |\n" + "|---" * 6 + "|"


class Row(NamedTuple):
    work: str
    ours: str
    peer: str = ""
    theirs: str = ""
    ratio: str = ""
    target: str = ""

    def __str__(self) -> str:
        return f"| {' | '.join(self)} |"


def figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def duration(seconds: float) -> str:
    unit, size = ("s", 1) if seconds >= 1 else ("ms", 1e-3) if seconds >= 1e-3 else ("µs", 1e-6)
    return f"{figure(seconds / size)} {unit}"


def verdict(target: str, met: bool) -> str:
    return target if met else f"{target}: **missed**"


def speedup(work: str, ours: float, peer: str, theirs: float, at_least: float | None) -> Row:
    """Compare two times where ours should be the shorter."""
    ratio = theirs / ours
    target = "" if at_least is None else verdict(f"at least {at_least:g}", ratio >= at_least)
    return Row(
        work, duration(ours), peer, duration(theirs), f"{figure(ratio)} times as fast", target
    )


def cost(work: str, ours: float, peer: str, theirs: float, at_most: float | None) -> Row:
    """Compare two times where ours should not be much the longer."""
    ratio = ours / theirs
    target = "" if at_most is None else verdict(f"at most {at_most:g}", ratio <= at_most)
    return Row(
        work, duration(ours), peer, duration(theirs), f"{figure(ratio)} times as long", target
    )


def race(
    *runners: Callable[[], Any], rounds: int = 5, clock: Callable[[], float] = time.process_time
) -> tuple[list[float], list[Any]]:
    """Return each runner's best time and last result.

    They take turns, so that a change in the machine's speed meets all alike. The best time leaves
    out compilation. A quick runner is repeated within its turn, to outlast the clock's tick.
    """
    best, results = [float("inf")] * len(runners), [None] * len(runners)
    for _ in range(rounds):
        for i, runner in enumerate(runners):
            start, calls = clock(), 0
            while (elapsed := clock() - start) < 0.05 or not calls:
                results[i] = runner()
                calls += 1
            best[i] = min(best[i], elapsed / calls)
    return best, results


def compare(
    work: str,
    ours: Callable[[Any], Any],
    peer: str,
    theirs: Callable[[Any], Any],
    data: Any,
    at_least: float | None,
    rounds: int = 5,
) -> Row:
    """Time two functions of the same data, for each item, and insist on equal results."""
    times, results = race(lambda: ours(data), lambda: theirs(data), rounds=rounds)
    assert_equal(*results)
    return speedup(work, times[0] / len(data), peer, times[1] / len(data), at_least)


def assert_equal(ours: Any, theirs: Any) -> None:
    assert_allclose(ours, theirs, rtol=1e-9, atol=1e-10)


def run(*command: str | Path, **variables: str) -> str:
    """Run a command from the repository with extra environment variables; return its output."""
    environment = os.environ | variables
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise ChildProcessError(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout
