"""Finding plain recordings and their labels."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ._events import events_in, read_events
from ._recording import TEXT_SUFFIXES, open_source


def list_files(paths: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """Return the recordings named, with each folder replaced by its EDF and BDF files."""
    files = []
    for path in (Path(path).expanduser() for path in paths):
        if path.is_dir():
            found = [
                file
                for file in sorted(path.rglob("*.[eEbB][dD][fF]"))
                if not any(part.startswith(".") for part in file.relative_to(path).parts)
            ]
            if not found:
                raise FileNotFoundError(f"There is no EDF or BDF file in {path}.")
            files += found
        elif path.exists():
            files.append(path)
        else:
            raise FileNotFoundError(f"There is no recording at {path}.")
    if not files:
        raise ValueError("paths is empty. Pass at least one recording.")
    seen = set()
    for file in files:
        if file.resolve() in seen:
            raise ValueError(f"{file} is given twice, so it could be both trained and tested on.")
        seen.add(file.resolve())
    return files


def for_each(files: Sequence[Path], values: Any, name: str) -> list[Any]:
    """Return one value a file from None, a list, or a mapping by path, file name or stem."""
    if values is None:
        return [None] * len(files)
    if not isinstance(values, Mapping):
        values = list(values)
        if len(values) != len(files):
            raise ValueError(
                f"{name} must have one entry for each of the {len(files)} recordings, got "
                f"{len(values)}."
            )
        return values
    result = [None] * len(files)
    for key, value in values.items():
        matches = [
            index
            for index, file in enumerate(files)
            if str(key) in (file.name, file.stem) or Path(key).absolute() == file.absolute()
        ]
        if len(matches) != 1:
            raise ValueError(f"The key {key!r} of {name} names {len(matches)} recordings, not one.")
        result[matches[0]] = value
    return result


def find_events(path: Path, unlabelled: str) -> pd.DataFrame:
    """Return a recording's seizures, from an events file beside it or else its annotations."""
    stem = re.sub(r"_i?eeg$", "", path.stem)
    names = [
        f"{base}{ending}"
        for base in dict.fromkeys((stem, path.stem))
        for ending in ("_events.tsv", "_events.csv", ".tsv", ".csv_bi", ".csv")
    ]
    for name in names:
        if name != path.name and path.with_name(name).is_file():
            return read_events(path.with_name(name))
    notes = [] if path.suffix.lower() in TEXT_SUFFIXES else open_source(path).annotations()
    if not notes and unlabelled == "error":
        raise ValueError(
            f"{path} has no annotations and no events file ({names[0]}) beside it, so its "
            "seizures are unknown. Add one, or pass unlabelled='background' if it has no seizure."
        )
    return events_in(notes, str(path))
