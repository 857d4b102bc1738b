"""What fitting either model takes."""
import multiprocessing
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from typing import Any, TypeVar

import torch

Item = TypeVar("Item")
Result = TypeVar("Result")
EVERYTHING = "all"  # the fold of the model that leaves nothing out


@dataclass
class Plan:
    fold: str
    updates: int
    members: int
    seed: int
    left_out: list[str]  # patterns of features' names
    start: str = ""  # the text of a model to go on from
    rest_weight: float = 1.5  # a false step is worse than a missed one

    def kept(self, names: list[str]) -> list[int]:
        return [i for i, name in enumerate(names) if not any(fnmatch(name, pattern) for pattern in self.left_out)]


def optimise(network: torch.nn.Module, losses: Iterator[torch.Tensor], plan: Plan, rate: float, decay: float) -> None:
    torch.set_flush_denormal(True)  # they are slow
    weights, others = ([each for each in network.parameters() if (each.dim() > 1) == is_weight]
                       for is_weight in (True, False))
    optimiser = torch.optim.AdamW([{"params": weights, "weight_decay": decay}, {"params": others, "weight_decay": 0}],
                                  rate, (0.9, 0.99))
    schedule = torch.optim.lr_scheduler.LambdaLR(optimiser,
                                                 lambda step: min(30 * (step + 1), plan.updates - step) / plan.updates)
    total, every = 0.0, max(plan.updates // 4, 1)
    for update, loss in zip(range(1, plan.updates + 1), losses):
        optimiser.zero_grad(set_to_none=True)
        loss.backward()
        torch.nn.utils.clip_grad.clip_grad_norm_(network.parameters(), 1.0, error_if_nonfinite=True)
        optimiser.step()
        schedule.step()
        total += loss.item()
        if update % every == 0:
            print(f"{plan.fold}: update {update} of {plan.updates}, loss {total / every:.4f}", file=sys.stderr)
            total = 0.0


inherited: list[Callable[[int], Any]] = []


def call_inherited(number: int) -> Any:
    return inherited[-1](number)


def in_parallel(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """In a process for each core. They are forked, so only the results are copied."""
    inherited.append(lambda number: work(items[number]))
    torch.set_num_threads(1)
    try:
        with multiprocessing.get_context("fork").Pool(len(os.sched_getaffinity(0))) as pool:
            return pool.map(call_inherited, range(len(items)), chunksize=1)
    finally:
        inherited.pop()
