"""Modelled artefacts of random form, since the recordings show only a few of the forms that electrodes give."""
import numpy as np
from scipy import signal

from arrays import Array, Random
from corpus import gait_labels
from signals import RATE, TURN, between, chance, drift, each_sample, filtered, gait_size
from stretches import FASTEST_CADENCE, SLOWEST_CADENCE, Clip


def cycles(random: Random, phases: Array, decay: float, odd: float, change: float, first: float = 1) -> Array:
    """A wave for each whole phase, whose harmonics change from half a cycle to the next."""
    harmonics, places = np.arange(1, 13), 256
    sizes = (np.maximum(harmonics, 1.5) ** -decay * np.exp(0.6 * random.normal(size=12))
             * np.where(harmonics % 2, odd, 1))
    sizes[0] *= first
    halves = 2 * (phases - np.floor(phases[0]))
    shape = (int(halves[-1]) + 2, 12)
    varied = (sizes * np.exp(1j * TURN * random.random(12)) * np.exp(0.6 * change * random.normal(size=(shape[0], 1)))
              * (1 + change * (random.normal(size=shape) + 1j * random.normal(size=shape))))
    waves = np.fft.irfft(np.c_[np.zeros(shape[0]), varied], places) * places / 2
    half, place = halves.astype(int), (phases % 1 * places).astype(int)
    return waves[half, place] + (halves - half) * (waves[half + 1, place] - waves[half, place])


def with_unsteadiness(random: Random, wave: Array, most: float) -> Array:
    noise = filtered(drift(random, len(wave), between(random, 5, 100)), [0.3, between(random, 3, 30)], "band")
    return wave + noise * between(random, 0.1, most) * gait_size(wave) / gait_size(noise)


def impacts(random: Random, strides: Array) -> Array:
    """The ringing after each heel strike, the muscles' noise in each step, and an electrode that lifts."""
    steps = np.flatnonzero(np.diff(np.floor(2 * strides)))
    feet = np.where(np.arange(len(steps)) % 2, random.uniform(0.4, 1), 1)
    total, pulses = np.zeros(len(strides)), np.zeros(len(strides))
    if chance(random, 0.6):
        pulses[steps] = between(random, 0.3, 5) * feet * np.exp(0.25 * random.normal(size=len(steps)))
        pole = np.exp((1j * TURN * between(random, 3, 16) - 1 / between(random, 0.025, 0.15)) / RATE)
        total += signal.lfilter([1], [1, -pole], pulses).imag
    if chance(random, 0.5):
        tension = 1 + 0.7 * np.sin(2 * TURN * strides + random.uniform(0, TURN))
        total += between(random, 0.1, 1.5) * tension * random.normal(size=len(strides))
    if chance(random, 0.2):
        signs = np.where(random.random(len(steps)) < random.uniform(0.5, 1), 1, -1)
        pulses[steps] = (signs * (random.random(len(steps)) < random.uniform(0.25, 1)) * between(random, 3, 40)
                         * np.exp(random.uniform(0.3, 1) * random.normal(size=len(steps))))
        total += signal.oaconvolve(pulses, signal.windows.gaussian(85, between(random, 2, 12)))[:len(total)]
    return total


def modelled_gait(random: Random, cadence: float, seconds: int) -> Clip:
    has_metronome = chance(random, 0.07)
    wander = 0 if has_metronome else between(random, 0.003, 0.022)
    pace = cadence * (1 + wander * drift(random, seconds, between(random, 4, 30)))
    if chance(random, 0.25):
        since = np.arange(seconds) - random.uniform(0, seconds)
        pace *= between(random, 0.8, 1.25) ** np.clip(since / between(random, 2, 12), 0, 1)
    pace = np.clip(pace, SLOWEST_CADENCE, FASTEST_CADENCE)
    jitter = between(random, 0.006, 0.025) * random.normal(size=2 * seconds + 1)
    jitter = np.diff(jitter, prepend=0) if has_metronome else jitter
    strides = np.cumsum(each_sample(pace) * (1 + np.repeat(jitter[1:], RATE // 2))) / 120 / RATE + random.random()
    # A slow walk's feet are seldom alike, and its stride is what tells it from a run.
    wave = cycles(random, strides, random.uniform(0.4, 2), between(random, 0.1, 1.6), between(random, 0.08, 0.6),
                  between(random, 1.5, 6) if chance(random, 0.2) else 1)
    return Clip(with_unsteadiness(random, wave + gait_size(wave) * impacts(random, strides), 1.5),
                gait_labels(pace, 0.014))


def pedalling(random: Random, seconds: int) -> Array:
    """Smooth, as nothing strikes the ground."""
    hz = random.uniform(50, 105) / 60 * np.exp(between(random, 0.005, 0.06) * drift(random, seconds, 10))
    phases = np.cumsum(each_sample(hz)) / RATE
    wave = filtered(cycles(random, phases, random.uniform(2.2, 3.5), between(random, 0.7, 3), 0.2), 2.5 * hz[0], "low")
    return with_unsteadiness(random, wave, 2.5)


def swaying(random: Random, seconds: int) -> Array:
    """Movements that come again and again, but too slowly or too unevenly for a gait."""
    hz, unsteadiness = ((between(random, 0.2, 0.46), between(random, 0.04, 0.25)) if chance(random, 0.6)
                        else (between(random, 0.4, 1), between(random, 0.15, 0.35)))
    phases = np.cumsum(hz * np.exp(unsteadiness * drift(random, seconds * RATE, RATE / hz))) / RATE
    wave = cycles(random, phases, random.uniform(1, 2.5), 1, between(random, 0.15, 0.6))
    wave += (between(random, 0.05, 3) * gait_size(wave) * (1 + 0.8 * np.sin(TURN * phases))
             * random.normal(size=len(wave)))
    return with_unsteadiness(random, wave, 1)


def tremor(random: Random, seconds: int) -> Array:
    """Or a machine."""
    hz, unsteadiness = ((between(random, 0.7, 14), random.uniform(0, 0.001)) if chance(random, 0.75)
                        else (random.uniform(3.6, 9), between(random, 0.01, 0.1)))
    angle, decay = (TURN * np.cumsum(hz * (1 + unsteadiness * drift(random, seconds * RATE, RATE))) / RATE,
                    random.uniform(0.5, 3))
    return np.sum([harmonic ** -decay * np.exp(0.6 * random.normal())
                   * np.sin(harmonic * angle + random.uniform(0, TURN))
                   for harmonic in range(1, min(13, int(20 / hz) + 1)) if harmonic == 1 or chance(random, 0.6)], axis=0)


def shuffled(random: Random, artefact: Array, seconds: int) -> Array:
    """An artefact in scraps: as large as a gait's, and without its rhythm."""
    total, first, pauses = np.zeros(seconds * RATE + 200), 0, random.uniform(0, 0.7)
    while first < seconds * RATE:
        length = int(random.integers(40, 160))
        start, ramp = random.integers(len(artefact) - length), np.minimum(np.arange(length), np.arange(length)[::-1])
        gain = 0.1 if chance(random, pauses) else random.normal()
        total[first:first + length] += gain * np.minimum(1, ramp / 20) * artefact[start:start + length]
        first += length - 20
    return total[:seconds * RATE]


def lost_contact(random: Random, size: int) -> Array:
    """Hum, noise, a flat line or an amplifier at its limits, with no heart in it."""
    kind = random.choice(["hum", "noise", "flat", "limits"], p=[0.4, 0.35, 0.1, 0.15])
    noise = drift(random, size, between(random, 0.3, 200))
    if kind == "hum":
        hz = random.choice([50, 60]) + random.normal(0, 0.03)
        hum = (np.sin(TURN * hz / RATE * np.arange(size))
               * np.exp(between(random, 0.001, 0.3) * drift(random, size, 400)))
        return between(random, 0.1, 10) * (hum + between(random, 0.0005, 0.3) * noise)
    if kind == "noise":
        bursts = np.exp(random.choice([0, 1, 1.6]) * drift(random, size, between(random, 10, 150)))
        return between(random, 0.005, 5) * (np.abs(noise) if chance(random, 0.3) else noise) * bursts
    if kind == "limits":
        return between(random, 1, 8) * np.clip(8 * drift(random, size, between(random, 30, 400)), -1, 1)
    return random.choice([0, 0.002]) * noise
