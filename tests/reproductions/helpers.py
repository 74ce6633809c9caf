import numpy as np

from skseizure.reproductions._data import Bonn


def tiny_bonn():
    sets = np.repeat(list("ZONFS"), 10)
    data = (
        np.random.default_rng(0).normal(size=(50, 2700)) * np.where(sets == "S", 300, 30)[:, None]
    )
    return Bonn(data, sets, 173.61, "simulated")
