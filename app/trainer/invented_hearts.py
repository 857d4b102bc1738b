"""Invented hearts, for the shapes and rhythms that the corpora have too few of."""
from collections.abc import Iterator

import numpy as np

from arrays import Array, Random
from signals import RATE, between

LAGS = np.arange(-80, 141) / RATE


def bump(middle: float, rise: float, fall: float | None = None) -> Array:
    return np.exp(-0.5 * ((LAGS - middle) / np.where(LAGS < middle, rise, fall or rise)) ** 2)


def beat_shape(random: Random, interval: float, broad: bool) -> Array:
    width = between(random, 0.016, 0.042) if broad else between(random, 0.005, 0.014)
    wave = bump(0, width * random.uniform(0.7, 1.3), width * random.uniform(0.7, 1.3))
    wave -= random.random() ** 2 * bump(random.uniform(1.8, 3) * width, width)
    wave -= 0.3 * random.random() ** 2 * bump(-2.2 * width, 0.8 * width)
    if random.random() < 0.3:  # notched
        wave += random.uniform(0.3, 1) * bump(min(0.07, random.uniform(2, 5) * width), width)
    if broad and random.random() < 0.3:  # paced
        wave += random.uniform(-1.5, 1.5) * bump(-min(0.07, 2.5 * width), 0.004)
    scale = min(interval, 1.3) ** 0.5
    t_height = -random.uniform(0.2, 0.8) if broad else random.choice([1, 1, -1]) * between(random, 0.1, 1.6)
    t_width = max(random.uniform(0.028, 0.065) * scale, 1.7 * width)
    return wave + t_height * bump(random.uniform(0.22, 0.36) * scale + width, t_width * random.uniform(1, 1.5), t_width)


def rhythm(random: Random, interval: float, seconds: int) -> Iterator[tuple[float, int | None]]:
    """Yields the time of each beat and its kind: 0 is the usual one, 1 to 3 are ectopic, and None is blocked."""
    unevenness = between(random, 0.15, 0.3) if random.random() < 0.25 else between(random, 0.005, 0.06)
    period = random.choice([0, 0, 0, 2, 3, 4])  # 2 is bigeminy
    strays, blocks = random.choice([0, 0.03, 0.2]), random.choice([0, 0, 0.05, 0.2])
    coupling = random.uniform(0.4, 0.8)
    runs = random.choice([0.03, 0.4])
    time, number = random.uniform(0, interval), 0
    while time < seconds:
        yield time, None if random.random() < blocks else 0
        step = max(0.26, interval * np.exp(unevenness * random.normal()))
        number += 1
        if interval > 0.42 and (period and number % (period - 1) == 0 or random.random() < strays):
            early = 0.0
            for _ in range(random.integers(2, 7) if random.random() < runs else 1):
                early += max(0.3, coupling * min(interval, 1)) * random.uniform(0.87, 1.15)
                yield time + early, random.choice([1, 1, 1, 2, 3])
            step = early + step * random.uniform(0.8, 1.4)
        time += step


def flutter(random: Random, size: int) -> Array:
    """Ventricular flutter and fibrillation swing without a pause, and have no beats."""
    def wandering(samples: int) -> Array:
        return np.interp(np.arange(size) / samples, np.arange(size), random.normal(size=size))

    hz = random.uniform(3, 6) * np.exp(random.uniform(0.03, 0.2) * wandering(50))
    phase = 2 * np.pi * np.cumsum(hz) / RATE
    swing = sum(random.uniform(0, 0.9 / k ** 2) * np.sin(k * phase + random.uniform(0, 7)) for k in (2, 3, 4))
    return (np.sin(phase) + swing) * np.exp(0.3 * wandering(150)) + random.uniform(0, 0.1) * wandering(6)


def invented_ecg(random: Random, seconds: int) -> tuple[Array, Array]:
    interval = 60 / between(random, 30, 215)
    shapes = [beat_shape(random, interval, interval > 0.4 and random.random() < 0.3)]
    shapes += [random.choice([1, -1]) * between(random, 0.5, 2.5) * beat_shape(random, 0.7 * interval, broad)
               for broad in (True, True, False)]
    p_wave = random.uniform(0.03, 0.42) * bump(-random.uniform(0.13, 0.27) * min(interval, 1) ** 0.5,
                                               random.uniform(0.016, 0.03))
    ecg, beats, breath = np.zeros(seconds * RATE), [], random.uniform(0, 0.25)
    for time, kind in rhythm(random, interval, seconds):
        wave = (0 if kind else p_wave) + (0 if kind is None else shapes[kind] * (1 + breath * np.sin(1.5 * time)))
        samples = np.arange(max(0, int(time * RATE) - 80), min(len(ecg), int(time * RATE) + 140))
        ecg[samples] += np.interp(samples / RATE - time, LAGS, wave)
        if kind is not None and time < seconds:
            beats.append(time * RATE)
    return ecg, np.array(beats)
