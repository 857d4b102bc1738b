"""Counts each recording with the product's own tracker, and a model that saw nothing of its fold."""
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import probe
import torch

from arrays import Array
from corpus import FASTEST, MAY_REST, PLAUSIBLE, SLOWEST, Recording, Trial
from figures import Values
from fitting import in_parallel
from hard_cases import faded_runs, spliced_turns

LOWER_IS_BETTER = ("false", "flagged", "width")
UNCALIBRATED = {"calibration": np.array([[1.0, 0], [1, 0]]), "cadence_margin": np.zeros(1)}
COVERED = 0.92  # a little over nine in ten, as new people differ more than those that it was fitted to


@dataclass
class Count:
    recording: Recording
    steps: Array
    counts: list[tuple[int, int, int, bool]]  # of each trial: its steps, their interval, and whether they are doubtful
    confidence: Array  # these three for each second
    cadence: Array
    is_known: Array


def cases_of(recordings: list[Recording]) -> list[Recording]:
    return [*recordings, *faded_runs(recordings), *spliced_turns(recordings)]


def count_all(cases: list[Recording], models_for: Callable[[Recording], object], is_live: bool = False) -> list[Count]:
    def count(case: Recording) -> dict[str, Any]:
        return probe.track(case.ecg, models_for(case), is_live, [(trial.start, trial.end) for trial in case.trials])

    return [Count(case, **found) for case, found in zip(cases, in_parallel(count, cases))]


def logistic_fit(odds: Array, is_right: Array) -> list[float]:
    weights = torch.tensor([0.5, 0.0], requires_grad=True)
    optimiser = torch.optim.LBFGS([weights], max_iter=100, line_search_fn="strong_wolfe")

    def loss() -> float:
        optimiser.zero_grad()
        fitted = weights[0] * torch.tensor(odds).float() + weights[1]
        error = torch.nn.functional.binary_cross_entropy_with_logits(fitted, torch.tensor(is_right).float(),
                                                                     reduction="sum")
        (error := error + weights.square().sum()).backward()
        return error.item()

    optimiser.step(loss)
    return weights.tolist()


def calibration_of(counts: list[Count]) -> dict[str, Array]:
    """From counts by uncalibrated models, on real recordings."""
    rows, errors = [], []
    for count in counts:
        seconds = min(len(count.cadence), len(count.recording.labels))
        labels, cadence = count.recording.labels[:seconds], count.cadence[:seconds]
        is_right = np.where(cadence > 0, (cadence > labels[:, SLOWEST] / 1.05) & (cadence < 1.05 * labels[:, FASTEST]),
                            labels[:, MAY_REST] == 1)
        is_judged = count.is_known[:seconds] & ((labels[:, MAY_REST] == 0) | (labels[:, FASTEST] == 0))
        rows.append(np.c_[cadence > 0, count.confidence[:seconds], is_right][is_judged])
        errors += [max(abs(found[0] - trial.steps) - 1, 0) / max(found[0], 1)
                   for trial, found in zip(count.recording.trials, count.counts)
                   if trial.steps and trial.kind != "whole" and not found[3]]
    is_gait, probability, is_right = np.concatenate(rows).T
    odds = np.log(probability / (1 - probability))
    return {"calibration": np.array([logistic_fit(odds[is_gait == kind], is_right[is_gait == kind])
                                     for kind in (0, 1)]),
            "cadence_margin": np.array([np.quantile(errors or [0], COVERED)])}


def accuracy(counted: float, true: float) -> float:
    return 100 * (1 - abs(counted - true) / true)


def figures_of_trial(count: Count, trial: Trial, found: tuple[int, int, int, bool]) -> Iterator[tuple[str, float]]:
    (steps, fewest, most, is_doubtful), minutes = found, (trial.end - trial.start) / 60
    if trial.steps is None:
        yield "plausible cadence %", 100 * (PLAUSIBLE[trial.kind][0] <= steps / minutes <= PLAUSIBLE[trial.kind][1])
        return
    if trial.kind == "whole":
        true, counted = (np.histogram(times, np.arange(0, trial.end + 10, 10))[0]
                         for times in (count.recording.steps, count.steps))
        yield "whole, accuracy", accuracy(steps, trial.steps)
        yield "whole, by 10 s", 100 * (1 - np.abs(true - counted).sum() / true.sum())
        return
    if trial.steps:
        yield "accuracy", accuracy(steps, trial.steps)
        yield "within 3 %", 100 * (accuracy(steps, trial.steps) >= 97)
        yield "gait within its interval %", 100 * (fewest <= trial.steps <= most)
        yield "that interval's width %", 100 * (most - fewest) / trial.steps
    else:
        yield f"false steps a minute, {trial.kind}", steps / minutes
    if trial.kind != "holter":
        is_wrong = accuracy(steps, trial.steps) < 90 if trial.steps else steps > 5 * minutes
        within = slice(int(np.ceil(trial.start)), int(np.ceil(trial.end)))
        is_unsure = np.count_nonzero(count.is_known[within] & (count.confidence[within] >= 0.7)) < 0.8 * 60 * minutes
        for name, is_flagged in (("by seconds", is_unsure), ("by interval", is_doubtful)):
            yield f"wrong and unflagged {name} %", 100 * (is_wrong and not is_flagged)
            yield f"right and flagged {name} %", 100 * (is_flagged and not is_wrong)


def figures_of(counts: list[Count]) -> dict[str, Values]:
    """For each corpus."""
    corpora: dict[str, Values] = {}
    for count in counts:
        values = corpora.setdefault(count.recording.corpus, {})
        for trial, found in zip(count.recording.trials, count.counts):
            for figure, value in figures_of_trial(count, trial, found):
                values.setdefault(figure, {}).setdefault(count.recording.person, []).append(float(value))
    return {corpus: dict(sorted(values.items())) for corpus, values in corpora.items()}


def failures_of(counts: list[Count]) -> Iterator[str]:
    yield "corpus,recording,from_s,to_s,kind,true_steps,steps,fewest,most"
    for count in counts:
        for trial, (steps, fewest, most, _) in zip(count.recording.trials, count.counts):
            if trial.steps is not None and abs(steps - trial.steps) > max(0.03 * trial.steps, 2):
                yield (f"{count.recording.corpus},{count.recording.name},{trial.start:g},{trial.end:g},{trial.kind},"
                       f"{trial.steps:g},{steps},{fewest},{most}")
