"""Write dtcwt_reference.npz: what the ``dtcwt`` package gives for a few synthetic signals.

That package needs NumPy 1, so run this in an environment of its own:

    uv run --no-project --python 3.11 --with dtcwt==0.14.0 --with setuptools make_dtcwt_reference.py
"""

from pathlib import Path

import numpy as np

# Lengths that need padding at no level, some and all, and one far shorter than the filters.
CASES = [(64, 6), (174, 6), (258, 7), (4, 2)]


def main():
    import dtcwt

    rng = np.random.default_rng(0)
    transform = dtcwt.Transform1d(biort="near_sym_a", qshift="qshift_a")
    arrays = {}
    for n_times, level in CASES:
        x = rng.normal(size=n_times).cumsum()
        pyramid = transform.forward(x, nlevels=level)
        arrays[f"x_{n_times}"] = x
        arrays[f"low_{n_times}"] = pyramid.lowpass.ravel()
        arrays[f"high_{n_times}"] = np.concatenate(pyramid.highpasses).ravel()
        without_second = transform.inverse(pyramid, gain_mask=np.arange(level) != 1)
        arrays[f"without_d2_{n_times}"] = without_second.ravel()
    np.savez(Path(__file__).with_name("dtcwt_reference.npz"), **arrays)


if __name__ == "__main__":
    main()
