"""Fits the network of core/counting/heart/qrs_network.cpp, with Adam."""
from collections.abc import Iterable, Sequence

import numpy as np

from arrays import Array, Random

Layer = tuple[Array, Array]

BATCH = 512
LEARNING_RATE = 0.004
WEIGHT_DECAY = 0.1


def flattened(layers: Iterable[Layer]) -> Array:
    return np.concatenate([np.r_[biases, weights.ravel()] for biases, weights in layers]).astype(np.float32)


def layers_in(flat: Array, widths: list[int]) -> list[Layer]:
    """Views of the biases and the weights."""
    layers, start = [], 0
    for inputs, outputs in zip(widths, [*widths[1:], 1]):
        block = flat[start:start + (inputs + 1) * outputs].reshape(-1, outputs)
        layers.append((block[0], block[1:]))
        start += block.size
    return layers


def gradient_of(layers: list[Layer], features: Array, truth: Array, importance: Array) -> Array:
    values = [features]
    for biases, weights in layers[:-1]:
        values.append(np.maximum(values[-1] @ weights + biases, 0))
    evidence = values[-1] @ layers[-1][1] + layers[-1][0]
    error = (0.5 + 0.5 * np.tanh(np.clip(evidence, -15, 15) / 2) - truth[:, None]) * importance[:, None] / len(truth)
    parts: list[Array] = []
    for depth in reversed(range(len(layers))):
        parts[:0] = [error.sum(axis=0), (values[depth].T @ error).ravel()]
        if depth:
            error = error @ layers[depth][1].T * (values[depth] > 0)
    return np.concatenate(parts)


def fit(random: Random, widths: list[int], examples: Sequence[Array], steps: int) -> Array:
    features, truth, importance = examples
    centre, spread = features[::10].mean(axis=0), features[::10].std(axis=0) + 0.001
    features = (features - centre) / spread
    flat = flattened((np.zeros(outputs), random.normal(0, inputs ** -0.5, (inputs, outputs)))
                     for inputs, outputs in zip(widths, [*widths[1:], 1]))
    layers, momentum, power = layers_in(flat, widths), np.zeros_like(flat), np.zeros_like(flat)
    for step in range(1, steps + 1):
        batch = random.integers(len(truth), size=BATCH)
        gradient = gradient_of(layers, features[batch], truth[batch], importance[batch])
        momentum += 0.1 * (gradient + 1e-12 - momentum)  # the tiny terms keep clear of slow, subnormal numbers
        power += 0.005 * (gradient ** 2 + 1e-12 - power)
        rate = LEARNING_RATE * min(step / 300, 1 - step / steps)
        flat -= rate * (momentum / np.sqrt(power) + WEIGHT_DECAY * flat)
    biases, weights = layers[0]
    weights /= spread[:, None]
    biases -= centre @ weights
    return flat
