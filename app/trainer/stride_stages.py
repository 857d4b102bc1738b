"""The tracker's examples, and fitting a network to them."""
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import probe
import torch
from torch import Tensor

from arrays import Array, Random
from clips import LONG, SHORT, mixed_clip
from corpus import FASTEST, MAY_REST, SLOWEST, USABLE, Recording
from fitting import Plan, in_parallel, optimise
from model_file import model_text, tensors_in
from stretches import Stretches
from stride_network import STEPS_PER_UNIT, UNUSABLE, StrideNetwork, beliefs

EXAMPLES, UPDATES = 6000, 1000  # for an experiment; docs/dev/training.md has those of the shipped model
SECONDS_PER_UPDATE = 576
CADENCES = torch.tensor(probe.CADENCES)
# Labels can be wrong, and a gait can leave no trace. Either would otherwise teach the network to guess from the heart.
DOUBT_OF_GAIT, DOUBT_OF_REST = 0.01, 0.002


def fingerprint() -> bytes:
    return b"".join(each.tobytes() for each in probe.stride_features(probe.simulate([4.5] * 20, 1)[0]))


def stored(strides: Array) -> Array:
    return np.clip(np.rint(STEPS_PER_UNIT * strides), -127, 127).astype(np.int8).swapaxes(1, 2)


def make_examples(folder: Path, recordings: list[Recording], count: int, seed: int) -> None:
    stretches = Stretches(recordings)
    parts = np.array_split(np.arange(count), min(count, 16))

    def make(part: int) -> list[dict[str, object]]:
        clips = [mixed_clip(stretches, (seed, number)) for number in parts[part]]
        ends = np.cumsum([len(clip.labels) for clip, _ in clips])
        strides = np.lib.format.open_memmap(folder / f"strides-{part}.npy", "w+", np.int8,
                                            (ends[-1], len(CADENCES), len(probe.STRIDE_FEATURES)))
        context = []
        for (clip, _), end in zip(clips, ends):
            features = probe.stride_features(clip.ecg)
            strides[end - len(clip.labels):end] = stored(features[0])
            context.append(features[1])
        np.save(folder / f"context-{part}.npy", np.concatenate(context))
        np.save(folder / f"labels-{part}.npy", np.concatenate([clip.labels for clip, _ in clips]).astype(np.float32))
        return [{"part": part, "first": int(end) - len(clip.labels), "seconds": len(clip.labels),
                 "folds": sorted(folds)}
                for (clip, folds), end in zip(clips, ends)]

    index = {"stride_features": probe.STRIDE_FEATURES, "context_features": probe.CONTEXT_FEATURES, "parts": len(parts),
             "clips": [clip for made in in_parallel(make, range(len(parts))) for clip in made]}
    (folder / "index.json").write_text(json.dumps(index))


def errors_of(probabilities: Tensor, labels: Tensor, rest_weight: float) -> Tensor:
    half_a_place = 1.0055
    allowed = ((CADENCES * half_a_place >= labels[..., SLOWEST, None])
               & (CADENCES / half_a_place <= labels[..., FASTEST, None]))
    right = (probabilities[..., :-1] * allowed).sum(-1) + probabilities[..., -1] * labels[..., MAY_REST]
    is_rest = labels[..., FASTEST] == 0
    # A cadence that is a little off costs few steps.
    near = (CADENCES * 1.08 >= labels[..., SLOWEST, None]) & (CADENCES / 1.08 <= labels[..., FASTEST, None])
    nearly = (probabilities[..., :-1] * near).sum(-1) + probabilities[..., -1] * labels[..., MAY_REST]
    errors = torch.where(is_rest, -rest_weight * (right + DOUBT_OF_REST).log(),
                         -0.3 * (right + DOUBT_OF_GAIT).log() - 0.7 * (nearly + DOUBT_OF_GAIT).log())
    return errors * torch.where(labels[..., USABLE] == 0, 0.3, 1.0)


class Examples:
    def __init__(self, folder: Path, plan: Plan):
        index = json.loads((folder / "index.json").read_text())
        self.clips = [clip for clip in index["clips"] if plan.fold not in clip["folds"]]
        self.arrays = {name: [np.load(folder / f"{name}-{part}.npy", "r") for part in range(index["parts"])]
                       for name in ("strides", "context", "labels")}
        self.kept = {kind: plan.kept(index[kind]) for kind in ("stride_features", "context_features")}
        self.names = {kind: [index[kind][i] for i in kept] for kind, kept in self.kept.items()}
        self.leaves_out = len(self.names["stride_features"]) < len(index["stride_features"])
        self.lengths = np.array([clip["seconds"] for clip in self.clips])
        self.errors = np.ones(len(self.clips))

    def batch(self, random: Random) -> tuple[Array, Array, list[Tensor]]:
        """Clips that are known already come up less often, and count the more for it."""
        chances = np.clip(self.errors / 0.5, 0.15, 1)
        is_long = self.lengths > SHORT
        seconds = chances * self.lengths
        chances = chances * (is_long == (random.random() < seconds[is_long].sum() / seconds.sum()))
        numbers = random.choice(len(chances), SECONDS_PER_UPDATE // (LONG if is_long[chances.argmax()] else SHORT),
                                p=chances / chances.sum())
        batch = []
        for name, parts in self.arrays.items():
            values = np.zeros((len(numbers), self.lengths[numbers].max(), *parts[0].shape[1:]), parts[0].dtype)
            for row, clip in zip(values, (self.clips[number] for number in numbers)):
                row[:clip["seconds"]] = parts[clip["part"]][clip["first"]:clip["first"] + clip["seconds"]]
            kept: Any = (self.kept["context_features"] if name == "context" else self.kept["stride_features"]
                         if name == "strides" and self.leaves_out else slice(None))
            batch.append(torch.from_numpy(values[..., kept]))
        return numbers, chances[numbers] ** -0.85, batch


def losses(network: StrideNetwork, examples: Examples, random: Random, rest_weight: float) -> Iterator[Tensor]:
    while True:
        numbers, weights, (strides, context, labels) = examples.batch(random)
        lengths = torch.from_numpy(examples.lengths[numbers])
        scores, odds = network(strides, context + 0.1 * torch.randn_like(context))
        is_there = torch.arange(labels.shape[1]) < lengths[:, None]
        filtered, smoothed = beliefs(scores * is_there[..., None], torch.where(is_there[..., None], odds, -6.0))
        usable = labels[..., USABLE]
        # Live, there is little hindsight.
        errors = 0.8 * errors_of(smoothed, labels, rest_weight) + 0.2 * errors_of(filtered, labels, rest_weight)
        # Where the decoder is sure of rest, only this still teaches which cadence is the right one.
        alone = torch.nn.functional.pad((3 * scores).softmax(-1), (0, 1))
        errors = errors + 0.2 * (labels[..., MAY_REST] == 0) * errors_of(alone, labels, rest_weight)
        errors = errors + ~usable.isnan() * torch.nn.functional.binary_cross_entropy_with_logits(
            odds[..., UNUSABLE], 1 - usable.nan_to_num(), reduction="none")
        by_clip = (errors * is_there).sum(1)
        examples.errors[numbers] = np.maximum((by_clip / lengths).detach().numpy(), 0.5 * examples.errors[numbers])
        yield (by_clip * torch.from_numpy(weights)).sum() / SECONDS_PER_UPDATE


def fit(folder: Path, plan: Plan) -> str:
    """The model's text, still without its calibration."""
    examples = Examples(folder, plan)
    tensors: dict[str, Array] = {}
    for member in range(plan.members):
        torch.manual_seed(plan.seed + member)
        network = StrideNetwork(*map(len, examples.names.values()))
        examples.errors[:] = 1
        if plan.start:
            network.take(tensors_in(plan.start), f"{member}.")
        optimise(network, losses(network, examples, np.random.default_rng([plan.seed, member]), plan.rest_weight), plan,
                 0.0015 if plan.start else 0.01, 0.05)
        tensors |= {f"{member}.{name}": values for name, values in network.tensors().items()}
    return model_text("tracker", examples.names, tensors)
