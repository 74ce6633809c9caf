import warnings

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from skseizure.recordings import Recording, read_recording
from tests.recordings.helpers import ELECTRODES, bend, noise, write_edf

POTENTIALS = noise(19, 64) / 7
AT = {name.upper(): row for name, row in zip(ELECTRODES, POTENTIALS, strict=True)}
OLD = {"T7": "T3", "T8": "T4", "P7": "T5", "P8": "T6", "O1": "01"}


def read(data, labels, montage, **options):
    return read_recording(Recording.from_array(data, 64, labels), montage=montage, **options)


def differences(names):
    return np.array([AT[name.split("-")[0]] - AT[name.split("-")[1]] for name in names])


@pytest.mark.parametrize(
    "pattern",
    ["{}", "EEG {}-REF", "eeg {}-le", "{}-Avg", "{}-CS2", "{}.", "POL {}", "{} - A1", "{}_ref"],
)
@pytest.mark.parametrize("spell", [str.upper, str.lower, lambda name: OLD.get(name, name)])
def test_bipolar_from_any_spelling(pattern, spell):
    recording = read(POTENTIALS, [pattern.format(spell(e)) for e in ELECTRODES], "bipolar")
    assert len(recording.ch_names) == 18
    assert_allclose(recording.get_data(), differences(recording.ch_names), atol=1e-12)


@pytest.mark.parametrize("montage", ["bipolar", "average"])
def test_the_order_of_channels_changes_no_bit(montage):
    order = np.random.default_rng(0).permutation(19)
    shuffled = read(POTENTIALS[order], [ELECTRODES[i] for i in order], montage, resample=50)
    plain = read(POTENTIALS, ELECTRODES, montage, resample=50)
    assert_array_equal(shuffled.get_data(), plain.get_data())


def test_reversed_pairs_and_chains():
    stored, wanted = ["F7-FP1", "F7-T7", "T7-P7"], ["FP1-F7", "FP1-P7", "P7-F7"]
    assert_allclose(read(differences(stored), stored, wanted).get_data(), differences(wanted))


def test_a_scalp_reference_is_an_electrode_too():
    stored = [f"{name}-CZ" for name in AT if name != "CZ"]
    bipolar = read(differences(stored), stored, "bipolar")
    assert_allclose(bipolar.get_data(), differences(bipolar.ch_names), atol=1e-12)
    average = read(differences(stored), stored, "average")
    assert_allclose(average.get_data(), POTENTIALS - POTENTIALS.mean(0), atol=1e-12)
    assert_array_equal(read(differences(stored), stored, ["F3"]).get_data(), differences(["F3-CZ"]))


def test_the_average_is_of_the_scalp_electrodes_present():
    data = np.vstack([POTENTIALS[1:], np.full(64, 1e4)])
    recording = read(data, [*ELECTRODES[1:], "ECG"], "average", missing="zero")
    assert recording.missing_channels == ["Fp1-Avg"]
    assert_allclose(recording.get_data()[1:], POTENTIALS[1:] - POTENTIALS[1:].mean(0), atol=1e-12)


def test_a_stored_average_is_taken_as_it_is():
    recording = read(POTENTIALS, [f"{name}-AVG" for name in ELECTRODES], "average")
    assert_array_equal(recording.get_data(), POTENTIALS)


def test_what_cannot_be_derived_is_refused():
    bipolar = read(POTENTIALS, ELECTRODES, "bipolar")
    with pytest.raises(ValueError, match="no average"):
        read_recording(bipolar, montage="average", missing="zero")
    with pytest.raises(ValueError, match="missing the channels Fp1"):
        read_recording(bipolar, montage=["Fp1"])
    with pytest.raises(ValueError, match="missing the channels C3-C4"):
        read(POTENTIALS[:2], ["C3-A2", "C4-A1"], ["C3-C4"])


def test_missing_channels_are_named_or_filled():
    with pytest.raises(ValueError, match=r"FP1-F7, FP1-F3 \(no electrode FP1\).*missing='zero'"):
        read(POTENTIALS[1:], ELECTRODES[1:], "bipolar")
    filled = read(POTENTIALS[1:], ELECTRODES[1:], "bipolar", missing="zero")
    assert not filled.get_data()[[0, 4]].any()
    assert read_recording(filled, resample=32).missing_channels == ["FP1-F7", "FP1-F3"]
    with pytest.raises(ValueError, match="missing the channels FP1-T7"):
        read_recording(filled, montage=["FP1-T7"])


@pytest.mark.parametrize(
    ("stored", "wanted", "rows"),
    [
        (["LH-01", "LH-02", "Grid 7"], ["grid 7", "lh-02"], [2, 1]),
        (["EEG LA1-Ref", "EEG LA2-Ref", "x"], ["LA2"], [1]),
        (["F3-A2", "F4-A1", "x"], ["EEG F4-Ref"], [1]),
        (["T8-P8", "x", "y"], ["T8-P8-0", "T8-P8-1"], [0, 0]),
        (["ECG", "Hippocampus", "Marker"], ["ch0"], [1]),
        (["ECG", "ch0", "Marker"], ["Fp1-F7"], [1]),
        (["ECG", "Cz", "Marker"], ["ecg"], [0]),
        (None, ["ch2", "ch0"], [2, 0]),
    ],
)
def test_other_names_match_too(stored, wanted, rows):
    recording = read(POTENTIALS[:3], stored, wanted)
    assert recording.ch_names == wanted
    assert_array_equal(recording.get_data(), POTENTIALS[rows])


def test_one_unnamed_channel_is_not_guessed_among_many():
    with pytest.raises(ValueError, match="missing the channels ch0"):
        read(POTENTIALS, ELECTRODES, ["ch0"])


def test_placeholders_and_other_sensors_are_left_out(tmp_path):
    labels = ["Cz", "-", ".", "EKG1-CHIN", "LOC-ROC", "VNS", "Body", "LOC1", "Fz\x1b[2J"]
    path = write_edf(tmp_path / "a.edf", noise(9, 64), labels[:-1] + ["Fz"])  # noqa: RUF005
    bend(bend(bend(path, 1, digital_max=-32768), 6, unit="degC"), 8, label=labels[-1])
    assert read_recording(path).ch_names == ["Cz", "LOC1", "Fz?[2J"]


def test_duplicates_warn_only_if_they_differ():
    with warnings.catch_warnings(action="error"):
        read(POTENTIALS[[0, 0]], ["T8-P8", "T8-P8"], ["T4-T6"])
        second = read(POTENTIALS[:2], ["T8-P8", "T8-P8"], ["T8-P8-1"])
    with pytest.warns(UserWarning, match="different signals.*Using the first"):
        first = read(POTENTIALS[:2], ["T8-P8", "T8-P8"], ["T4-T6"])
    assert_array_equal(np.vstack([first.get_data(), second.get_data()]), POTENTIALS[:2])


@pytest.mark.parametrize("montage", ["banana", [], [3], 3])
def test_a_bad_montage_lists_the_choices(montage):
    with pytest.raises(ValueError, match="'bipolar', 'average', 'chbmit' or a list"):
        read(POTENTIALS, ELECTRODES, montage)


@pytest.mark.filterwarnings("error")
def test_all_chbmit_clips_load_as_bipolar(real_data):
    paths = sorted(real_data("chbmit-clips").glob("*/*.edf"))
    assert len(paths) == 50
    for path in paths:
        data = read_recording(path, montage="bipolar").get_data(0, 2560)
        assert data.shape == (18, 2560)
        assert data.std(axis=1).min() > 1
        # The two chains from FP1 to O1 must add up to the same signal.
        assert np.corrcoef(data[:4].sum(0), data[4:8].sum(0))[0, 1] > 0.95, path.name


def test_chbmit_clips_agree_with_mne(real_data):
    folder = real_data("chbmit-clips")
    raw = mne.io.read_raw(folder / "chb01/chb01_03.edf", verbose="error")
    ours = read_recording(folder / "chb01/chb01_03.edf", montage="chbmit")
    assert ours.ch_names == raw.ch_names
    assert_allclose(ours.get_data(), raw.get_data() * 1e6, atol=1e-9)
    raw = mne.io.read_raw(folder / "chb12/chb12_28.edf", verbose="error")
    ours = read_recording(folder / "chb12/chb12_28.edf", montage="bipolar").get_data()
    assert_allclose(ours[3], np.subtract(*raw.get_data(["P7", "01"])) * 1e6, atol=1e-9)
    assert_allclose(read_recording(raw, montage="bipolar").get_data(), ours, atol=1e-9)


def test_siena_lacks_its_occipital_electrodes(real_data):
    for path in real_data("siena-clips").rglob("*.edf"):
        with pytest.raises(ValueError, match="no electrode O1, O2"):
            read_recording(path, montage="bipolar")
        recording = read_recording(path, montage="bipolar", missing="zero", resample=256)
        assert recording.missing_channels == ["P7-O1", "P3-O1", "P4-O2", "P8-O2"]
        assert np.count_nonzero(recording.get_data(0, 512).std(axis=1)) == 14


def test_a_duplicate_that_the_other_channels_refute_is_no_news():
    a, b, c, wrong = POTENTIALS[:4]
    labels = ["T8-P8", "T8-P8", "T8-O2", "O2-P8"]
    with warnings.catch_warnings(action="error"):
        read(np.array([a - b, wrong, a - c, c - b]), labels, ["T4-T6"])
    with pytest.warns(UserWarning, match="different signals"):
        read(np.array([wrong, a - b, a - c, c - b]), labels, ["T4-T6"])
