#!/usr/bin/python3
"""Learns the beat detector's weights anew, and prints its figures for people left out.

The present weights pick the examples, and find the beats of the recordings that have no annotations. A feature added
at the end of the list starts with weights of zero.
"""
import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np

from arrays import Array
from fitting import fit
from lessons import examples_of, make_lessons
from probe import RATE, Probe
from recordings import Recording, read_corpus, steady_stretches

MODEL = Path(__file__).resolve().parents[2] / "resources" / "beat_model.inc"
HEADER = """\
// The beat detector's weights, as app/train_beats/train.py writes them.
// docs/figures.md credits the recordings that they were learned from.
"""
FOLDS = 3
STEPS = 30000


def read_weights(layers: list[int]) -> Array:
    lines = [line for line in MODEL.read_text().splitlines() if not line.startswith("//")]
    weights = np.array("".join(lines).split("F,")[:-1], np.float32)
    sizes = [(inputs + 1) * outputs for inputs, outputs in zip(layers, [*layers[1:], 1])]
    return np.insert(weights, len(weights) - sum(sizes[1:]), np.zeros(sum(sizes) - len(weights)))


def write_weights(weights: Array) -> None:
    rows = (" ".join(f"{value:.4f}F," for value in weights[i:i + 32]) for i in range(0, len(weights), 32))
    MODEL.write_text(HEADER + "\n".join(rows) + "\n")


def mistakes_in(found: Array, true: Array) -> tuple[int, int]:
    """Beats missed and beats invented, within 150 ms."""
    nearest = np.searchsorted((found[1:] + found[:-1]) / 2, true)
    matched = len(np.unique(nearest[np.abs(found[nearest] - true) <= 0.15 * RATE]))
    return len(true) - matched, len(found) - matched


def report(title: str, recordings: list[Recording], find_beats: Callable[[Recording], Array]) -> None:
    results = {each.name: (*mistakes_in(find_beats(each), each.beats), len(each.beats)) for each in recordings}
    missed, invented, true = np.sum(list(results.values()), axis=0)
    worst = max(results, key=lambda name: sum(results[name][:2]))
    print(f"{title}: F1 {200 * (true - missed) / (2 * true - missed + invented):.2f};",
          "worst {}, with {} missed and {} invented of {}".format(worst, *results[worst]), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("probe", type=Path, help="the library built from probe.cpp")
    parser.add_argument("corpora", type=Path, nargs="+")
    args = parser.parse_args()
    probe, random = Probe(args.probe.resolve()), np.random.default_rng(1)
    present = read_weights(probe.layers)

    corpora = {folder.name: list(read_corpus(folder, probe)) for folder in args.corpora}
    recordings = [each for members in corpora.values() for each in members]
    annotated = [each for each in recordings if len(each.beats)]
    steady = [stretch for each in recordings if not len(each.beats)
              for stretch in steady_stretches(each, probe.search(each.leads[0], present)[0])]
    fold_of = {person: i % FOLDS for i, person in enumerate(sorted({each.person for each in recordings}))}

    lessons = make_lessons(random, annotated, steady, probe)
    examples = [examples_of(random, lesson, probe, present) for lesson in lessons]
    folds = np.repeat([fold_of.get(lesson.person, -1) for lesson in lessons], [len(each[0]) for each in examples])
    columns = [np.concatenate(column) for column in zip(*examples)]
    *without, final = (fit(random, probe.layers, [column[folds != fold] for column in columns], STEPS)
                       for fold in range(FOLDS + 1))
    write_weights(final)

    for corpus, members in corpora.items():
        members = [each for each in members if len(each.beats)]
        for device in sorted({each.device for each in members}):
            group = [each for each in members if each.device == device]
            report(f"{corpus}, {device}, left out", group,
                   lambda each: probe.search(each.leads[0], without[fold_of[each.person]])[0])
            report(f"{corpus}, {device}, trained on", group, lambda each: probe.search(each.leads[0], final)[0])


if __name__ == "__main__":
    main()
