"""Reads the corpora, labels each second, and deals the recordings into folds."""
import csv
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
import probe
from scipy import signal

from arrays import Array
from signals import RATE

FOLDS = {"people": 4, "devices": 4}
HOLTER_SECONDS = 480

# A second's label has four columns. Usable is 1, 0, or NaN if nobody knows.
MAY_REST, SLOWEST, FASTEST, USABLE = range(4)
REST = (1.0, 0.0, 0.0, 1.0)
ANYTHING = (1.0, 0.0, 1000.0, np.nan)
PLAUSIBLE = {"walk": (85.0, 130.0), "run": (135.0, 200.0)}
Label = tuple[float, float, float, float]


def gait_labels(cadences: Array, tolerance: float) -> Array:
    return np.stack([0 * cadences, cadences * (1 - tolerance), cadences * (1 + tolerance), 0 * cadences + 1], axis=-1)


def cadences_of(labels: Array) -> Array:
    return labels[:, SLOWEST:FASTEST + 1].mean(axis=1)


@dataclass
class Trial:
    start: float
    end: float
    kind: str
    steps: float | None

    def label(self) -> Label:
        if self.kind not in PLAUSIBLE:
            return REST if self.steps == 0 else ANYTHING
        cadence = 60 * (self.steps or 0) / (self.end - self.start)
        slowest, fastest = (0.96 * cadence, 1.04 * cadence) if cadence else PLAUSIBLE[self.kind]
        return 0.0, slowest, fastest, 1.0


@dataclass
class Parts:
    """What the tracker's own beat canceller finds."""
    beats: Array  # in samples
    artefact: Array
    heights: Array  # these two for each second
    likeness: Array


@dataclass
class Recording:
    corpus: str
    name: str
    leads: list[Array]
    trials: list[Trial] = field(default_factory=list)
    steps: Array = field(default_factory=lambda: np.empty(0))  # true times, where they are known
    beats: Array = field(default_factory=lambda: np.empty(0))  # the same, in samples
    labels: Array = field(default_factory=lambda: np.empty((0, 4)))
    folds: dict[str, str] = field(default_factory=dict)  # such as "people-2", for each way of dealing

    @property
    def ecg(self) -> Array:
        return self.leads[0][:len(self.labels) * RATE]

    @property
    def device(self) -> str:
        return "holter" if self.name.isdigit() else self.name.split("-")[0]

    @property
    def person(self) -> str:
        return "-".join(self.name.split("-")[:2])

    @cached_property
    def parts(self) -> Parts:
        beats, slope, heights, likeness = probe.separate(self.ecg)
        return Parts(beats, signal.lfilter([1], [1, -0.99], slope).astype(np.float32), heights, likeness)


def label_at(time: float, steps: Array) -> Label:
    def near(reach: float) -> Array:
        return steps[int(np.searchsorted(steps, time - reach)):int(np.searchsorted(steps, time + reach))]

    around = near(2.5)
    if not len(near(1.2)) or len(near(4)) < 3:
        return REST
    if len(around) < 4 or around[0] > time - 0.3 or around[-1] < time + 0.3:
        return ANYTHING
    intervals = np.diff(around)
    cadence = 60 / intervals.mean()
    tolerance = 0.03 if np.abs(intervals / intervals.mean() - 1).max() < 0.3 else 0.3
    return 0.0, cadence * (1 - tolerance), cadence * (1 + tolerance), 1.0


def labels_of(recording: Recording, seconds: int, acceleration: Array, counted: Array) -> Array:
    # Stillness is only known from a sensor on the trunk.
    is_on_trunk = len(acceleration) and any(trial.kind == "still" for trial in recording.trials)

    def label(time: float) -> Label:
        if len(recording.steps):  # a shirt's own counter misses slow walks that its accelerometer shows
            found = label_at(time, recording.steps)
            return ANYTHING if found == REST and np.any(np.abs(counted - time) < 1) else found
        for trial in recording.trials:
            if trial.start <= time < trial.end:
                return trial.label()
        if not is_on_trunk:
            return ANYTHING
        around = acceleration[max(0, int((time - 2) * RATE)):int((time + 2) * RATE)]
        found = label_at(time, counted)
        is_steady = 80 < found[SLOWEST] and found[FASTEST] < 1.1 * found[SLOWEST]
        return REST if around.std() < 0.015 * around.mean() else found if is_steady else ANYTHING

    return np.array([label(second + 0.5) for second in range(seconds)], np.float32)


def read_recording(path: Path, trials: list[Trial]) -> Recording | None:
    """WFDB records are Holter recordings of patients, and serve as rest."""
    found, folder = probe.read(str(path)), path.parents[1]
    if not len(found["ecg"]):
        return None
    steps, beats = (np.loadtxt(truth) if (truth := folder / kind / f"{path.stem}.txt").exists() else np.empty(0)
                    for kind in ("steps", "beats"))
    recording = Recording(folder.resolve().name, path.stem, [found["ecg"]], trials, steps, RATE * beats)
    seconds = len(found["ecg"]) // RATE
    if path.suffix == ".hea":
        seconds = min(seconds, HOLTER_SECONDS)
        recording.leads = [probe.read(str(path), lead)["ecg"] for lead in (1, 2)]
        recording.trials = [Trial(0, seconds, "holter", 0)]
    recording.labels = labels_of(recording, seconds, found["acceleration"], found["steps"])
    # A person at rest may well have a loose electrode.
    recording.labels[(recording.parts.likeness < 0.8) & (recording.labels[:, MAY_REST] == 1), USABLE] = np.nan
    return recording


def deal(recordings: list[Recording]) -> None:
    """The devices with the most gait are dealt first, so that each fold gets its share of it."""
    gait = {each.device: 0 for each in recordings}
    for each in recordings:
        gait[each.device] += np.count_nonzero(each.labels[:, MAY_REST] == 0)
    people, devices = sorted({each.person for each in recordings}), sorted(gait, key=lambda device: -gait[device])
    for each in recordings:
        places = {"people": people.index(each.person), "devices": devices.index(each.device)}
        each.folds = {way: f"{way}-{places[way] % count}" for way, count in FOLDS.items()}


def read_corpora(folders: list[Path]) -> list[Recording]:
    recordings = []
    for folder in folders:
        trials: dict[str, list[Trial]] = {}
        with open(folder / "trials.csv", newline="") as table:
            for row in csv.DictReader(table):
                steps = float(row["steps"]) if row["steps"] else None
                trials.setdefault(row["recording"], []).append(
                    Trial(float(row["from_s"]), float(row["to_s"]), row["kind"], steps))
        for path in sorted((folder / "recordings").iterdir()):
            if path.suffix == ".hea" or path.suffix == ".edf" and path.stem in trials:
                recordings.append(read_recording(path, trials.get(path.stem, [])))
    found = [each for each in recordings if each]
    deal(found)
    return found
