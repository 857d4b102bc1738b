"""The beat detector's examples, fitting a network to them, and its figures."""
import json
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import probe
import torch
from torch import Tensor, nn

from arrays import Array
from beat_examples import Minute, examples_of, invented_minute, real_minutes, steady_stretches
from corpus import Recording
from figures import Values
from fitting import EVERYTHING, Plan, in_parallel, optimise
from model_file import model_text
from signals import RATE

EXAMPLES, UPDATES = 7200, 30_000
BATCH = 512
LOWER_IS_BETTER = ("missed", "invented")


def fingerprint() -> bytes:
    return probe.search_beats(probe.simulate([4.5] * 20, 1)[0], None)[1].tobytes()


def models_of(text: str) -> object:
    models = probe.Models()
    models.use(text, "a new model")
    return models


def fit_to(names: list[str], features: Array, truth: Array, importance: Array, plan: Plan) -> str:
    torch.manual_seed(plan.seed)
    kept = plan.kept(names)
    features = features[:, kept]
    centre, spread = features[::10].mean(axis=0), features[::10].std(axis=0) + 0.001
    columns = [torch.from_numpy(each) for each in ((features - centre) / spread, truth, importance)]
    layers = {"first": nn.Linear(len(kept), 64), "second": nn.Linear(64, 32), "evidence": nn.Linear(32, 1)}
    network = nn.Sequential(layers["first"], nn.ReLU(), layers["second"], nn.ReLU(), layers["evidence"])

    def losses() -> Iterator[Tensor]:
        while True:
            batch = torch.randint(len(truth), (BATCH,))
            inputs, wanted, weights = (column[batch] for column in columns)
            yield nn.functional.binary_cross_entropy_with_logits(network(inputs)[:, 0], wanted, weights)

    optimise(network, losses(), plan, 0.004, 0.1)
    tensors = {f"{name}.{part}": values.numpy() for name, layer in layers.items()
               for part, values in layer.state_dict().items()}
    tensors["first.weight"] = tensors["first.weight"] / spread
    tensors["first.bias"] = tensors["first.bias"] - tensors["first.weight"] @ centre
    return model_text("beats", {"features": [names[i] for i in kept]}, tensors)


def examples_in(minutes: list[Callable[[], Minute]], models: object, seed: int) -> tuple[list[Array], list[list[str]]]:
    """Features, truth, importance and the number of each one's minute; and the folds of each minute."""
    def make(number: int) -> tuple[tuple[Array, ...], list[str]]:
        minute = minutes[number]()
        columns = examples_of(np.random.default_rng([seed, number]), minute, models)
        return (*columns, np.full(len(columns[0]), number)), sorted(minute.folds)

    made = in_parallel(make, range(len(minutes)))
    return [np.concatenate(column) for column in zip(*(columns for columns, _ in made))], [folds for _, folds in made]


def first_detector(count: int, seed: int) -> object:
    """It picks the examples, and finds the beats that nobody has annotated. It knows invented hearts alone, so it
    carries nothing of one fold into another, and needs no earlier model."""
    models = None
    for _ in range(2):
        minutes = [invented_minute((seed, 0, number), []) for number in range(count)]
        features, truth, importance, _ = examples_in(minutes, models, seed)[0]
        plan = Plan("invented hearts", 5 * count, 1, seed, [])
        models = models_of(in_parallel(lambda each: fit_to(probe.QRS_FEATURES, features, truth, importance, each),
                                       [plan])[0])
    return models


def make_examples(folder: Path, recordings: list[Recording], count: int, seed: int) -> None:
    models = first_detector(max(count // 4, 8), seed)
    unannotated = [each for each in recordings if not len(each.beats)]
    found = in_parallel(lambda each: probe.search_beats(each.leads[0], models)[0], unannotated)
    steady = [stretch for each, beats in zip(unannotated, found) for stretch in steady_stretches(each, beats)]
    columns, folds = examples_in(real_minutes([each for each in recordings if len(each.beats)], steady, count, seed),
                                 models, seed)
    np.savez(folder / "examples.npz", **dict(zip(("features", "truth", "importance", "minute"), columns)))
    (folder / "index.json").write_text(json.dumps({"features": probe.QRS_FEATURES, "folds": folds}))


def fit(folder: Path, plan: Plan) -> str:
    index, examples = json.loads((folder / "index.json").read_text()), np.load(folder / "examples.npz")
    is_kept = np.array([plan.fold == EVERYTHING or plan.fold not in folds
                        for folds in index["folds"]])[examples["minute"]]
    features, truth, importance = (examples[name][is_kept] for name in ("features", "truth", "importance"))
    return fit_to(index["features"], features, truth, importance, plan)


def figures_of(recordings: list[Recording], models_for: Callable[[Recording], object]) -> dict[str, Values]:
    """Within 150 ms, for each corpus and device."""
    annotated = [each for each in recordings if len(each.beats)]
    groups: dict[str, Values] = {}
    for each, found in zip(annotated, in_parallel(lambda each: probe.search_beats(each.leads[0], models_for(each))[0],
                                                  annotated)):
        nearest = np.searchsorted((found[1:] + found[:-1]) / 2, each.beats)
        matched = len(np.unique(nearest[np.abs(found[nearest] - each.beats) <= 0.15 * RATE])) if len(found) else 0
        for figure, value in (("F1", 200 * matched / (len(found) + len(each.beats))),
                              ("missed %", 100 * (1 - matched / len(each.beats))),
                              ("invented %", 100 * (len(found) - matched) / len(each.beats))):
            groups.setdefault(f"{each.corpus}, {each.device}", {}).setdefault(figure, {}).setdefault(each.person,
                                                                                                     []).append(value)
    return groups
