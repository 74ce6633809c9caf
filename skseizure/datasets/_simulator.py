"""Simulated scalp EEG: a patient's traits, and recordings that show them.

Every source is a waveform times a field that falls off with distance on a flat map of the scalp.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from .._checks import FloatArray

# Left to right and back to front, in radii of the head.
ELECTRODES = {
    **{"Fp1": (-0.3, 0.95), "F3": (-0.4, 0.5), "C3": (-0.5, 0), "P3": (-0.4, -0.5)},
    **{"O1": (-0.3, -0.95), "F7": (-0.8, 0.6), "T3": (-1, 0), "T5": (-0.8, -0.6)},
    **{"Fz": (0, 0.5), "Cz": (0, 0), "Pz": (0, -0.5)},
    **{"Fp2": (0.3, 0.95), "F4": (0.4, 0.5), "C4": (0.5, 0), "P4": (0.4, -0.5)},
    **{"O2": (0.3, -0.95), "F8": (0.8, 0.6), "T4": (1, 0), "T6": (0.8, -0.6)},
}
SECONDS_PER_SEIZURE = 30
_POSITIONS = np.array(list(ELECTRODES.values()), dtype=float)
_FOCI = (("T3", "F7", "C3"), ("T4", "F8", "C4"))


@dataclass(frozen=True)
class Patient:
    """What stays the same through one person's recordings. Amplitudes are in microvolts."""

    amplitude: float
    spectral_slope: float
    alpha_frequency: float
    alpha_amplitude: float
    hum_amplitude: float
    artifacts_per_minute: float
    focus: FloatArray
    onset_frequency: float
    final_frequency: float
    seizure_amplitude: float
    sharpness: float

    @classmethod
    def draw(cls, rng: np.random.Generator, side: int) -> "Patient":
        """Draw a patient whose focus is on the left (0) or on the right (1)."""
        amplitude = rng.uniform(18, 32)
        return cls(
            amplitude=amplitude,
            spectral_slope=rng.uniform(1.4, 2.0),
            alpha_frequency=rng.uniform(8, 12),
            alpha_amplitude=amplitude * rng.uniform(0.3, 1.1),
            hum_amplitude=rng.uniform(0, 3),
            artifacts_per_minute=rng.uniform(3, 8),
            focus=np.array(ELECTRODES[rng.choice(_FOCI[side])]) + rng.normal(0, 0.05, 2),
            onset_frequency=rng.uniform(5, 10),
            final_frequency=rng.uniform(2, 4),
            seizure_amplitude=amplitude * rng.uniform(2, 4),
            sharpness=rng.uniform(0.5, 6),
        )


def simulate(
    patient: Patient, duration: int, n_seizures: int, sfreq: float, rng: np.random.Generator
) -> tuple[NDArray[np.float32], list[tuple[float, float]]]:
    """Return (19, n_times) microvolts against the average, and each seizure's (onset, duration)."""
    canvas = _Canvas(patient, round(duration * sfreq), sfreq, rng)
    for _ in range(rng.poisson(patient.artifacts_per_minute * duration / 60)):
        artifacts = (canvas.blinks, canvas.muscle, canvas.chewing, canvas.electrode_pop)
        artifacts[rng.choice(4, p=(0.45, 0.3, 0.1, 0.15))](rng.uniform(0, duration))
    for onset in rng.uniform(0, duration, rng.poisson(duration / 30)):
        canvas.spike(onset)
    seizures = []
    for index in range(n_seizures):
        slot = duration / n_seizures
        length = round(min(rng.uniform(25, 60), 0.4 * slot))
        start = round(index * slot + rng.uniform(0.15 * slot, 0.9 * slot - length))
        canvas.seizure(start, length)
        seizures.append((float(start), float(length)))
    canvas.signals -= canvas.signals.mean(axis=0)
    return canvas.signals, seizures


def _field(centre: tuple[float, float] | FloatArray, width: float | FloatArray) -> FloatArray:
    """Return each electrode's share of a source, (19, 1), or (19, n) for n widths."""
    return np.exp(-((_POSITIONS - centre) ** 2).sum(axis=1, keepdims=True) / (2 * width**2))


def _bump(times: FloatArray, centre: float, width: float) -> FloatArray:
    return np.exp(-0.5 * ((times - centre) / width) ** 2)


class _Canvas:
    """A recording's background, to which each method adds one event."""

    def __init__(
        self, patient: Patient, n_times: int, sfreq: float, rng: np.random.Generator
    ) -> None:
        self.patient, self.sfreq, self.rng = patient, sfreq, rng
        times = np.arange(n_times) / sfreq
        conduction = np.hstack([_field(position, 0.3) for position in _POSITIONS])
        conduction *= patient.amplitude / np.linalg.norm(conduction, axis=1, keepdims=True)
        sources = self._noise(len(_POSITIONS), n_times, 0.5, 60, patient.spectral_slope)
        self.signals = conduction.astype(np.float32) @ sources
        # As the patient grows drowsy, slow waves replace the alpha rhythm.
        drowsiness = 1 / (1 + np.exp(-2 * self._drift(times, 30)))
        alpha = self._noise(2, n_times, patient.alpha_frequency - 1, patient.alpha_frequency + 1)
        slow = self._noise(2, n_times, 1, 5, slope=1)
        rhythms = [
            *(alpha * patient.alpha_amplitude * (1.2 - drowsiness)),
            *(slow * patient.amplitude * drowsiness),
            np.sin(2 * np.pi * 50 * times) * patient.hum_amplitude * (sfreq > 100),
        ]
        fields = [_field((x, y), 0.5) for y in (-0.9, 0.4) for x in (-0.4, 0.4)]
        fields.append(rng.normal(size=(len(_POSITIONS), 1)))
        self.signals += np.hstack(fields, dtype=np.float32) @ np.array(rhythms, dtype=np.float32)

    def blinks(self, onset: float) -> None:
        times, stretch = self._stretch(onset, 4)
        centres = self.rng.uniform(0.5, 3.5, self.rng.integers(1, 4))
        wave = sum(_bump(times, centre, 0.08) for centre in centres)
        stretch += _field((0, 1.1), 0.55) * wave * self.rng.uniform(80, 220)

    def muscle(self, onset: float) -> None:
        length = self.rng.uniform(1, 6)
        times, stretch = self._stretch(onset, length)
        stretch += self._temporalis(len(times)) * np.sin(np.pi * times / length)

    def chewing(self, onset: float) -> None:
        """Rhythmic and large, so easily taken for a seizure."""
        length = self.rng.uniform(4, 10)
        times, stretch = self._stretch(onset, length)
        jaw = np.sin(2 * np.pi * self.rng.uniform(1.2, 2.2) * times)
        cheeks = _field((-1, 0.2), 0.4) + _field((1, 0.2), 0.4)
        wave = self._temporalis(len(times)) * np.maximum(jaw, 0) + 60 * cheeks * jaw
        stretch += wave * np.sin(np.pi * times / length)

    def electrode_pop(self, onset: float) -> None:
        times, stretch = self._stretch(onset, 3)
        stretch[self.rng.integers(len(stretch))] += self.rng.normal(0, 200) * np.exp(-times / 0.3)

    def spike(self, onset: float) -> None:
        """A discharge between seizures: a spike and a slow wave at the focus."""
        times, stretch = self._stretch(onset, 1)
        wave = _bump(times, 0.2, 0.015) + 0.4 * _bump(times, 0.4, 0.08)
        stretch -= _field(self.patient.focus, 0.35) * wave * 4 * self.patient.amplitude

    def seizure(self, onset: float, length: float) -> None:
        """A rhythm that grows, slows, sharpens and spreads, and leaves slow waves behind."""
        patient, rng = self.patient, self.rng
        times, stretch = self._stretch(onset, length)
        progress = times / length
        slowing = (patient.final_frequency / patient.onset_frequency) ** progress
        frequency = patient.onset_frequency * slowing * np.exp(0.06 * self._drift(times, 1))
        phase = 2 * np.pi * np.cumsum(frequency) / self.sfreq
        # Activity travels, so distant electrodes lag and bipolar channels do not cancel it.
        lags = 1.5 * np.linalg.norm(_POSITIONS - patient.focus, axis=1, keepdims=True)
        wave = -np.exp((0.3 + patient.sharpness * progress) * (np.cos(phase - lags) - 1))
        wave -= ndimage.uniform_filter1d(wave, round(self.sfreq))
        envelope = np.interp(progress, (0, 0.05, 0.45, 0.93, 1), (0, 0.35, 1, 1, 0))
        envelope *= patient.seizure_amplitude * rng.uniform(0.7, 1.2)
        envelope *= np.exp(0.2 * self._drift(times, 2))
        spread = _field(patient.focus, 0.4 + rng.uniform(0.4, 1.2) * progress)
        stretch += spread * envelope * wave / wave.std()
        times, stretch = self._stretch(onset + length, 30)
        slow = self._noise(1, len(times), 0.5, 3) * np.minimum(times, 1) * (1 - times / 30)
        stretch += _field(patient.focus, 0.6) * slow * 1.5 * patient.amplitude

    def _stretch(self, onset: float, length: float) -> tuple[FloatArray, NDArray[np.float32]]:
        """Return seconds since ``onset`` and a view of the signals, cut at the recording's end."""
        view = self.signals[:, int(onset * self.sfreq) : int((onset + length) * self.sfreq)]
        return np.arange(view.shape[1]) / self.sfreq, view

    def _temporalis(self, n_times: int) -> FloatArray:
        left, right = self.rng.uniform(0, 45, 2)
        field = left * _field((-1, 0.2), 0.4) + right * _field((1, 0.2), 0.4)
        return field * self._noise(len(_POSITIONS), n_times, 20, 70)

    def _drift(self, times: FloatArray, timescale: float) -> FloatArray:
        """Return a random course of about unit size that turns every ``timescale`` seconds."""
        knots = self.rng.normal(size=int(times[-1] / timescale) + 2)
        return np.interp(times / timescale, np.arange(len(knots)), knots)

    def _noise(
        self, n_signals: int, n_times: int, low: float, high: float, slope: float = 0
    ) -> NDArray[np.float32]:
        """Return unit-variance noise whose power goes as 1 / f**slope from low to high Hz."""
        n_fft = fft.next_fast_len(max(n_times, round(2 * self.sfreq)), real=True)
        frequencies = fft.rfftfreq(n_fft, 1 / self.sfreq)[1:]
        distance = (frequencies - low * high / frequencies) / (high - low)
        power = frequencies**-slope / (1 + np.square(np.square(distance)))  # Butterworth's band
        gain = np.sqrt(np.append(0, power) / power.sum()) * n_fft / 2
        white = self.rng.standard_normal((n_signals, 2 * len(gain)), np.float32).view(np.complex64)
        return fft.irfft(white * gain.astype(np.float32), n_fft)[:, :n_times]
