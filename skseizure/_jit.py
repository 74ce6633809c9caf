"""The one wrapper around numba.

Importing numba is slow, so kernels live in ``_*_kernels.py`` modules that their callers import
on first use.
"""

from collections.abc import Callable
from typing import Any

import numba
import numba.extending


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first call, release the GIL, and keep the machine code on disk if possible."""
    return _compile(function)


def summing_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """A kernel whose sums may be regrouped, so that they vectorise. NaN and infinity stay exact."""
    return _compile(function, fastmath={"reassoc"})


def _compile(function: Callable[..., Any], **options: Any) -> Callable[..., Any]:
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # numba found no writable folder
        return numba.njit(**options)(function)


def intrinsic(function: Callable[..., Any]) -> Callable[..., Any]:
    """Define an operation in LLVM's language. Kernels call it without its first argument."""
    return numba.extending.intrinsic(function)
