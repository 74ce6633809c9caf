"""The ``dtcwt`` package, which needs NumPy 1 and so runs this file in an environment of its own."""

import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np


def transform(x: np.ndarray, level: int) -> tuple[float, list[np.ndarray]]:
    """Return the package's best time for the rows of ``x``, and its bands in our order.

    Starting the interpreter and passing the arrays are not timed.
    """
    from ._harness import run

    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "x.npy"), x)
        seconds = float(run(_interpreter(), __file__, folder, str(level)))
        with np.load(Path(folder, "bands.npz")) as bands:
            return seconds, list(bands.values())


def _interpreter() -> Path:
    from ._harness import ROOT, run

    if given := os.environ.get("DTCWT_PYTHON"):
        return Path(given).absolute()
    folder = ROOT / "build" / "dtcwt-env"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not (folder / "complete").exists():
        print(f"Installing dtcwt 0.14 in {folder}", file=sys.stderr)
        run(sys.executable, "-m", "venv", folder)
        run(python, "-m", "pip", "install", "--only-binary=numpy", "dtcwt==0.14.0")
        (folder / "complete").touch()
    return python


def _serve(folder: Path, level: int) -> None:
    import dtcwt

    columns = np.ascontiguousarray(np.load(folder / "x.npy").T)  # it transforms along axis 0
    forward = dtcwt.Transform1d(biort="near_sym_a", qshift="qshift_a").forward
    times = []
    for _ in range(5):
        start = time.process_time()
        pyramid = forward(columns, nlevels=level)
        times.append(time.process_time() - start)
    bands = [part for detail in pyramid.highpasses for part in (detail.real, detail.imag)]
    bands += [pyramid.lowpass[1::2], pyramid.lowpass[::2]]
    np.savez(folder / "bands.npz", *(np.ascontiguousarray(band.T) for band in bands))
    print(min(times))


if __name__ == "__main__":
    _serve(Path(sys.argv[1]), int(sys.argv[2]))
