"""Each paper's experiments, with the published figures beside the measured ones."""

from ._reproduce import reproduce
from ._result import Reproduction

__all__ = ["Reproduction", "reproduce"]
