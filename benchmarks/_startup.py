"""What a new process waits for."""

import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial

from ._harness import Row, cost, duration, race, run, speedup, verdict

_FIRST_CALL = "from {} import sample_entropy; import numpy; sample_entropy(numpy.arange(99.0) % 7)"


def _python(program: str, **variables: str) -> partial[str]:
    return partial(run, sys.executable, "-c", program, **variables)


def imports() -> Iterator[Row]:
    programs = [
        "import sklearn.svm",
        "import skseizure",
        "from skseizure.pipelines import make_rr_dtdwt",
        "import sys; from skseizure.cli import main; sys.argv[1:] = ['--help']; main()",
    ]
    (peer, package, pipelines, usage), _ = race(*map(_python, programs), clock=time.perf_counter)
    yield cost(f"`{programs[1]}`, which is lazy", package, f"`{programs[0]}`", peer, 1.3)
    yield cost(f"`{programs[2]}`", pipelines, f"`{programs[0]}`", peer, None)
    yield Row("`skseizure --help`", duration(usage), target=verdict("under 0.3 s", usage < 0.3))


def first_use() -> Iterator[Row]:
    import antropy  # noqa: F401  (if it is missing, say so here)

    with tempfile.TemporaryDirectory() as folder:
        ours = _python(_FIRST_CALL.format("skseizure.measures"), NUMBA_CACHE_DIR=folder)
        peer = _python(_FIRST_CALL.format("antropy"), NUMBA_CACHE_DIR=folder)
        for work in ["import and first sample entropy, compiling", "the same in a later process"]:
            times, _ = race(ours, peer, rounds=1, clock=time.perf_counter)
            yield speedup(work, times[0], "antropy", times[1], None)
