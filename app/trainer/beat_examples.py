"""Minutes of ECG with known beats, and the examples that the detector meets in them."""
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import probe

from arrays import Array, Random
from beat_alterations import altered, artefact_of
from corpus import Recording
from invented_hearts import invented_ecg
from signals import RATE, between, chance, filtered


@dataclass
class Minute:
    ecg: Array
    beats: Array
    folds: set[str]  # of all the recordings that went into it


Seed = tuple[int, int, int]
Artefacts = list[tuple[Array, Recording]]


def steady_stretches(recording: Recording, beats: Array) -> Iterator[Recording]:
    """Where no beats are annotated, found ones stand in as long as they keep a rhythm that mistakes would break."""
    intervals = np.diff(beats)
    breaks = np.flatnonzero((np.abs(np.diff(np.log(intervals))) > 0.14) | (intervals[1:] > 2 * RATE))
    for first, last in zip(np.r_[0, breaks + 3], np.r_[breaks - 1, len(beats) - 2]):
        if last - first > 15 and beats[last] - beats[first] > 15 * RATE:
            start, end = int(beats[first] + intervals[first] / 2), int(beats[last] + intervals[last] / 2)
            yield replace(recording, leads=[recording.leads[0][start:end]], beats=beats[first + 1:last + 1] - start)


def altered_minute(random: Random, minute: Minute, artefacts: Artefacts) -> Minute:
    artefact, folds = None, minute.folds
    if artefacts and chance(random, 0.3):
        artefact, source = artefacts[random.integers(len(artefacts))]
        folds = folds | set(source.folds.values())
    return Minute(*altered(random, minute.ecg, minute.beats, artefact), folds)


def invented_minute(seed: Seed, artefacts: Artefacts) -> Callable[[], Minute]:
    random = np.random.default_rng(seed)
    return lambda: altered_minute(random, Minute(*invented_ecg(random, 35), set()), artefacts)


def varied_minute(seed: Seed, recording: Recording, artefacts: Artefacts) -> Callable[[], Minute]:
    """Seen from another angle, and played faster or slower."""
    def make() -> Minute:
        random = np.random.default_rng(seed)
        start = random.integers(max(1, len(recording.leads[0]) - 60 * RATE))
        leads = [lead[start:start + 60 * RATE] for lead in recording.leads]
        ecg = leads[0] if chance(random, 0.4) else np.sum([random.normal() * lead for lead in leads], axis=0)
        beats = recording.beats[(recording.beats >= start) & (recording.beats < start + len(ecg))] - start
        speed = between(random, 0.75, 1.4)
        minute = Minute(probe.resample(ecg - np.median(ecg), RATE * speed), beats / speed,
                        set(recording.folds.values()))
        return altered_minute(random, minute, artefacts) if len(beats) > 10 else invented_minute(seed, artefacts)()

    return make


def plain_minutes(recording: Recording) -> list[Callable[[], Minute]]:
    return [partial(Minute, lead, recording.beats, set(recording.folds.values())) for lead in recording.leads]


def real_minutes(annotated: list[Recording], steady: list[Recording], count: int,
                 seed: int) -> list[Callable[[], Minute]]:
    """Each is made when it is called for."""
    random = np.random.default_rng(seed)
    artefacts = [(artefact_of(each.leads[0], each.beats), each) for each in steady]
    artefacts = [each for each in artefacts if filtered(each[0], 4, "high").std() > 0.05]
    minutes = [minute for each in annotated for minute in plain_minutes(each)]
    for device in sorted({each.device for each in steady}):
        stretches = [each for each in steady if each.device == device]
        minutes += [minute for i in random.permutation(len(stretches))[:80]
                    for minute in plain_minutes(replace(stretches[i], leads=[stretches[i].leads[0][:60 * RATE]]))]
    for recordings, share in ((annotated, 0.39), (steady, 0.17)):
        shares = np.sqrt([len(each.leads[0]) for each in recordings])
        if not recordings:
            continue
        for index in random.choice(len(recordings), int(share * count), p=shares / shares.sum()):
            minutes.append(varied_minute((seed, 1, len(minutes)), recordings[index], artefacts))
    return minutes + [invented_minute((seed, 2, number), artefacts) for number in range(int(0.44 * count))]


def truth_of(rows: Array, beats: Array) -> Array:
    """1 for the highest peak of each beat, 0 for peaks of no beat, and NaN for the lesser peaks of a beat."""
    samples, heights = rows[:, 0], rows[:, 2]
    nearest = np.searchsorted((beats[1:] + beats[:-1]) / 2, samples)
    distance = np.abs(samples - beats[nearest]) / RATE
    truth = np.where(distance < 0.1, np.nan, 0)
    near = np.flatnonzero(distance < 0.13)
    near = near[np.lexsort((np.maximum(distance[near], 0.05) * 20 - heights[near], nearest[near]))]
    best = near[np.unique(nearest[near], return_index=True)[1]]
    best_sample = np.full(len(beats), np.nan)
    best_sample[nearest[best]] = samples[best]
    truth[best] = 1
    truth[samples == best_sample[nearest]] = 1  # the first peaks are judged twice
    return truth


def examples_of(random: Random, minute: Minute, models: object) -> tuple[Array, Array, Array]:
    """Features, truth and importance. Most peaks are easy, so few of those are kept, and each stands for many."""
    rows = probe.search_beats(minute.ecg, models)[1]
    truth = truth_of(rows, minute.beats)
    share = np.clip(4 * np.exp(-0.7 * np.clip(rows[:, 1] * (2 * truth - 1), 0, 20)), 0.07, 1)
    kept = random.random(len(rows)) < share
    return rows[kept, 2:], truth[kept].astype(np.float32), (1 / share[kept]).astype(np.float32)
