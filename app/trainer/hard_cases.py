"""Conditions that no corpus has, made from the recordings of one person each, so that they can be left out."""
from collections.abc import Iterator

import numpy as np

from corpus import FASTEST, MAY_REST, SLOWEST, Recording, Trial, cadences_of
from hearts import retimed, shaken
from prominence import OF_FADED_RUNS, faded
from radio import usual_radio
from signals import RATE, gait_size
from stretches import Clip, Stretch, joined, stretches_of

TURN_SECONDS = 10


def made_from(source: Recording, corpus: str, clip: Clip, trials: list[Trial]) -> Recording:
    return Recording(corpus, source.name, [clip.ecg], trials, labels=clip.labels, folds=source.folds)


def is_counted(stretch: Stretch) -> bool:
    labels = stretch.of(stretch.recording.labels)
    return bool(np.median(labels[:, FASTEST] / labels[:, SLOWEST]) < 1.1)


def faded_runs(recordings: list[Recording]) -> Iterator[Recording]:
    """After a minute the artefact falls to a tenth or a twenty-fifth, and ends as faint as real lost runs were. In
    turn, a run keeps its own heart or gets a resting one of its fold that is sped up to within 3 % of the cadence.
    One whose own heart is drowned always gets another. Every second pair has a Polar H10's pulses too. The first minute
    is not scored."""
    found = [each for recording in recordings for each in stretches_of(recording, 55)]
    runs = [each for kind, each in found if kind == "gait" and each.seconds >= 240 and is_counted(each)
            and cadences_of(each.of(each.recording.labels)).mean() > 135]
    for number, run in enumerate(runs):
        random, source = np.random.default_rng(number), run.recording
        run.seconds = min(run.seconds, 600)
        artefact = run.artefact()
        gains = (0.04 if number % 3 == 2 else 0.1) ** np.clip((np.arange(run.seconds) - 60) / 45, 0, 1)
        heart = run.clip().ecg - artefact.ecg
        hosts = [each for kind, each in found if kind == "still" and not each.has_radio and each.likeness > 0.95
                 and each.recording.folds == source.folds and each.recording.device != "holter"]
        if run.is_drowned and not hosts:
            continue
        if hosts and (number % 2 or run.is_drowned):
            host = hosts[random.integers(len(hosts))].piece(random, 90)
            beats = host.recording.parts.beats - host.first * RATE
            heart = retimed(random, host.clip().ecg, beats[(beats > RATE) & (beats < host.seconds * RATE - 20)],
                            np.full(run.seconds, np.median(cadences_of(artefact.labels)) * random.uniform(0.97, 1.03)))
            heart = shaken(random, heart, artefact.ecg / gait_size(artefact.ecg))
        clip = faded(random, heart, artefact, gains, OF_FADED_RUNS)
        if number % 4 > 1:
            clip.ecg = clip.ecg + usual_radio(random, len(clip.ecg))
        yield made_from(source, "faded runs", clip, [
            Trial(trial.start - run.first, trial.end - run.first, trial.kind, trial.steps) for trial in source.trials
            if run.first + 59 <= trial.start and trial.end <= run.first + run.seconds])


def spliced_turns(recordings: list[Recording]) -> Iterator[Recording]:
    """Gait and rest of one recording, in turns of 10 s; scored by the minute, and for at most eight of one person."""
    left = {recording.person: 8 for recording in recordings}
    for recording in recordings:
        turns: dict[str, list[Clip]] = {"still": [], "gait": []}
        for kind, stretch in stretches_of(recording, TURN_SECONDS + 4):
            if kind == "still" or kind == "gait" and is_counted(stretch):
                whole = Clip(recording.ecg, recording.labels)
                turns[kind] += [whole.part(stretch.first + first, TURN_SECONDS)
                                for first in range(2, stretch.seconds - TURN_SECONDS - 1, TURN_SECONDS)]
        if minutes := min(4, left[recording.person], *(len(each) // 3 for each in turns.values())):
            left[recording.person] -= minutes
            clip = joined([turn for pair in zip(turns["still"], turns["gait"][:3 * minutes]) for turn in pair]
                          + turns["still"][:1])
            steps = np.where(clip.labels[:, MAY_REST] == 0, cadences_of(clip.labels) / 60, 0)
            yield made_from(recording, "spliced turns", clip, [
                Trial(first, first + 60, "walk", round(steps[first:first + 60].sum()))
                for first in range(5, 60 * minutes, 60)])
