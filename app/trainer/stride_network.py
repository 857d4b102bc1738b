"""The twin of core/counting/tracker/stride_network.cpp and stride_decoder.cpp, which can be differentiated."""
from functools import cache

import numpy as np
import torch
from torch import Tensor, nn

from arrays import Array

START, STOP, CHANGE, JUMP, UNUSABLE, LEAD = range(6)
DRIFT_DECAY, CHANGE_DECAY = 0.2, 0.75
FIRST, SECOND, RECURRENT = 48, 16, 32
MEAN_SHARES = (0.2, 0.04)
UNITS_FOR_EACH_SHARE = 4
MEANS = len(MEAN_SHARES) * UNITS_FOR_EACH_SHARE
STEPS_PER_UNIT = 14  # of the stored features
STORED_NAMES = {"recurrent.weight_ih_l0": "gates_from_input.weight", "recurrent.bias_ih_l0": "gates_from_input.bias",
                "recurrent.weight_hh_l0": "gates_from_state.weight", "recurrent.bias_hh_l0": "gates_from_state.bias"}


@cache
def running_means(seconds: int) -> Tensor:
    """For each unit with a mean, the weight of each second in each later one."""
    age = torch.arange(seconds)[:, None] - torch.arange(seconds)
    weights = [torch.where(age >= 0, share * (1 - share) ** age.clamp(0, round(12 / share)), 0.0)
               for share in MEAN_SHARES]
    return torch.stack(weights)


class StrideNetwork(nn.Module):
    def __init__(self, stride_features: int, context_features: int):
        super().__init__()
        self.first = nn.Linear(stride_features, FIRST, bias=False)
        self.first_context = nn.Linear(context_features, FIRST)
        self.summary = nn.Linear(context_features + FIRST + MEANS, RECURRENT)
        self.recurrent = nn.GRU(RECURRENT, RECURRENT, batch_first=True)
        self.situation = nn.Linear(2 * RECURRENT, RECURRENT)
        self.second = nn.Linear(FIRST + MEANS, SECOND, bias=False)
        self.second_context = nn.Linear(RECURRENT, SECOND)
        self.score = nn.Linear(SECOND, 1, bias=False)
        self.odds = nn.Linear(RECURRENT, 6)
        with torch.no_grad():
            self.odds.bias.copy_(torch.tensor([-5.0, -5.0, -3.5, -7.0, -4.0, 0.0]))
            # Memories of all lengths.
            self.recurrent.get_parameter("bias_hh_l0")[RECURRENT:2 * RECURRENT] = torch.linspace(-1, 4, RECURRENT)

    def first_layer(self, strides: Tensor, bias: Tensor) -> tuple[Tensor, Tensor]:
        """Of one clip: the highest of each unit and of each mean, and what they give the second layer."""
        seconds, places, _ = strides.shape
        first = (strides.float() @ (self.first.weight.t() / STEPS_PER_UNIT)).add_(bias[:, None]).relu_()
        mixed = first @ torch.cat([torch.eye(FIRST)[:MEANS], self.second.weight[:, :FIRST]]).t()
        *kept, second = mixed.split([UNITS_FOR_EACH_SHARE] * len(MEAN_SHARES) + [SECOND], -1)
        means = torch.cat([(weights @ units.flatten(1)).view(seconds, places, -1)
                           for weights, units in zip(running_means(seconds), kept)], -1)
        highest = torch.cat([first.max(1).values, means.max(1).values], -1)
        return highest, (means @ self.second.weight[:, FIRST:].t()).add_(second)

    def forward(self, strides: Tensor, context: Tensor) -> tuple[Tensor, Tensor]:
        """`strides` is as stored, by clip, second, stride and feature. Gives each stride's score, and the other odds.
        The layers for each stride take one clip at a time, which fits into the processor's cache."""
        highest, seconds = zip(*map(self.first_layer, strides, self.first_context(context)))
        summary = self.summary(torch.cat([context, torch.stack(highest)], -1)).relu()
        situation = self.situation(torch.cat([summary, self.recurrent(summary)[0]], -1)).relu()
        scores = [second.add_(bias[:, None]).relu_() @ self.score.weight[0]
                  for second, bias in zip(seconds, self.second_context(situation))]
        odds = self.odds(situation)
        return torch.stack(scores) + odds[..., LEAD:], odds

    def take(self, tensors: dict[str, Array], prefix: str) -> None:
        for name, values in self.named_parameters():
            values.data.copy_(torch.from_numpy(tensors[prefix + STORED_NAMES.get(name, name)]))

    def tensors(self) -> dict[str, Array]:
        tensors = {STORED_NAMES.get(name, name): values.numpy().copy() for name, values in self.state_dict().items()}
        return tensors | {"mean_shares": np.repeat(MEAN_SHARES, UNITS_FOR_EACH_SHARE)}


@cache
def spreads(places: int) -> Tensor:
    """Side by side: where a drift takes each state, and where a change of pace does."""
    distance = (torch.arange(places)[:, None] - torch.arange(places)).abs()
    moves = torch.zeros(places + 1, 2, places + 1)
    for i, decay in enumerate((DRIFT_DECAY, CHANGE_DECAY)):
        moves[:-1, i, :-1] = torch.where(decay ** distance > 1e-9, (1 - decay) / (1 + decay) * decay ** distance, 0.0)
    return moves.flatten(1)


def beliefs(scores: Tensor, odds: Tensor) -> tuple[Tensor, Tensor]:
    """The probability of each stride and, last, of rest: without hindsight, and with it."""
    clips, _, places = scores.shape
    scores = nn.functional.pad(scores, (0, 1))
    likelihoods = (scores - scores.detach().amax(-1, keepdim=True)).clamp(min=-20).exp()
    start, stop, change, jump = odds[..., :UNUSABLE].clamp(-12, 4).sigmoid().unbind(-1)
    stays, anywhere = (1 - stop) * (1 - jump), (1 - stop) * jump / places
    drifts = torch.stack([stays * (1 - change), stays * change], -1)
    # From gait and from rest, to each stride and to rest.
    leaps = torch.stack([anywhere, stop, start / places, 1 - start], -1).unflatten(-1, (2, 2))
    kinds = nn.functional.one_hot((torch.arange(places + 1) == places).long()).float()

    def both_ways(values: Tensor, backwards: Tensor) -> tuple[Tensor, ...]:
        return tuple(torch.cat([values, backwards.flip(1)]).unbind(1))

    # The two passes run as one, which halves the number of small operations.
    later = [values.roll(-1, 1) for values in (drifts, leaps.transpose(-1, -2))]
    state = torch.cat([torch.full((clips, places + 1), 1 / places).index_fill(1, torch.tensor(places), 1),
                       torch.ones(clips, places + 1)])
    priors: list[Tensor] = []
    for likelihood, drift, leap in zip(both_ways(likelihoods, likelihoods), both_ways(drifts, later[0]),
                                       both_ways(leaps, later[1])):
        if priors:
            spread = drift[:, None] @ (state @ spreads(places)).view(2 * clips, 2, -1)
            state = (spread + ((state @ kinds)[:, None] @ leap) @ kinds.t())[:, 0]
        priors.append(state)
        state = state * likelihood
        state = state / state.sum(-1, keepdim=True)
    past, future = torch.stack(priors, 1).chunk(2)
    filtered = past * likelihoods
    smoothed = filtered * future.flip(1)
    return filtered / filtered.sum(-1, keepdim=True), smoothed / smoothed.sum(-1, keepdim=True)
