"""Reads the tidy tables that the core writes."""
import csv
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._results import Table

NAMES = {"subject", "file", "trial", "imf", "version", "notes", "flags", "activity", "sex", "changed_settings", "unit"}
NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][-+]?\d+)?|")  # "007" is a code
GUARD = re.compile(r"^'(?=['\s]*[-+=@])")  # it keeps a spreadsheet from taking text for a formula


def _column(name: str, cells: list[str]) -> NDArray[Any]:
    distinct = set(cells)
    if name in NAMES or not all(NUMBER.fullmatch(cell) for cell in distinct):
        plain = {cell: GUARD.sub("", cell) for cell in distinct}
        return np.array([plain[cell] for cell in cells], object)
    return np.array([float(cell or "nan") for cell in cells])


def read_table(path: Path) -> Table:
    with open(path, encoding="utf-8-sig", newline="") as file:
        names, *rows = csv.reader(file)
    return {GUARD.sub("", name): _column(name, [row[i] for row in rows]) for i, name in enumerate(names)}
