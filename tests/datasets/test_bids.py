import shutil

import pytest

from skseizure.datasets import load_bids, make_seizure_corpus


@pytest.fixture
def root(tmp_path):
    make_seizure_corpus(tmp_path / "set", n_patients=2, record_duration=30, sfreq=64)
    return tmp_path / "set"


def test_the_siena_clips(real_data):
    corpus = load_bids(real_data("siena-clips"))
    assert list(corpus.patients) == [f"sub-0{n}" for n in "006699"]
    assert [record.events["duration"][0] for record in corpus] == [70, 50, 60, 65, 80, 55]
    assert "short clips" in corpus.description
    assert len(load_bids(real_data("siena-clips"), 0)) == 2


def test_parts_of_a_data_set(root):
    for corpus in (
        load_bids(root / "sub-02"),
        *(load_bids(root, s) for s in (2, "02", ["sub-02"])),
    ):
        assert list(corpus.patients) == ["sub-02"] * 2
        assert "simulated" in corpus.description
    for subjects in (3, []):
        with pytest.raises(ValueError, match="among 01, 02"):
            load_bids(root, subjects)


def test_runs_are_in_numeric_order(root):
    for file in list(root.rglob("sub-01*run-*")):
        file.rename(
            file.with_name(file.name.replace("run-00", "run-10").replace("run-01", "run-9"))
        )
    assert [record.name.split("_")[3] for record in load_bids(root, 1)] == ["run-9", "run-10"]


def test_derivatives_are_ignored_and_two_data_sets_refused(root):
    shutil.copytree(root / "sub-01", root / "derivatives" / "sub-01")
    assert len(load_bids(root.parent)) == 4
    shutil.copytree(root / "sub-01", root.parent / "other" / "sub-01")
    with pytest.raises(ValueError, match="several data sets"):
        load_bids(root.parent)


def test_a_missing_events_file_is_background_only_on_request(root):
    min(root.rglob("*.tsv")).unlink()
    with pytest.raises(ValueError, match="seizures are unknown"):
        load_bids(root)
    assert [len(r.events) for r in load_bids(root, unlabelled="background")] == [0, 1, 1, 1]


@pytest.mark.parametrize("content", ["{", "[]", '{"Name": 3}', '{"Name": "set\\u001b[2J"}'])
def test_an_odd_description_does_no_harm(root, content):
    (root / "dataset_description.json").write_text(content)
    description = load_bids(root).description
    assert "set" in description
    assert description.isprintable()


def test_an_empty_folder(tmp_path):
    with pytest.raises(FileNotFoundError, match="no recording named like"):
        load_bids(tmp_path)
