"""Recordings in folders and in MNE's formats, and the paths that are written to."""

import mne
import pytest

from skseizure.recordings import Corpus, read_events, read_recording, write_events
from tests.recordings.helpers import noise, write_edf

SEIZURE = [(2, 3, "seizure")]


def write_fif(path):
    raw = mne.io.RawArray(noise(1, 6400) / 1e6, mne.create_info(["Cz"], 64, "eeg"), verbose="error")
    raw.set_annotations(mne.Annotations(*SEIZURE[0])).save(path, verbose="error")
    return path


def test_a_folder_gives_every_recording_in_natural_order(tmp_path):
    folder, elsewhere = tmp_path / "données 1", tmp_path / "elsewhere"
    folder.mkdir()
    elsewhere.mkdir()
    (folder / "z").symlink_to(elsewhere)
    for path in (folder / "n10.edf", folder / "n2.EDF", folder / "._n2.edf", elsewhere / "a.edf"):
        write_edf(path, noise(1, 640), ["Cz"], annotations=SEIZURE)
    write_fif(folder / "p_raw.fif")
    corpus = Corpus.from_files(folder)
    assert [record.name for record in corpus] == ["n2", "n10", "p_raw", "a"]
    assert "short clips" in corpus.epochs(2, montage=None).description
    with pytest.raises(TypeError, match="not by a name"):
        corpus["n2"]
    write_fif(folder / "n2_eeg.fif")
    with pytest.raises(ValueError, match="seem to be one recording"):
        Corpus.from_files(folder)


def test_a_cut_file_of_mne_is_not_read_in_silence(tmp_path, recwarn):
    path = write_fif(tmp_path / "any name.fif")
    assert read_recording(path).duration == 100
    assert not recwarn
    path.write_bytes(path.read_bytes()[:15_000])
    with pytest.warns(UserWarning, match="may be cut short"):
        assert read_recording(path).duration < 100


def test_the_samples_of_brainvision_point_to_their_header(tmp_path):
    for name in ("a.eeg", "a.vhdr"):
        (tmp_path / name).write_bytes(b"\x8c\x01")
    with pytest.raises(ValueError, match=r"Pass a\.vhdr"):
        read_recording(tmp_path / "a.eeg")


def test_writing_knows_the_home_folder_and_refuses_a_folder(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    write_events("~/a.tsv", [(1, 2)], 5)
    assert len(read_events(tmp_path / "a.tsv")) == 1
    with pytest.raises(IsADirectoryError, match="it is a folder"):
        write_events(tmp_path, [], 5)
