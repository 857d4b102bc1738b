"""Makes a stretch of ECG look like one from another person, device or day."""
import numpy as np
from scipy import signal

from arrays import Array, Random
from invented_hearts import flutter
from signals import RATE, between, coloured_noise, filtered


def qrs_height(ecg: Array, beats: Array) -> float:
    around = np.clip(beats.astype(int)[:, None] + np.arange(-12, 13), 0, len(ecg) - 1)
    return np.median(np.ptp(ecg[around], axis=1))


def artefact_of(ecg: Array, beats: Array) -> Array:
    """What is left without the heart, in heights of a QRS complex."""
    rest, lags = filtered(ecg, 0.7, "high"), np.arange(-30, int(0.9 * np.diff(beats).min()) - 30)
    around = np.clip(np.rint(beats).astype(int)[:, None] + lags, 0, len(ecg) - 1)
    rest[around] -= np.median(rest[around], axis=0)
    # What remains of a QRS complex would be taught as noise, so the stretch after it takes its place.
    fade = np.clip((16 - np.abs(lags[14:47])) / 6, 0, 1)
    qrs = around[:, 14:47]
    rest[qrs] += fade * (rest[np.minimum(qrs + 30, len(ecg) - 1)] - rest[qrs])
    return rest / qrs_height(ecg, beats)


def bursts(random: Random, size: int) -> Array:
    strength = np.zeros(size)
    for _ in range(random.integers(1, 7)):
        start = random.integers(size)
        part = strength[start:start + int(RATE * between(random, 0.3, 10))]
        part += signal.windows.tukey(len(part), 0.4) * random.uniform(0.4, 1)
    return strength


def jolts(random: Random, size: int) -> Array:
    """An electrode's steps and spikes, or the even pulses of a radio or of feet."""
    pulses = np.zeros(size)
    if random.random() < 0.6:
        places = random.integers(size, size=random.integers(2, 25))
        pulses[places] = random.normal(size=len(places))
    else:
        places = np.arange(0, size, RATE / random.uniform(1.3, 3.2)).astype(int)
        pulses[places] = 0.3 * random.normal(1, 0.2, len(places))
    fading = signal.lfilter([1], [1, -np.exp(-1 / between(random, 1, 80))], pulses)
    wave = filtered(fading, between(random, 5, 60), "low")
    return wave / max(np.abs(wave).max(), 1e-9)


def noise_for(random: Random, size: int, real: Array | None) -> Array:
    noise = between(random, 0.001, 0.03) * coloured_noise(random, size)
    if real is not None:
        piece = np.resize(np.roll(real, random.integers(len(real))), size) * random.choice([1, -1])
        noise += piece * between(random, 0.06, 0.3) / filtered(piece, 4, "high").std() * random.uniform(0.4, 1)
    if random.random() < 0.15:
        noise += between(random, 0.03, 0.15) * coloured_noise(random, size)
    for _ in range(random.choice([0, 0, 1, 2])):
        noise += between(random, 0.05, 0.45) * bursts(random, size) * coloured_noise(random, size)
    if random.random() < 0.25:
        noise += between(random, 0.3, 2) * jolts(random, size)
    if random.random() < 0.05:
        noise += random.random() * np.sin(2 * np.pi * random.choice([50, 60]) / RATE * np.arange(size))
    return noise


def interrupted(random: Random, ecg: Array, beats: Array) -> tuple[Array, Array]:
    """Puts a stretch without beats in: flutter, a loose electrode's noise, or a pause."""
    size, kind = int(RATE * between(random, 2, 25)), random.choice(["flutter", "noise", "pause"], p=[0.35, 0.45, 0.2])
    cut = random.integers(len(beats) - 1)
    start = 0 if kind == "noise" and random.random() < 0.5 else int(0.35 * beats[cut] + 0.65 * beats[cut + 1])
    if kind == "flutter":
        stretch = between(random, 0.15, 0.8) * flutter(random, size)
    elif kind == "noise":
        stretch = between(random, 0.3, 20) * random.choice([coloured_noise(random, size), random.normal(size=size)])
    else:
        stretch = np.zeros(size // 4)
    stretch = ecg[start] + stretch * signal.windows.tukey(len(stretch), 30 / len(stretch))
    return np.r_[ecg[:start], stretch, ecg[start:]], np.where(beats < start, beats, beats + len(stretch))


def altered(random: Random, ecg: Array, beats: Array, artefact: Array | None) -> tuple[Array, Array]:
    ecg = (ecg - np.median(ecg)) / qrs_height(ecg, beats)
    if random.random() < 0.3:
        ecg, beats = interrupted(random, ecg, beats)
    if random.random() < 0.15:  # the contact changes
        gain = np.where(np.arange(len(ecg)) < random.integers(len(ecg)), 0, random.uniform(-2.4, 2.4))
        gain = np.exp(filtered(gain, between(random, 0.2, 3), "low", 1))
    else:
        gain = np.ones(len(ecg))
    ecg = gain * (ecg + noise_for(random, len(ecg), artefact))
    if random.random() < 0.3:
        ecg = filtered(ecg, between(random, 0.5, 6), "high", 1)
    if random.random() < 0.25:
        ecg, beats = filtered(ecg, between(random, 18, 45), "low"), beats + 1
    if random.random() < 0.08:
        ecg = np.clip(ecg, *np.quantile(ecg, [random.uniform(0, 0.04), 1 - random.uniform(0, 0.04)]))
    return ecg.astype(np.float32), beats
