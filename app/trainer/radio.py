"""The pulses that a belt's own radio puts into its ECG, in heights of a QRS complex."""
import numpy as np
import probe
from scipy import signal

from arrays import Array, Random
from signals import RATE, between, chance, drift

PACKETS, ADVERTISING, BROADCAST = 73 / 130, 0.505, 8070 / 32768


def pulses(random: Random, size: int, times: Array, rise: float, fall: float) -> Array:
    """A Gaussian onset and an exponential recovery, in seconds."""
    places = RATE * times[(times >= 0) & (times < (size - 1) / RATE)]
    heights = (np.exp(random.uniform(0, 0.3) * drift(random, len(places) + 1, 60)[1:])
               * (1 + random.uniform(0, 0.3) * random.normal(size=len(places))))
    train = np.zeros(size)
    np.add.at(train, places.astype(int), heights * (1 - places % 1))
    np.add.at(train, places.astype(int) + 1, heights * (places % 1))
    since = np.arange(-100, 251) / RATE
    onset = -0.5 * (since / rise) ** 2
    return signal.oaconvolve(train, np.exp(np.where(since > 0, np.maximum(onset, -since / fall), onset)))[100:100
                                                                                                          + size]


def clock(random: Random, size: int, period: float, jitter: float = 0) -> Array:
    return (np.cumsum(period + jitter * random.normal(size=int(size / RATE / period) + 3))
            - random.uniform(1, 2) * period)


def usual_radio(random: Random, size: int) -> Array:
    """The dips of a Polar H10's packets and of its advertising."""
    return -0.1 * (pulses(random, size, clock(random, size, PACKETS), 0.025, 0.12)
                   + pulses(random, size, clock(random, size, ADVERTISING, 0.003), 0.025, 0.12))


def echoes(random: Random, ecg: Array) -> Array:
    beats = probe.search_beats(ecg, probe.Models())[0] / RATE
    if len(beats) < 4:
        return np.zeros(len(ecg))
    times = np.r_[beats[0] - (beats[3] - beats[0]) / 3 * np.arange(20, 0, -1), beats] + random.uniform(3, 6)
    rise, fall = between(random, 0.007, 0.02), between(random, 0.08, 0.3)
    return (pulses(random, len(ecg), times, rise, fall)
            + 0.6 * pulses(random, len(ecg), times - random.uniform(0.04, 0.18), rise, fall))


def any_radio(random: Random, ecg: Array) -> Array:
    size, rise, fall = len(ecg), between(random, 0.008, 0.11), between(random, 0.02, 0.2)
    speed = random.uniform(0.9988, 1.0012) if chance(random, 0.3) else 1  # a rate from time stamps is a little off
    total = between(random, 0.4, 1.2) * echoes(random, ecg) if chance(random, 0.6) else np.zeros(size)
    for share, period, jitter, onset, height in (
            (0.92, PACKETS, 0, rise, between(random, 0.5, 1.5)),
            (0.75, ADVERTISING * random.normal(1, 0.001), between(random, 0.0015, 0.007), rise,
             between(random, 0.5, 1.5)),
            (0.55, BROADCAST, 0, between(random, 0.008, 0.04), between(random, 0.15, 1)),
            # Other streams, and other belts.
            (0.25, between(random, 0.15, 1.6), 0, between(random, 0.006, 0.025), 0.6)):
        if chance(random, share):
            total += height * pulses(random, size, clock(random, size, speed * period, jitter), onset, fall)
    return total * between(random, 0.02, 0.45) * random.choice([-1, 1])
