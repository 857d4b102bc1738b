"""Minutes of ECG with known beats, and the examples that the detector meets in them."""
from dataclasses import dataclass

import numpy as np

from alterations import altered, artefact_of, filtered
from arrays import Array, Random
from invented import between, invented_ecg
from probe import RATE, Probe
from recordings import Recording


@dataclass
class Lesson:
    person: str
    ecg: Array
    beats: Array


def varied_minute(random: Random, recording: Recording, probe: Probe) -> tuple[Array, Array]:
    """Seen from another angle, and played faster or slower."""
    start = random.integers(max(1, len(recording.leads[0]) - 60 * RATE))
    leads = [lead[start:start + 60 * RATE] for lead in recording.leads]
    ecg = leads[0] if random.random() < 0.4 else np.sum([random.normal() * lead for lead in leads], axis=0)
    beats = recording.beats[(recording.beats >= start) & (recording.beats < start + len(ecg))] - start
    speed = between(random, 0.75, 1.4)
    return probe.resample(ecg, RATE * speed), beats / speed


def make_lessons(random: Random, annotated: list[Recording], steady: list[Recording], probe: Probe) -> list[Lesson]:
    artefacts = [artefact_of(each.leads[0], each.beats) for each in steady]
    artefacts = [each for each in artefacts if filtered(each, 4, "high").std() > 0.05]
    lessons = [Lesson(each.person, lead, each.beats) for each in annotated for lead in each.leads]
    for device in sorted({each.device for each in steady}):
        stretches = [each for each in steady if each.device == device]
        lessons += [Lesson(each.person, each.leads[0][:60 * RATE], each.beats)
                    for each in (stretches[i] for i in random.permutation(len(stretches))[:80])]
    for recordings, minutes in ((annotated, 2800), (steady, 1200)):
        shares = np.sqrt([len(each.leads[0]) for each in recordings])
        for index in random.choice(len(recordings), minutes, p=shares / shares.sum()):
            ecg, beats = varied_minute(random, recordings[index], probe)
            if len(beats) > 10:
                lessons.append(Lesson(recordings[index].person, *altered(random, ecg, beats, artefacts)))
    return lessons + [Lesson("", *altered(random, *invented_ecg(random, 35), artefacts)) for _ in range(3200)]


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


def examples_of(random: Random, lesson: Lesson, probe: Probe, weights: Array) -> tuple[Array, Array, Array]:
    """Features, truth and importance. Most peaks are easy, so few of those are kept, and each stands for many."""
    rows = probe.search(lesson.ecg, weights)[1]
    truth = truth_of(rows, lesson.beats)
    chance = np.clip(4 * np.exp(-0.7 * np.clip(rows[:, 1] * (2 * truth - 1), 0, 20)), 0.07, 1)
    kept = random.random(len(rows)) < chance
    return rows[kept, 2:], truth[kept].astype(np.float32), (1 / chance[kept]).astype(np.float32)
