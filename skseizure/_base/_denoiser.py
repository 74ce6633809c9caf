"""The base of the steps from epochs to epochs."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._checks import FloatArray
from ._estimator import EpochTransformer
from ._validation import Epochs


class _FramedDenoiser(EpochTransformer):
    """Holds the methods that scikit-learn wraps for ``set_output``."""

    def transform(self, X: ArrayLike) -> FloatArray:
        return self._denoise(self._check_epochs(X))

    def fit_transform(self, X: ArrayLike, y: ArrayLike | None = None) -> FloatArray:
        return self._denoise(self._fit_epochs(X, y))

    def _denoise(self, epochs: Epochs) -> FloatArray:
        rows = self._compute_rows(epochs.data, epochs.data[0].size)
        return rows if epochs.ndim == 2 else epochs.labelled(rows.reshape(epochs.data.shape))


class _UnframedEpochs:
    """Keeps 3-D output, which no data frame can hold, away from ``set_output``."""

    def transform(self: Any, X: ArrayLike) -> FloatArray:
        """Clean each epoch.

        Parameters
        ----------
        X : array-like of shape (n_epochs, n_channels, n_times) or (n_epochs, n_times)
            Epochs in microvolts, or ``mne.Epochs``.

        Returns
        -------
        ndarray
            float64, in the shape of ``X``. ``set_output`` applies to 2-D epochs only. From
            ``mne.Epochs``, the array passes their channel names and rate on to the next step.
        """
        if getattr(X, "ndim", 3) == 2:
            return _FramedDenoiser.transform(self, X)
        epochs = self._check_epochs(X)
        if epochs.ndim == 2:
            return _FramedDenoiser.transform(self, X)
        return self._denoise(epochs)

    def fit_transform(self: Any, X: ArrayLike, y: ArrayLike | None = None) -> FloatArray:
        """Fit to the epochs, then clean them; see ``fit`` and ``transform``."""
        if getattr(X, "ndim", None) == 2:
            return _FramedDenoiser.fit_transform(self, X, y)
        epochs = self._fit_epochs(X, y)
        return self.transform(X) if epochs.ndim == 2 else self._denoise(epochs)


class Denoiser(_UnframedEpochs, _FramedDenoiser):
    """Epochs in, epochs of the same shape out. A subclass writes ``_compute``."""

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[Any]:
        """Return the names of the second axis: channels for 3-D epochs, samples for 2-D ones."""
        names: Any = self._channel_names(input_features)
        if self.ndim_in_ == 2:
            samples = [f"x{index}" for index in range(self.n_times_in_)]
            names = getattr(self, "feature_names_in_", samples)
            names = names if input_features is None else input_features
        return np.asarray(names, dtype=object)
