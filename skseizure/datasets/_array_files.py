"""Numeric arrays from .npy and .mat files, whose claims are checked before they are believed."""

import math
import struct
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from skseizure.recordings._limits import refuse_impostor
from skseizure.recordings._names import printable

MAX_FILE_BYTES = 256 * 2**20
_MAX_VALUES = MAX_FILE_BYTES // 8
_MAT_HEADER = 128
_MAT_COMPRESSED = 15


def read_npy(path: Path) -> NDArray:
    """Return the array of a .npy file. Nothing is unpickled."""
    with path.open("rb") as file:
        refuse_impostor(file.read(1024), str(path))
        file.seek(0)
        try:
            if np.lib.format.read_magic(file) == (1, 0):
                shape, _, dtype = np.lib.format.read_array_header_1_0(file)
            else:
                shape, _, dtype = np.lib.format.read_array_header_2_0(file)
        except Exception as error:  # the header is Python source, whose parsers raise all kinds
            raise ValueError(f"{path} is not a .npy file, or is damaged. Save it again.") from error
        _check_kind(dtype, path)
        _check_shape(shape, path)
        if math.prod(shape) * dtype.itemsize != path.stat().st_size - file.tell():
            raise ValueError(f"{path} does not have the size of its shape {shape}. Copy it again.")
    return np.load(path, allow_pickle=False)


def read_mat(path: Path, variable: str | None) -> NDArray:
    """Return one numeric array of a MATLAB file: that named, or the only one."""
    from scipy import io

    _check_mat_size(path)
    try:
        contents = io.whosmat(path)
    except Exception as error:  # SciPy raises all kinds on a damaged file
        raise _damaged(path) from error
    arrays = {
        name: shape
        for name, shape, kind in contents
        if kind.startswith(("double", "single", "int", "uint")) and math.prod(shape) > 1
    }
    name = next(iter(arrays)) if variable is None and len(arrays) == 1 else variable
    if name not in arrays:
        found = ", ".join(f"{printable(name)} ({kind})" for name, _, kind in contents[:20])
        raise ValueError(
            f"{path} holds {found or 'nothing'}. Pass variable, the name of a plain numeric array "
            "with the signal."
        )
    _check_shape(arrays[name], path)
    try:
        array = io.loadmat(path, variable_names=[name])[name]
    except Exception as error:
        raise _damaged(path) from error
    _check_kind(np.asarray(array).dtype, path)
    return array


def _check_mat_size(path: Path) -> None:
    """Add up the sizes of the variables, unpacking compressed ones no further than the limit."""
    if (total := path.stat().st_size) <= MAX_FILE_BYTES:
        content = path.read_bytes()
        refuse_impostor(content[:1024], str(path))
        if content.startswith(b"MATLAB 7.3"):
            raise ValueError(f"{path} is in MATLAB's HDF5 format. Save it with the option '-v7'.")
        order = {b"IM": "<", b"MI": ">"}.get(content[_MAT_HEADER - 2 : _MAT_HEADER])
        if order is None:
            raise _damaged(path)
        position, total = _MAT_HEADER, 0
        while position + 8 <= len(content) and total <= MAX_FILE_BYTES:
            kind, size = struct.unpack_from(f"{order}II", content, position)
            element = memoryview(content)[position + 8 : (position := position + 8 + size)]
            try:
                total += _unpacked_size(element) if kind == _MAT_COMPRESSED else size
            except zlib.error as error:
                raise _damaged(path) from error
    if total > MAX_FILE_BYTES:
        raise ValueError(
            f"{path} claims more than the limit of {MAX_FILE_BYTES >> 20} MiB for a segment. It is "
            "damaged, or a whole recording: cut it into segments."
        )


def _unpacked_size(packed: memoryview) -> int:
    stream, size = zlib.decompressobj(), 0
    for start in range(0, len(packed), 4096):  # each piece gives at most about 4 MiB
        size += len(stream.decompress(packed[start : start + 4096]))
        if size > MAX_FILE_BYTES or stream.eof:
            break
    return size


def _check_shape(shape: tuple[int, ...], path: Path) -> None:
    if not 0 < math.prod(shape) <= _MAX_VALUES or min(shape, default=0) < 0:
        raise ValueError(
            f"{path} claims the shape {shape}; the limits for a segment are 1 to {_MAX_VALUES} "
            "values. It is empty, damaged, or a whole recording: cut it into segments."
        )


def _check_kind(dtype: np.dtype, path: Path) -> None:
    if dtype.kind not in "fiu":
        what = (
            "pickled objects, which are never loaded" if dtype.hasobject else f"{dtype.name} values"
        )
        raise ValueError(f"{path} holds {what}. Save an array of real numbers.")


def _damaged(path: Path) -> ValueError:
    return ValueError(f"{path} is damaged, or no MATLAB file of version 5 to 7. Save it again.")
