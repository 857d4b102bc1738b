"""Writes and reads back the files that core/counting/models/tensor_file.cpp reads."""
from collections.abc import Mapping, Sequence

import numpy as np

from arrays import Array

HEADING = "ecgait network 1\n# docs/figures.md credits the recordings that it was learned from.\n"
END = "end\n"


def tensor_text(name: str, values: Array) -> str:
    rows = (" ".join(f"{value:.4g}" for value in np.round(row, 5)) for row in np.atleast_2d(values))
    return f"tensor {name} {' '.join(map(str, values.shape))}\n" + "\n".join(rows) + "\n"


def model_text(kind: str, names: Mapping[str, Sequence[str]], tensors: Mapping[str, Array]) -> str:
    lists = "".join(f"names {key} {' '.join(values)}\n" for key, values in names.items())
    return with_tensors(f"{HEADING}kind {kind}\n{lists}{END}", tensors)


def tensors_in(text: str) -> dict[str, Array]:
    tensors = {}
    for part in text.removesuffix(END).split("\ntensor ")[1:]:
        heading, values = part.split("\n", 1)
        name, *shape = heading.split()
        tensors[name] = np.array(values.split(), np.float32).reshape([int(size) for size in shape])
    return tensors


def with_tensors(text: str, tensors: Mapping[str, Array]) -> str:
    return text.removesuffix(END) + "".join(tensor_text(*each) for each in tensors.items()) + END
