import io

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import savemat

from skseizure.datasets import _array_files, load_folder

X = np.random.default_rng(0).normal(scale=50, size=(2, 60)).round(2)


def npy(array):
    np.save(buffer := io.BytesIO(), array)
    return buffer.getvalue()


def mat(compress=True, **variables):
    savemat(buffer := io.BytesIO(), variables, do_compression=compress)
    return buffer.getvalue()


def text(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows).encode()


@pytest.fixture
def load(tmp_path):
    def write_and_load(files, **options):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content)
        return load_folder(tmp_path, sfreq=100, **options)

    return write_and_load


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("signals", [X, X[:1]], ids=["two channels", "one"])
def test_every_format_and_orientation_gives_the_same(load, signals):
    files = {"README.txt": b"words", "ictal/README.txt": b"words", "ictal/._a.npy": b"junk"}
    for folder, array in (("ictal", signals), ("preictal", signals.T)):
        files |= {
            f"{folder}/10.npy": npy(array.astype(">f8")),
            f"{folder}/2.MAT": mat(folder == "ictal", who="me", long_name=array, rate=100),
            f"{folder}/3.csv": text(array),
            f"{folder}/4.txt": text(array, " ").decode().encode("utf-16"),
        }
    eeg = load(files)
    assert_array_equal(eeg.data, [signals.squeeze()] * 8)
    assert (eeg.target_names, eeg.groups) == (["preictal", "ictal"], None)
    assert_array_equal(eeg.target, [0] * 4 + [1] * 4)
    assert list(eeg.records[2:4]) == ["preictal/4.txt", "preictal/10.npy"]


def test_named_channels_time_columns_units_and_patients(load):
    timed = [("time", "cz (mV)", "Fz (mV)"), *zip(np.arange(60) / 100, *X[::-1] / 1e3, strict=True)]
    files = {
        "0/sub-a/x.csv": text([("Fz", "Cz"), *X.T], ";").replace(b".", b","),
        "1/sub-b_x.csv": text(timed),
    }
    eeg = load(files)
    assert_allclose(eeg.data, [X, X])
    assert (eeg.ch_names, list(eeg.groups)) == (["Fz", "Cz"], ["sub-a", "sub-b"])
    with pytest.raises(ValueError, match="Name them alike"):
        load({"1/z.csv": text([("Fz", "Pz"), *X.T])})


def test_unit_and_variable(load):
    files = {"a/x.mat": mat(eeg=X, other=X[0])}
    assert_allclose(load(files, variable="eeg", unit="mV").data, [1000 * X])
    with pytest.raises(ValueError, match=r"eeg \(double\), other \(double\)\. Pass variable"):
        load(files)


def test_unclear_classes_are_confirmed_by_the_user(load):
    with pytest.warns(UserWarning, match="last is taken to hold the seizures"):
        load({"fit/x.npy": npy(X), "healthy/x.npy": npy(-X)})
    assert_array_equal(load({}, classes=["healthy", "fit"]).data, [-X, X])
    for classes in (["fit", "fit"], ["fit", "other"], "fit"):
        with pytest.raises(ValueError, match="classes must"):
            load({}, classes=classes)


BAD = {
    "shorter.npy": (npy(X[:, 1:]), "59 samples"),
    "holed.npy": (npy(np.where(X > 60, np.nan, X)), "NaN"),
    "cube.npy": (npy(np.ones((2, 2, 60))), "file of its own"),
    "complex.npy": (npy(X * 1j), "real numbers"),
    "complex.mat": (mat(x=X * 1j), "real numbers"),
    "pickled.npy": (npy(X.astype(object)), "never loaded"),
    "absurd.npy": (npy(X).replace(b"(2, 60), }" + b" " * 9, b"(2, 60000000000), }"), "limits"),
    "cut.npy": (npy(X)[:-8], "size of its shape"),
    "garbled.npy": (npy(X).replace(b"{", b"("), "damaged"),
    "absurd.mat": (mat(x=X)[:128] + b"\x0e\0\0\0\xff\xff\xff\xff", "limit of 256 MiB"),
    "mistyped.mat": (mat(False, x=X).replace(b"x\0\0\0\x09", b"x\0\0\0\xff"), "damaged"),
    "cut.mat": (mat(x=X)[:-40], "damaged"),
    "hdf5.mat": (b"MATLAB 7.3 MAT-file", "-v7"),
    "page.mat": (b"<html>", "web page"),
    "empty.txt": (b"", "empty"),
    "words.txt": (b"no numbers here", "no rows of"),
}


@pytest.mark.parametrize("name", BAD)
def test_bad_files_are_named_with_the_cause(load, name):
    content, cause = BAD[name]
    with pytest.raises(ValueError, match=f"{name}.*{cause}"):
        load({"a/0.npy": npy(X), f"a/{name}": content})


def test_a_compressed_mat_file_is_held_to_the_limit(load, monkeypatch):
    monkeypatch.setattr(_array_files, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(ValueError, match="limit of 1 MiB"):
        load({"a/x.mat": mat(x=np.zeros(2**18))})


def test_a_folder_without_classes(load):
    with pytest.raises(FileNotFoundError, match="one for each class"):
        load({"x.npy": npy(X)})
