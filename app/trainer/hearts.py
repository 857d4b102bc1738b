"""Makes an exercising heart of a resting one. ECGs are in heights of a QRS complex."""
import numpy as np
from scipy import signal

from arrays import Array, Random
from signals import RATE, TURN, between, chance, drift, each_sample, filtered, in_band


def retimed(random: Random, ecg: Array, beats: Array, bpm: Array) -> Array:
    """Plays the beats over and over, at a rate for each second. The QRS complexes keep their width; the T waves move
    with a lag and change their height."""
    qrs, fine = 11, 4
    source = signal.resample_poly(filtered(ecg, 0.4, "high", 1), fine, 1)
    own = np.diff(beats)
    rates = bpm * (1 + between(random, 0.002, 0.02) * drift(random, len(bpm), 12))
    count = int(rates.sum() / 60) + 20
    order = (random.integers(len(own)) + np.arange(count)) % len(own)
    variability = random.uniform(0.05, 1) * min(1, (75 / bpm.mean()) ** 2)
    cycles = np.r_[0, np.cumsum(rates / 60), rates.sum() / 60 + 60 * rates[-1]]
    times = np.interp(np.r_[0, np.cumsum((own[order] / own.mean()) ** variability)], cycles,
                      RATE * np.r_[np.arange(len(bpm) + 1), len(bpm) + 3600])
    intervals = np.maximum(np.diff(times), 3 * qrs)
    times = np.r_[0, np.cumsum(intervals)]
    speed = own.mean() / intervals
    lagging = speed[0] + signal.lfilter([0.06], [1, -0.94], speed - speed[0])

    samples = np.arange(len(bpm) * RATE)
    beat = np.minimum(np.searchsorted(times, samples, "right") - 1, count - 1)
    place, free, own_free = samples - times[beat], intervals[beat] - 2 * qrs, own[order[beat]] - 2 * qrs
    share = np.clip((place - qrs) / free, 0, 1)
    warped = share - np.clip(1 - np.sqrt(lagging) / speed, -0.5, 0.6)[beat] * np.sin(TURN * share) / TURN

    def value_at(places: Array) -> Array:
        return np.interp(fine * places, np.arange(len(source)), source)

    values = value_at(beats[order[beat]] + place + warped * own_free - share * free)
    first, last = value_at(beats[order] + qrs)[beat], value_at(beats[order + 1] - qrs)[beat]
    gain = between(random, 0.7, 2) * (lagging / lagging[0]) ** random.uniform(-1, 1.5)
    seam = np.zeros(len(samples))  # where the beats start again
    seam[1:] = np.diff(order[beat]) < 0
    seam = signal.lfilter([1], [1, -0.995], seam * np.diff(value_at(beats[[0, -1]])))
    return (values + seam + (gain[beat] - 1) * np.sin(np.pi * share)
            * (values - first - (last - first) * (0.5 + share / 2)))


def breath_phases(random: Random, bpm: Array, strides: Array) -> Array:
    """In cycles, for each sample. It quickens with the heart, and may lock to a run's strides."""
    hz = np.clip(between(random, 0.16, 0.42) * (bpm / 75) ** random.uniform(0.4, 1.3), 0.12, 1.05)
    hz = hz * np.exp(between(random, 0.005, 0.2) * drift(random, len(bpm), 3))
    if chance(random, 0.6):
        locked = strides * random.choice([1 / 2, 2 / 3, 1 / 3, 0.4, 1], p=[0.5, 0.25, 0.1, 0.1, 0.05])
        hz = np.where(strides > 1.1, locked, hz)
    return np.cumsum(each_sample(hz)) / RATE + random.random()


def breathing(random: Random, ecg: Array, phases: Array) -> Array:
    """Deep breaths change the size and the shape of the beats, and move the baseline."""
    angle, shift, lag = TURN * phases, random.uniform(0, TURN), int(random.integers(1, 9))
    breath = np.sin(angle + random.uniform(0, 0.5) * np.sin(angle + shift))
    change = (np.roll(ecg, -lag) - ecg) / np.sqrt(lag)
    return (ecg + breath * (random.uniform(0.02, 0.2) * filtered(ecg, 0.3, "high", 1) + between(random, 0.002, 0.2))
            + between(random, 0.02, 0.4) * np.sin(angle + shift) * change)


def shaken(random: Random, ecg: Array, shaking: Array) -> Array:
    """The heart moves in the chest with each step, which changes the beats' size and, a little, their timing.
    `shaking` has a gait's size of 1 in a run."""
    motion = in_band(shaking, 1.0, 3.8)
    motion = np.clip(motion / max(np.quantile(np.abs(motion), 0.8), 1.0), -2, 2)
    later = np.roll(motion, random.integers(60))
    return (ecg + between(random, 0.004, 0.04) * motion * filtered(ecg, 0.5, "high", 1)
            + between(random, 0.02, 0.3) * later * np.gradient(ecg))
