"""The recipes for the clips that the tracker learns from."""
from collections.abc import Callable

import numpy as np
import probe

from artefacts import lost_contact
from corpus import USABLE, cadences_of, label_at
from hearts import breathing
from prominence import faded
from radio import any_radio
from signals import RATE, between, chance, drift, filtered
from staging import Phase, Stage
from stretches import Clip, Stretches, joined

SHORT, LONG = 48, 144


class Mixer(Stage):
    def at_any_speed(self, clip: Clip, highest: float) -> Clip:
        is_kept = any(each.has_radio for each in self.used) or chance(self.random, 0.3)
        speed = between(self.random, *clip.speeds_within(0.72, highest))
        return clip if is_kept else clip.played(speed if chance(self.random, 0.4) else speed ** 0.4)

    def recorded(self, kind: str, seconds: int) -> Clip:
        return self.at_any_speed(self.draw(kind, 3 * seconds // 2).clip(), 1.5 if kind == "still" else 1.3)

    def spliced(self) -> Clip:
        """Gait and rest of one recording or person, in turns."""
        gait = self.draw("gait", 80)
        rests = [each for each in self.stretches.pools["still"] if each.recording.person == gait.recording.person]
        if not rests:
            return self.bouts(SHORT)
        sources = [gait.clip(), rests[self.random.integers(len(rests))].piece(self.random, 80).clip()]
        turns = [int(between(self.random, 5, 22)) for _ in range(14)]
        clips = [sources[i % 2].part(int(self.random.integers(len(sources[i % 2].labels) - turn)), turn)
                 for i, turn in enumerate(turns)]
        return self.at_any_speed(joined(clips[self.random.integers(2):]), 1.2)

    def recorded_and_faded(self) -> Clip:
        stretch, random = self.draw("run", LONG * 5 // 4), self.random
        progress = np.clip((np.arange(stretch.seconds) - random.uniform(8, 30)) / random.uniform(8, 45), 0, 1)
        artefact, gains = stretch.artefact(), between(random, 0.03, 0.3) ** progress
        heart = stretch.clip().ecg - artefact.ecg
        if stretch.is_drowned:
            heart = self.heart(np.minimum(cadences_of(artefact.labels).mean() * random.uniform(0.85, 1.08), 200)
                               * np.ones(stretch.seconds))[0]
        return self.at_any_speed(faded(random, heart, artefact, gains, between(random, 2, 10)), 1.2)

    def breathed(self, seconds: int) -> Clip:
        """Even breaths, as from a ventilator, put lines beside each of the heart's. At a few beats for each breath
        those are evenly spaced, like a gait's."""
        random, clip = self.random, self.recorded("still" if chance(self.random, 0.7) else "cycle", seconds)
        hz = len(probe.separate(clip.ecg)[0]) / len(clip.labels) / random.choice([2, 3, 4, 4, 4, 5, 6])
        hz *= random.uniform(0.92, 1.08) * (1 + between(random, 0.0005, 0.05) * drift(random, len(clip.ecg), 5 * RATE))
        clip.ecg = clip.ecg + between(random, 0.2, 1) * (breathing(random, clip.ecg, np.cumsum(hz) / RATE) - clip.ecg)
        return clip

    def course(self, activities: list[str], seconds: int, fades: bool = False) -> Clip:
        ends = np.sort(self.random.choice(np.arange(60 if fades else 3, seconds - 2, 4), len(activities) - 1, False))
        return self.play([Phase(each, int(length), fades)
                          for each, length in zip(activities, np.diff([0, *ends, seconds]))])

    def any_gait(self) -> str:
        return "walk" if chance(self.random, 0.5) else "run"

    def change(self, seconds: int) -> Clip:
        other = str(self.random.choice(["still", "arms", "cycle", self.any_gait()], p=[0.58, 0.1, 0.1, 0.22]))
        return self.course([self.any_gait(), other][::self.random.choice([-1, 1])], seconds)

    def bouts(self, seconds: int) -> Clip:
        activities, first = [self.any_gait(), "still" if chance(self.random, 0.85) else "arms"], self.random.integers(2)
        lengths = np.array([int(between(self.random, 4, 25)) for _ in range(seconds // 4)])
        lengths = np.diff(np.r_[0, np.minimum(np.cumsum(lengths), seconds)])
        return self.play([Phase(activities[(first + i) % 2], int(length))
                          for i, length in enumerate(lengths) if length])

    def fading(self) -> Clip:
        courses = [["run"], ["run", "walk"], ["run", "still"], ["run", "walk", "still"], ["run", "walk", "run"],
                   ["walk"], ["walk", "still"]]
        return self.course(courses[self.random.choice(7, p=[0.38, 0.2, 0.2, 0.05, 0.05, 0.06, 0.06])], LONG, True)

    def simulated(self) -> Clip:
        """The demo should count well too."""
        speeds = [0 if chance(self.random, 0.25) else between(self.random, 1, 13) for _ in range(2)]
        change = int(self.random.integers(SHORT))
        ecg, steps, _ = probe.simulate([speeds[0]] * change + [speeds[1]] * (SHORT - change),
                                       int(self.random.integers(1000, 100_000)))
        return Clip(ecg, np.array([label_at(second + 0.5, steps) for second in range(SHORT)]))

    def even(self, seconds: int) -> Clip:
        """A strong gait as to a metronome, which steadiness alone must not make a machine's."""
        random, time = self.random, np.arange(seconds * RATE) / RATE
        rate = between(random, 0.9, 2.8) * (1 + random.choice([0, 0.03]) * drift(random, len(time), 600))
        since = (np.cumsum(rate) / RATE % 1 - 0.2) / rate
        ecg = np.exp(-(since / between(random, 0.008, 0.018)) ** 2)
        ecg += random.choice([0, 0.2]) * np.exp(-((since * np.sqrt(rate) - 0.25) / 0.05) ** 2)
        ecg += random.choice([0, 0.001, 0.01]) * random.normal(size=len(time))
        start, stride = random.choice([0, 0, random.uniform(0, seconds), seconds + 9]), between(random, 0.55, 1.6)
        if np.abs(rate.mean() / stride - np.array([0.5, 1, 2, 3])).min() < 0.08:
            start = seconds + 9
        sizes = between(random, 0.1, 0.6) * np.array([1, between(random, 0.15, 1.5), between(random, 0.08, 0.4)])
        for multiple, size in enumerate(sizes, 1):
            ecg += (time >= start) * size * np.sin(2 * np.pi * (multiple * stride * time + random.random()))
        steps = np.arange(start if start else -5, seconds + 5, 0.5 / stride)
        return Clip(ecg.astype(np.float32), np.array([label_at(second + 0.5, steps) for second in range(seconds)]))

    def recipes(self) -> list[tuple[float, int, Callable[[int], Clip]]]:
        """Each with its weight among the clips, and its length."""
        return [(0.26, SHORT, lambda seconds: self.recorded("gait", seconds)),
                (0.06, LONG, lambda seconds: self.recorded("gait", seconds)),
                (0.04, LONG, lambda seconds: self.recorded("run", seconds)),
                (0.22, SHORT, lambda seconds: self.recorded("changing", seconds)),
                (0.22, SHORT, lambda seconds: self.recorded("still", seconds)),
                (0.04, LONG, lambda seconds: self.recorded("still", seconds)),
                (0.05, SHORT, lambda seconds: self.recorded("arms", seconds)),
                (0.12, SHORT, lambda seconds: self.recorded("cycle", seconds)),
                (0.04, LONG, lambda seconds: self.recorded("cycle", seconds)),
                (0.06, SHORT, self.breathed),
                (0.025, LONG, self.breathed),
                (0.2, SHORT, lambda _: self.spliced()),
                (0.045, LONG, lambda _: self.recorded_and_faded()),
                (0.06, LONG, lambda _: self.fading()),
                (0.1, SHORT, lambda seconds: self.course([self.any_gait()], seconds)),
                (0.08, SHORT, self.change),
                (0.01, LONG, self.change),
                (0.13, SHORT, self.bouts),
                (0.04, SHORT, lambda seconds: self.course(["still"], seconds)),
                (0.015, LONG, lambda seconds: self.course([str(self.random.choice(["still", "cycle"]))], seconds)),
                (0.06, SHORT, lambda seconds: self.course(["cycle"], seconds)),
                (0.035, SHORT, lambda seconds: self.course(["arms"], seconds)),
                (0.03, SHORT, lambda seconds: self.course(["tremor"], seconds)),
                (0.03, LONG, lambda seconds: self.course(["still", "tremor"], seconds)),
                (0.03, SHORT, self.even),
                (0.005, LONG, self.even),
                (0.07, SHORT, lambda _: self.simulated())]

    def with_lost_contact(self, clip: Clip) -> Clip:
        seconds = len(clip.labels)
        length = seconds if chance(self.random, 0.15) else min(seconds, int(between(self.random, 3, 30)))
        first = int(self.random.integers(seconds - length + 1))
        part = clip.part(first, length)
        part.ecg[:] = part.ecg[0] + lost_contact(self.random, len(part.ecg))
        part.labels[:, USABLE] = 0
        return clip

    def mix(self) -> Clip:
        random, recipes = self.random, self.recipes()
        shares = np.array([recipe[0] for recipe in recipes])
        _, seconds, make = recipes[random.choice(len(recipes), p=shares / shares.sum())]
        clip = make(seconds).part(0, seconds)
        if not self.used and chance(random, 0.6):
            return self.with_lost_contact(clip) if chance(random, 0.2) else clip
        if not any(each.has_radio for each in self.used) and chance(random, 0.3):
            clip.ecg = clip.ecg + any_radio(random, clip.ecg)
        if chance(random, 0.2):
            clip.ecg = clip.ecg + between(random, 0.002, 0.02) * drift(random, len(clip.ecg), between(random, 0.3, 100))
        if clip.ecg.std() > 0.5 and chance(random, 0.4):
            share = between(random, 0.01, 0.3)
            clip.ecg = np.clip(clip.ecg, *np.quantile(clip.ecg, [share, 1 - share]))
        if chance(random, 0.06):
            clip = self.with_lost_contact(clip)
        if chance(random, 0.4):  # as a belt's amplifier would
            clip.ecg = filtered(filtered(clip.ecg, between(random, 0.2, 1.5), "high"), between(random, 20, 70), "low")
        return Clip(clip.ecg[:len(clip.labels) * RATE], clip.labels)


def mixed_clip(stretches: Stretches, seed: tuple[int, int]) -> tuple[Clip, set[str]]:
    """With the folds of all the recordings that went into it."""
    mixer = Mixer(stretches, np.random.default_rng(seed))
    return mixer.mix(), {fold for each in mixer.used for fold in each.recording.folds.values()}
