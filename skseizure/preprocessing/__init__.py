"""From epochs to epochs: filters, denoisers and samplers."""

from ._chain import DenoiserChain
from ._filters import BandPassFilter, NotchFilter
from ._ica import ICADenoiser
from ._mspca import MSPCADenoiser
from ._samplers import EpochSampler, OverlapSampler
from ._savitzky_golay import SavitzkyGolayDenoiser
from ._scaler import EpochScaler
from ._threshold import WaveletThresholdDenoiser

__all__ = [
    "BandPassFilter",
    "DenoiserChain",
    "EpochSampler",
    "EpochScaler",
    "ICADenoiser",
    "MSPCADenoiser",
    "NotchFilter",
    "OverlapSampler",
    "SavitzkyGolayDenoiser",
    "WaveletThresholdDenoiser",
]
