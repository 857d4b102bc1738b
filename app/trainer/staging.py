"""Stages a course of activities: one person's artefacts, or modelled ones, on another's heart. So no device's look
says whether its wearer walks."""
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from arrays import Array, Random
from artefacts import cycles, modelled_gait, pedalling, shuffled, swaying, tremor
from corpus import MAY_REST, REST, cadences_of
from hearts import breath_phases, breathing, retimed, shaken
from prominence import prominence, without_heart
from signals import RATE, between, body_noise, chance, drift, each_sample, gait_size
from stretches import FASTEST_CADENCE, SLOWEST_CADENCE, Clip, Stretch, Stretches

EFFORT = {"still": 0, "tremor": 0, "walk": 0.4, "cycle": 0.5, "arms": 0.8, "run": 1}


@dataclass
class Phase:
    activity: str
    seconds: int
    fades: bool = False  # as when sweat wets the electrodes; what follows is then faint too


class Stage:
    def __init__(self, stretches: Stretches, random: Random):
        self.stretches, self.random = stretches, random
        self.used: list[Stretch] = []

    def draw(self, kind: str, seconds: int, may_have_radio: bool = True) -> Stretch:
        for _ in range(50):
            stretch = self.stretches.draw(self.random, kind, seconds)
            if may_have_radio or not stretch.has_radio:
                break
        self.used.append(stretch)
        return stretch

    def heart(self, bpm: Array) -> tuple[Array, float]:
        """And the size of what else is in it."""
        for _ in range(1000):
            stretch = self.stretches.draw(self.random, "still", 90)
            beats = stretch.recording.parts.beats - stretch.first * RATE
            beats = beats[(beats > RATE) & (beats < stretch.seconds * RATE - 20)]
            speeds = bpm * stretch.seconds / 60 / (len(beats) + 1)
            if not stretch.has_radio and stretch.likeness > 0.85 and speeds.max() > 0.8 and speeds.max() < 2.6:
                break
        self.used.append(stretch)
        return retimed(self.random, stretch.clip().ecg, beats, bpm), gait_size(stretch.artefact().ecg)

    def gait(self, cadence: float, seconds: int) -> Clip:
        """One whose lines stand above its own noise."""
        used = len(self.used)
        for _ in range(20):
            del self.used[used:]
            if prominence(clip := self.any_artefact(cadence, seconds), clip.ecg) > 7:
                break
        return clip

    def any_artefact(self, cadence: float, seconds: int) -> Clip:
        if chance(self.random, 0.5):
            return modelled_gait(self.random, cadence, seconds)
        clip = self.draw("run" if cadence > 135 and seconds > 50 else "gait", 3 * seconds // 2 + 2, False).artefact()
        own = float(np.median(cadences_of(clip.labels)))
        if chance(self.random, 0.2):  # makes left and right steps alike
            clip.ecg = clip.ecg + np.roll(clip.ecg, round(60 * RATE / own))
        clip = clip.played(float(np.clip(cadence / own, *clip.speeds_within(0.65, 1.5))))
        return Clip(np.resize(clip.ecg, seconds * RATE), np.resize(clip.labels, (seconds, 4)))

    def movement(self, activity: str, seconds: int) -> tuple[Array, float]:
        """Without steps; and the largest size that it may have."""
        random = self.random
        if activity == "tremor":
            return tremor(random, seconds), 0.02
        if chance(random, 0.5):
            clip = self.draw(activity, 3 * seconds // 2 + 2, False).artefact().played(between(random, 0.8, 1.25))
            return np.resize(clip.ecg, seconds * RATE), 0.06 if activity == "cycle" else 0.15
        if activity == "cycle":
            return pedalling(random, seconds), 0.02
        if chance(random, 0.6):
            return swaying(random, seconds), 0.4
        return shuffled(random, self.draw("gait", 60, False).artefact().ecg, seconds), 0.3

    def heart_rates(self, phases: list[Phase], cadences: dict[str, float]) -> Array:
        random, run = self.random, cadences["run"]
        aims = {"still": random.uniform(55, 105), "tremor": random.uniform(55, 125), "arms": random.uniform(60, 150),
                "cycle": random.uniform(85, 185), "walk": between(random, 0.72, 1.45) * (44 + 0.48 * cadences["walk"]),
                "run": min(run * random.uniform(0.96, 1.04), 200) if chance(random, 0.35)
                else random.uniform(max(115, run - 35), 198)}
        if chance(random, 0.12):
            aims["walk"] = cadences["walk"] * random.uniform(0.96, 1.04)
        wanted = np.repeat([aims[phase.activity] for phase in phases], [phase.seconds for phase in phases])
        wanted = np.r_[np.full(random.integers(10), wanted[0]), wanted][:len(wanted)]
        rising, falling = between(random, 8, 45), between(random, 35, 150)
        # Much that is recorded follows other exercise.
        rates = [random.uniform(wanted[0], 190) if chance(random, 0.3) and wanted[0] < 130
                 else wanted[0] * random.uniform(0.93, 1.03)]
        for aim in wanted[1:]:
            rates.append(rates[-1] + (aim - rates[-1]) / (rising if aim > rates[-1] else falling))
        return np.array(rates)

    def play(self, phases: list[Phase]) -> Clip:
        random, seconds = self.random, sum(phase.seconds for phase in phases)
        activity = np.repeat([phase.activity for phase in phases], [phase.seconds for phase in phases])
        cadences = {"walk": random.uniform(SLOWEST_CADENCE, 135) if chance(random, 0.35) else random.uniform(88, 130),
                    "run": random.uniform(135, FASTEST_CADENCE) if chance(random, 0.35) else random.uniform(148, 190)}
        gaits = {kind: self.gait(cadence, seconds) for kind, cadence in cadences.items() if kind in activity}
        cadences |= {kind: float(np.median(cadences_of(gait.labels))) for kind, gait in gaits.items()}
        bpm = self.heart_rates(phases, cadences)
        ecg, noise = self.heart(bpm)
        added = between(random, 0.0005, 0.012) if chance(random, 0.7) else 0
        at_rest = between(random, 0.15, 1) if chance(random, 0.7) else 1
        effort = (np.maximum(np.vectorize(EFFORT.get, [float])(activity), at_rest)
                  * np.exp(0.15 * drift(random, seconds, 5)))
        artefacts = added * each_sample(effort) * body_noise(random, len(ecg))
        noise = float(np.hypot(noise, added))

        labels, shaking = np.tile(np.array(REST), (seconds, 1)), np.zeros(len(ecg))
        background = without_heart(ecg + artefacts) if gaits else ecg
        course, loudness = self.prominences(phases), np.full(seconds, 3 * noise)
        offset, ramp = random.integers(-RATE // 2, RATE // 2), int(RATE * between(random, 0.3, 2.5))
        for kind in sorted(set(activity) - {"still"}):
            share = np.repeat(activity == kind, RATE)[np.clip(np.arange(len(ecg)) + offset, 0, len(ecg) - 1)]
            share = ndimage.uniform_filter1d(share.astype(float), ramp, mode="nearest")
            if kind in gaits:
                wave, is_it = gaits[kind].ecg, share[RATE // 2::RATE] > 0.45
                size = gait_size(wave) * np.sqrt(course / prominence(gaits[kind], background))
                loudness = size = size * min(1, 2 / size.max())
                labels[is_it] = gaits[kind].labels[is_it]
            else:
                wave, largest = self.movement(kind, seconds)
                size = np.full(seconds, between(random, min(0.3 * noise, largest / 4), largest))
            wave = share * wave * random.choice([-1, 1]) / gait_size(wave)
            artefacts += each_sample(size) * wave
            shaking += {"run": 1, "walk": 0.5, "cycle": 0.15}.get(kind, 0) * wave

        breaths = breath_phases(random, bpm, np.where(labels[:, MAY_REST] == 0, cadences_of(labels) / 120, 0))
        if chance(random, 0.6):
            ecg = breathing(random, ecg, breaths)
        if chance(random, 0.5):  # hard breathing moves the belt
            wave = cycles(random, breaths, random.uniform(1, 2.5), 1, between(random, 0.1, 0.4))
            moved = np.where(activity == "run", loudness, np.minimum(loudness, 3 * noise))
            artefacts *= 1 + random.uniform(0, 0.5) * np.sin(2 * np.pi * breaths)
            artefacts += (each_sample(moved * np.clip((bpm - 100) / 70, 0, 1)) * between(random, 0.2, 1.5) * wave
                          / gait_size(wave))
        return Clip((shaken(random, ecg, shaking) if chance(random, 0.7) else ecg) + artefacts, labels)

    def prominences(self, phases: list[Phase]) -> Array:
        """Of the gait in each second: from hardly visible to drowning the heart."""
        random, seconds = self.random, np.arange(sum(phase.seconds for phase in phases))
        wavering = np.exp(random.uniform(0, 0.6) * drift(random, len(seconds), 20))
        if not any(phase.fades for phase in phases):
            return wavering * between(random, 20 if len(phases) > 3 else 6, 100_000 if chance(random, 0.25) else 600)
        loud, faint = between(random, 30, 2000), between(random, 2.5, 14)
        return wavering * loud * (faint / loud) ** np.clip((seconds - random.uniform(8, 30)) / random.uniform(8, 45),
                                                           0, 1)
