import hashlib
import io
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from skseizure.datasets import _bonn, _download, fetch_bonn, load_bonn

SETS = dict(zip("ZONFS", np.random.default_rng(0).integers(-900, 900, (5, 3, 40)), strict=True))


def text(samples, end="\r\n"):
    return "".join(f"{value}{end}" for value in samples)


def zipped(entries):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def entries(letter, pattern="{letter}/{letter}{n:03d}.txt"):
    return {pattern.format(letter=letter, n=n): text(SETS[letter][n - 1]) for n in (3, 1, 2)}


@pytest.fixture
def small_sets(monkeypatch, server):
    """Make SETS the published data, and serve it."""
    for letter, samples in SETS.items():
        digest = hashlib.sha256(samples.astype("<i2").tobytes()).hexdigest()
        monkeypatch.setitem(
            _bonn._PUBLISHED, letter, _bonn._PUBLISHED[letter]._replace(sha256=digest)
        )
        server.files[f"{letter.lower()}.zip"] = zipped(entries(letter))


@pytest.fixture
def folder(tmp_path, server, small_sets):
    for name, content in server.files.items():
        (tmp_path / name).write_bytes(content)
    return tmp_path


@pytest.mark.filterwarnings("error")
def test_the_real_sets(real_data, bonn_sets):
    bonn = load_bonn(real_data("bonn"), "S-FN-ZO")
    assert_array_equal(bonn.data, np.vstack([bonn_sets[letter] for letter in "ZONFS"]))
    assert_array_equal(bonn.target, np.repeat([1, 1, 0, 0, 2], 100))
    assert (bonn.sfreq, bonn.groups, bonn.records[-1]) == (173.61, None, "S100")
    assert_array_equal(fetch_bonn("A-E").data[100:], bonn_sets["S"])


@pytest.mark.parametrize(
    ("task", "names", "labels"),
    [
        ("Z-S", ["Z", "S"], [0, 1]),
        ("e - a", ["A", "E"], [0, 1]),
        ("S-FNOZ", ["FNOZ", "S"], [0, 0, 0, 0, 1]),
        ("E-CD-AB", ["CD", "AB", "E"], [1, 1, 0, 0, 2]),
        ("F-N", ["F", "N"], [1, 0]),
    ],
)
def test_tasks(folder, task, names, labels):
    bonn = load_bonn(folder, task)
    assert bonn.target_names == names
    assert_array_equal(bonn.target, np.repeat(labels, 3))
    assert_array_equal(bonn.data, [SETS[name[0]][int(name[1:]) - 1] for name in bonn.records])


@pytest.mark.parametrize("task", ["", "ZS", "Z-", "Z-A", "ZZ-S", "X-S", "Z--S", None])
def test_bad_tasks(tmp_path, task):
    with pytest.raises(ValueError, match="between hyphens"):
        load_bonn(tmp_path, task)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    "pattern",
    ["x/y/{letter}{n:03d}.TXT", "{letter}{n}.txt", "Set {other}/{n}.txt", "{other}{n:03d}.txt"],
)
@pytest.mark.usefixtures("small_sets")
def test_layouts(tmp_path, pattern, packed):
    files = {"__MACOSX/Z/Z001.txt": "junk", "._Z002.txt": "junk", "README.txt": "words"}
    for letter, other in ("ZA", "SE"):
        files |= entries(letter, pattern.replace("{other}", other))
    for name, content in ({"all.zip": zipped(files)} if packed else files).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content if packed else content.encode())
    bonn = load_bonn(tmp_path / "all.zip" if packed else tmp_path, "Z-S")
    assert_array_equal(bonn.data, np.vstack([SETS["Z"], SETS["S"]]))


@pytest.mark.filterwarnings("error")
def test_a_second_copy_must_agree_however_it_was_saved(folder):
    (folder / "Z001.txt").write_text("EEG\n\n" + text(SETS["Z"][0], ",00\n"), encoding="utf-16")
    assert len(load_bonn(folder, "Z-S").data) == 6
    (folder / "Z001.txt").write_text(text(SETS["Z"][1]))
    with pytest.raises(ValueError, match="both segment Z001"):
        load_bonn(folder, "Z-S")


def test_an_incomplete_or_altered_copy_says_so(folder):
    for files in (
        {"Z001.txt": text(SETS["Z"][0])},
        entries("Z") | {"Z/Z001.txt": text(SETS["Z"][0] + 0.25)},
    ):
        (folder / "z.zip").write_bytes(zipped(files))
        with pytest.warns(UserWarning, match="set Z .* differs"):
            assert "altered" in load_bonn(folder, "Z-S").description


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"<!DOCTYPE html><html>", "web page"),
        (b"", "empty"),
        (zipped(entries("Z"))[:-30], "damaged"),
        (zipped({"Z001.txt": "0\n" * 2**20}), "limit of 1 MiB"),
        (zipped(entries("Z") | {"Z/Z002.txt": "1\n2\n"}), "Z002 .* has 2 samples"),
        (zipped({"Z001.txt": "1\n2\n3-4\n5\n6\n"}), "line 3"),
    ],
    ids=range(6),
)
def test_bad_archives(folder, content, message):
    (folder / "z.zip").write_bytes(content)
    with pytest.raises(ValueError, match=message):
        load_bonn(folder, "Z-S")
    assert len(load_bonn(folder, "N-S").data) == 6


def test_missing_data(tmp_path):
    with pytest.raises(FileNotFoundError, match="no folder"):
        load_bonn(tmp_path / "nothing")
    with pytest.raises(FileNotFoundError, match=r"set\(s\) Z, S"):
        load_bonn(tmp_path, "A-E")


@pytest.mark.usefixtures("small_sets")
class TestFetch:
    def test_downloads_only_what_is_missing_and_then_touches_nothing(
        self, tmp_path, server, monkeypatch
    ):
        monkeypatch.setenv("SKSEIZURE_DATA", str(tmp_path))
        fetch_bonn("Z-S", mirror=server.url)
        fetch_bonn("N-S", mirror=server.url + "/", verbose=False)
        before = (tmp_path / "bonn").stat().st_mtime_ns
        assert_array_equal(fetch_bonn("Z-N", mirror=server.url).data[3:], SETS["N"])
        assert server.requests == ["z.zip", "s.zip", "n.zip"]
        assert (tmp_path / "bonn").stat().st_mtime_ns == before

    def test_unpacked_sets_need_no_download(self, tmp_path, server):
        for name in ("z.zip", "s.zip"):
            zipfile.ZipFile(io.BytesIO(server.files[name])).extractall(tmp_path / "bonn")
        assert len(fetch_bonn("Z-S", data_home=tmp_path, mirror=server.url).data) == 6
        assert not server.requests

    @pytest.mark.parametrize(
        "fault", [503, "cut", b"<html>Sign in", zipped({"Z001.txt": "1\n2\n"})], ids=range(4)
    )
    def test_retries_and_leaves_no_partial_file(self, tmp_path, server, fault):
        server.faults = {"z.zip": [fault] * 2, "s.zip": [fault] * 3}
        with pytest.raises(OSError, match=r"Could not download s\.zip"):
            fetch_bonn("Z-S", data_home=tmp_path, mirror=server.url, verbose=False)
        assert [file.name for file in (tmp_path / "bonn").iterdir()] == ["z.zip"]

    def test_falls_back_on_the_second_source(self, tmp_path, server, monkeypatch):
        addresses = (server.url + "/gone/{0.path}", server.url + "/{0.bitstream}")
        monkeypatch.setattr(_bonn, "_ADDRESSES", addresses)
        for letter in "ZS":
            server.files[_bonn._PUBLISHED[letter].bitstream] = zipped(entries(letter))
        assert_array_equal(fetch_bonn("Z-S", data_home=tmp_path).data[:3], SETS["Z"])

    def test_a_damaged_file_is_replaced_but_kept(self, tmp_path, server):
        (tmp_path / "bonn").mkdir()
        (tmp_path / "bonn" / "z.zip").write_bytes(b"mine")
        with pytest.warns(UserWarning, match="failed verification"):
            bonn = fetch_bonn("Z-S", data_home=tmp_path, mirror=server.url)
        assert_array_equal(bonn.data[:3], SETS["Z"])
        assert (tmp_path / "bonn" / "z.zip.old").read_bytes() == b"mine"

    def test_an_endless_answer_is_refused(self, tmp_path, server, monkeypatch):
        monkeypatch.setattr(_bonn, "_MAX_DOWNLOAD_BYTES", 100)
        with pytest.raises(OSError, match="over the limit"):
            fetch_bonn("Z-S", data_home=tmp_path, mirror=server.url)

    def test_an_interruption_leaves_nothing(self, tmp_path, server, monkeypatch):
        def interrupt(self, chunk):
            raise KeyboardInterrupt

        monkeypatch.setattr(_download._Bounded, "write", interrupt)
        with pytest.raises(KeyboardInterrupt):
            fetch_bonn("Z-S", data_home=tmp_path, mirror=server.url)
        assert not list((tmp_path / "bonn").iterdir())

    def test_an_unwritable_home_names_the_remedy(self, tmp_path, server):
        (tmp_path / "file").touch()
        with pytest.raises(OSError, match="another data_home"):
            fetch_bonn(data_home=tmp_path / "file", mirror=server.url)
        assert not server.requests
