"""Telling clips from whole recordings, so that every figure from them can say so."""

from collections.abc import Iterable

# The shortest record in CHB-MIT's summaries lasts exactly this many seconds.
_SHORTEST_WHOLE_RECORD = 600


def describe(name: str, durations: Iterable[float | None]) -> str:
    """Return a data set's name, with a caveat if most records of known length are short."""
    is_short = [duration < _SHORTEST_WHOLE_RECORD for duration in durations if duration]
    if 2 * sum(is_short) <= len(is_short):
        return name
    return (
        f"{name}: short clips, which give no false-alarm rate, onset latency or score comparable "
        "with one from whole recordings"
    )
