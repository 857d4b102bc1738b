"""Small tools for signals at the tracker's rate."""
from functools import cache

import numpy as np
from scipy import signal

from arrays import Array, Random

RATE = 200
TURN = 2 * np.pi


def between(random: Random, low: float, high: float) -> float:
    """Evenly on a logarithmic scale."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def chance(random: Random, probability: float) -> bool:
    return bool(random.random() < probability)


def filtered(values: Array, hz: float | list[float], kind: str, order: int = 2) -> Array:
    return signal.lfilter(*signal.butter(order, hz, kind, fs=RATE), values - values[0])


@cache
def band_filter(low: float, high: float) -> Array:
    return signal.butter(2, [low, high], "band", fs=RATE, output="sos")


def in_band(values: Array, low: float, high: float) -> Array:
    return signal.sosfilt(band_filter(low, high), values - values[0])


def gait_size(values: Array) -> float:
    """The typical size of what a signal holds where a gait's harmonics are."""
    return max(float(np.median(np.abs(in_band(values, 1.5, 15)[::4]))), 1e-9)


def drift(random: Random, size: int, memory: float) -> Array:
    """A random walk that forgets in `memory` values, with a standard deviation of 1."""
    kept = np.exp(-1 / memory)
    return signal.lfilter([np.sqrt(1 - kept ** 2)], [1, -kept], random.normal(size=size),
                          zi=[kept * random.normal()])[0]


def each_sample(values: Array) -> Array:
    """From one value a second."""
    return np.interp((np.arange(len(values) * RATE) + 0.5) / RATE - 0.5, np.arange(len(values)), values)


def coloured_noise(random: Random, size: int) -> Array:
    low = between(random, 0.5, 25)
    noise = filtered(random.normal(size=size + 200), [low, min(95, low * between(random, 2, 20))], "band")[200:]
    return noise / noise.std()


def body_noise(random: Random, size: int) -> Array:
    """Broad, as from muscles and from skin, with a gait's size of 1."""
    noise = random.normal(size=size) + between(random, 0.2, 10) * drift(random, size, between(random, 4, 60))
    return noise / gait_size(noise)
