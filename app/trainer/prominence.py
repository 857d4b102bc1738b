"""How far a gait's lines stand above noise. Examples are made to a chosen prominence, because a gait that leaves no
trace would teach the network to guess."""
import numpy as np
import probe
from scipy import signal

from arrays import Array, Random
from corpus import FASTEST, SLOWEST
from signals import RATE, body_noise, each_sample
from stretches import Clip

WINDOW_SECONDS = 10
# In real runs that had faded, the best harmonic had 25 times the power of its neighbours over 45 s. This is the same
# in a Hann window.
OF_FADED_RUNS = 25 * WINDOW_SECONDS / 45 / 1.5


def lines_and_floors(wave: Array, labels: Array) -> tuple[Array, Array]:
    """The typical power of the stride's first eight harmonics, and of what lies around them."""
    hz, times, power = signal.spectrogram(wave[:60 * RATE], RATE, "hann", WINDOW_SECONDS * RATE, 5 * RATE, 4096)
    hz, power = hz[hz < 17], power[hz < 17].T[:, None]
    harmonics = np.arange(1, 9)[:, None] / 120
    low, high = (labels[times.astype(int), edge, None, None] * harmonics for edge in (SLOWEST, FASTEST))
    floors = np.nanmedian(np.where(np.abs(hz - (low + high) / 2) < 0.45, power, np.nan), axis=2) / np.log(2)
    peaks = np.where((hz > low - 0.03) & (hz < high + 0.03), power, 0).max(axis=2)
    return np.median(peaks - 2 * floors, axis=0).clip(1e-20), np.median(floors, axis=0).clip(1e-20)


def prominence(gait: Clip, noise: Array) -> float:
    """Of the best harmonic."""
    return float(np.max(lines_and_floors(gait.ecg, gait.labels)[0] / lines_and_floors(noise, gait.labels)[1]))


def without_heart(ecg: Array) -> Array:
    return signal.lfilter([1], [1, -0.99], probe.separate(ecg[:60 * RATE])[1])


def faded(random: Random, heart: Array, artefact: Clip, gains: Array, last_prominence: float) -> Clip:
    """A real gait with a gain for each second, under as much noise as gives it that prominence in the end. Where what
    is left of the heart is too much noise already, the gait is raised throughout."""
    last, noise = Clip(gains[-1] * artefact.ecg, artefact.labels), body_noise(random, len(heart))
    raised = max(1, np.sqrt(2 * last_prominence / prominence(last, without_heart(heart))))
    last.ecg = raised * last.ecg
    missing = 1 / last_prominence - 1 / prominence(last, without_heart(heart) + last.ecg[:60 * RATE])
    noise *= np.sqrt(max(missing, 0) * prominence(last, noise))
    return Clip(heart + raised * each_sample(gains) * artefact.ecg + noise, artefact.labels)
