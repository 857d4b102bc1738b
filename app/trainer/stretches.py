"""Draws stretches of the corpora, so that a device counts by the root of its number of people and not by its hours."""
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import probe

from arrays import Array, Random
from corpus import FASTEST, MAY_REST, SLOWEST, Recording, cadences_of
from signals import RATE

SLOWEST_CADENCE, FASTEST_CADENCE = 60, 222


@dataclass
class Clip:
    ecg: Array
    labels: Array

    def part(self, first: int, seconds: int) -> "Clip":
        return Clip(self.ecg[first * RATE:(first + seconds) * RATE], self.labels[first:first + seconds])

    def played(self, speed: float) -> "Clip":
        """Heart and gait alike."""
        ecg = probe.resample(self.ecg, RATE * speed)
        seconds = np.arange(len(ecg) // RATE)
        labels = self.labels[np.minimum((seconds + 0.5) * speed, len(self.labels) - 1).astype(int)]
        labels[:, SLOWEST:FASTEST + 1] *= speed
        return Clip(ecg[:len(labels) * RATE], labels)

    def speeds_within(self, lowest: float, highest: float) -> tuple[float, float]:
        """Those at which its gait stays on the tracker's grid."""
        cadences = cadences_of(self.labels)[self.labels[:, MAY_REST] == 0]
        return (min(1, np.max(SLOWEST_CADENCE / cadences, initial=lowest)),
                max(1, np.min(FASTEST_CADENCE / cadences, initial=highest)))


def joined(clips: list[Clip]) -> Clip:
    """Each goes on from the level at which the one before has ended."""
    pieces = [clips[0].ecg]
    for clip in clips[1:]:
        pieces.append(clip.ecg + (pieces[-1][-1] - clip.ecg[0]) * np.exp(-np.arange(len(clip.ecg)) / 60))
    return Clip(np.concatenate(pieces), np.concatenate([clip.labels for clip in clips]))


@dataclass
class Stretch:
    recording: Recording
    first: int
    seconds: int

    def of(self, values: Array, rate: int = 1) -> Array:
        return values[self.first * rate:(self.first + self.seconds) * rate]

    def piece(self, random: Random, seconds: int) -> "Stretch":
        seconds = min(seconds, self.seconds)
        return Stretch(self.recording, self.first + int(random.integers(self.seconds - seconds + 1)), seconds)

    @property
    def has_radio(self) -> bool:
        """At another speed, its pulses would pass for a gait."""
        return self.recording.device == "h10"

    @property
    def likeness(self) -> float:
        return float(np.median(self.of(self.recording.parts.likeness)))

    @property
    def is_drowned(self) -> bool:
        """All of it is artefact then, and fading that would leave no ECG."""
        return self.likeness <= 0.6

    @property
    def height(self) -> float:
        return max(np.median(self.of(self.recording.parts.heights)), self.of(self.recording.ecg, RATE).std() / 10, 1e-9)

    def clip(self) -> Clip:
        """These two are in heights of a QRS complex."""
        ecg = self.of(self.recording.ecg, RATE)
        return Clip((ecg - ecg.mean()) / self.height, self.of(self.recording.labels).copy())

    def artefact(self) -> Clip:
        clip = self.clip()
        if self.is_drowned:
            return clip
        return Clip(self.of(self.recording.parts.artefact, RATE) / self.height, clip.labels)


def stretches_of(recording: Recording, shortest: int) -> Iterator[tuple[str, Stretch]]:
    labels = recording.labels
    kinds = np.where(labels[:, MAY_REST] == 0, "gait ", np.where(labels[:, FASTEST] == 0, "still", ""))
    for trial in recording.trials:
        if trial.kind in ("arms", "cycle"):
            kinds[int(np.ceil(trial.start)):int(trial.end)] = trial.kind
    first = 0
    for kind, run in groupby(kinds):
        seconds = len(list(run))
        if kind and seconds >= shortest:
            yield kind.strip(), Stretch(recording, first, seconds)
        first += seconds


def changes_of(recording: Recording) -> Iterator[Stretch]:
    span = 70
    for first in range(0, len(recording.labels) - span, 20):
        labels = recording.labels[first:first + span]
        if min(np.count_nonzero(labels[:, MAY_REST] == 0), np.count_nonzero(labels[:, FASTEST] == 0)) >= 5:
            yield Stretch(recording, first, span)


class Stretches:
    """Of the kinds gait, run (a long one), still, arms, cycle and changing."""

    def __init__(self, recordings: list[Recording]):
        self.pools: dict[str, list[Stretch]] = {}
        for recording in recordings:
            for kind, stretch in [*stretches_of(recording, 28),
                                  *(("changing", each) for each in changes_of(recording))]:
                self.pools.setdefault(kind, []).append(stretch)
                if kind == "gait" and stretch.seconds >= 150 and cadences_of(stretch.of(recording.labels)).mean() > 135:
                    self.pools.setdefault("run", []).append(stretch)
        self.shares = {kind: self.shares_of(pool) for kind, pool in self.pools.items()}

    @staticmethod
    def shares_of(pool: list[Stretch]) -> Array:
        seconds: Counter[tuple[str, str]] = Counter()
        for each in pool:
            seconds[each.recording.device, each.recording.person] += each.seconds
        people = Counter(device for device, _ in seconds)
        # A person with few minutes would be learnt by heart.
        weights = np.array([each.seconds * max(seconds[each.recording.device, each.recording.person], 600) ** -0.6
                            / np.sqrt(people[each.recording.device]) for each in pool])
        return weights / weights.sum()

    def draw(self, random: Random, kind: str, seconds: int) -> Stretch:
        """A small corpus may lack a kind, and then gives a plainer one."""
        kind = kind if kind in self.pools else "gait" if kind in ("run", "changing") else "still"
        return self.pools[kind][random.choice(len(self.pools[kind]), p=self.shares[kind])].piece(random, seconds)
