"""Figures by person: with an interval, and as a paired difference from another model."""
from collections.abc import Mapping, Sequence

import numpy as np

from arrays import Array

# For each figure, each person's values: one for each trial.
Values = dict[str, dict[str, list[float]]]


def resampled_means(people: Sequence[Sequence[float]]) -> Array:
    """The bootstrap draws people, as one person's trials are not independent."""
    sums, counts = np.array([(np.sum(values), len(values)) for values in people]).T
    drawn = np.random.default_rng(0).integers(len(people), size=(2000, len(people)))
    return sums[drawn].sum(axis=1) / counts[drawn].sum(axis=1)


def with_interval(people: Sequence[Sequence[float]], form: str) -> str:
    interval = "({:{form}} to {:{form}})".format(*np.quantile(resampled_means(people), [0.025, 0.975]), form=form)
    return f"{np.mean(np.concatenate(people)):{form}} {interval if len(people) > 1 else ''}"


def table(title: str, values: Values, against: Values, lower_is_better: Sequence[str]) -> str:
    row = "{:<36}{:>6}{:>7}  {:<28}{:<28}{}".format
    lines = [row(title, "people", "trials", "mean (95 % interval)", "less the other model", "worst person")]
    for figure, people in values.items():
        means: Mapping[str, float] = {person: float(np.mean(own)) for person, own in people.items()}
        worst = (max if any(word in figure for word in lower_is_better) else min)(means, key=means.__getitem__)
        differences = [list(np.subtract(own, against[figure][person])) for person, own in people.items()]
        lines.append(row(f"  {figure}", len(people), sum(map(len, people.values())),
                         with_interval(list(people.values()), ".2f"), with_interval(differences, "+.2f"),
                         f"{worst} {means[worst]:.1f}"))
    return "\n".join(lines) + "\n"
