"""Reads the corpora's ECGs, at the detector's rate."""
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from arrays import Array
from probe import RATE, Probe


@dataclass
class Recording:
    name: str
    leads: list[Array]
    beats: Array  # in samples; empty unless they are annotated

    @property
    def device(self) -> str:
        return "mitdb" if self.name.isdigit() else self.name.split("-")[0]

    @property
    def person(self) -> str:
        return "-".join(self.name.split("-")[:2])


def read_edf(path: Path) -> tuple[list[Array], float]:
    """The first signal and its rate, if that is an ECG."""
    data = path.read_bytes()
    signals = int(data[252:256])
    if data[256:272].strip() != b"ECG":
        return [], 0
    sizes = [int(data[256 + 216 * signals + 8 * i:][:8]) for i in range(signals)]
    values = np.frombuffer(data, "<i2", offset=256 * (signals + 1)).reshape(-1, sum(sizes))
    return [values[:, :sizes[0]].ravel()], sizes[0] / float(data[244:252])


def read_wfdb(path: Path) -> tuple[list[Array], float]:
    """Two leads in format 212."""
    low, shared, high = np.fromfile(path.with_suffix(".dat"), np.uint8).reshape(-1, 3).astype(int).T
    leads = [low | (shared & 15) << 8, high | (shared >> 4) << 8]
    return [(lead + 2048) % 4096 - 2048 for lead in leads], float(path.read_text().split()[2])


def read_corpus(folder: Path, probe: Probe) -> Iterator[Recording]:
    readers = {".edf": read_edf, ".hea": read_wfdb}
    for path in sorted((folder / "recordings").iterdir()):
        leads, rate = readers[path.suffix](path) if path.suffix in readers else ([], 0)
        truth = folder / "beats" / f"{path.stem}.txt"
        if leads:
            yield Recording(path.stem, [probe.resample(lead - np.median(lead), rate) for lead in leads],
                            RATE * np.loadtxt(truth) if truth.exists() else np.empty(0))


def steady_stretches(recording: Recording, beats: Array) -> Iterator[Recording]:
    """Where no beats are annotated, found ones stand in as long as they keep a rhythm that mistakes would break."""
    intervals = np.diff(beats)
    breaks = np.flatnonzero((np.abs(np.diff(np.log(intervals))) > 0.14) | (intervals[1:] > 2 * RATE))
    for first, last in zip(np.r_[0, breaks + 3], np.r_[breaks - 1, len(beats) - 2]):
        if last - first > 15 and beats[last] - beats[first] > 15 * RATE:
            start, end = int(beats[first] + intervals[first] / 2), int(beats[last] + intervals[last] / 2)
            yield Recording(recording.name, [recording.leads[0][start:end]], beats[first + 1:last + 1] - start)
