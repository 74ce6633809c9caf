"""A slip of the pen gets a message that names the remedy."""

import pytest

from skseizure.datasets import make_seizure_corpus
from skseizure.evaluation import evaluate
from skseizure.pipelines import make_rr_dtdwt
from skseizure.recordings import read_recording


@pytest.mark.parametrize(
    ("slip", "remedy"),
    [
        (lambda: make_seizure_corpus(2), "n_patients="),
        (lambda: read_recording(make_seizure_corpus(n_patients=1)[0]), "its own read"),
        (lambda: evaluate(make_rr_dtdwt), "Call it"),
    ],
)
def test_the_remedy_is_named(slip, remedy):
    with pytest.raises((TypeError, ValueError), match=remedy):
        slip()
