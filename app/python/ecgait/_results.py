"""What the functions return."""
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Table = dict[str, NDArray[Any]]


@dataclass(frozen=True, eq=False)
class Segment:
    """Evenly spaced samples without a gap. An accelerometer's have three columns."""
    start_s: float
    rate_hz: float
    samples: NDArray[np.float32]

    @property
    def times_s(self) -> Floats:
        return self.start_s + np.arange(len(self.samples), dtype=np.float64) / self.rate_hz


@dataclass(frozen=True, eq=False)
class Signal:
    """One signal, in "mV", "g" or "counts". Each of its `gaps` is a start and an end, in seconds."""
    unit: str
    rate_hz: float
    segments: list[Segment]
    gaps: list[tuple[float, float]]

    @cached_property
    def samples(self) -> NDArray[np.float32]:
        """All segments in one array that starts at 0 s, with NaN where samples are missing."""
        pieces, end_s = [], 0.0
        for segment in self.segments:
            missing = max(0, round((segment.start_s - end_s) * self.rate_hz))
            pieces += [np.full((missing, *segment.samples.shape[1:]), np.nan, np.float32), segment.samples]
            end_s = segment.start_s + len(segment.samples) / segment.rate_hz
        return np.concatenate(pieces)

    @cached_property
    def times_s(self) -> Floats:
        """The time of each of `samples`. It follows a belt whose rate drifts."""
        known = np.flatnonzero(~np.isnan(self.samples.reshape(len(self.samples), -1)[:, 0]))
        times = np.concatenate([segment.times_s for segment in self.segments])
        rows = np.arange(len(self.samples))
        return np.asarray(np.interp(rows, known, times) + np.minimum(rows - known[0], 0) / self.rate_hz, np.float64)


@dataclass(frozen=True, eq=False)
class Recording:
    """A file's signals, with its markers and trials. `legs` has keys such as "left-foot" and "left-foot: heel"."""
    format: str
    duration_s: float
    start: Optional[str]
    ecg: Optional[Signal]
    accelerometer: Optional[Signal]
    legs: dict[str, Signal]
    markers: list[dict[str, Any]]
    trials: list[dict[str, Any]]
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Steps:
    """A count. In the `unknown` stretches the steps are unknown, not zero.

    The rest is the tracker's alone. `track` has a row for each second. The true count lies within `interval` in nine
    of ten trials, and `doubtful` says that this is too wide to rely on.
    """
    steps: int
    times_s: Floats
    counted_s: float
    unknown: list[tuple[float, float]]
    track: Table
    interval: Optional[tuple[int, int]]
    doubtful: Optional[bool]
    doubtful_percent: Optional[float]


@dataclass(frozen=True, eq=False)
class Beats:
    """The R peaks, each labelled "normal", "ectopic" or "artefact", and the `heart` figures of the whole signal."""
    times_s: Floats
    labels: NDArray[np.str_]
    heart: dict[str, Any]
