"""The detector itself, through probe.cpp."""
import ctypes
from collections.abc import Callable
from itertools import count, takewhile
from pathlib import Path

import numpy as np

from arrays import Array

RATE = 200
Receiver = ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_size_t)


class Probe:
    def __init__(self, path: Path):
        self.library = ctypes.CDLL(str(path))
        self.layers = list(takewhile(bool, (self.library.layerWidth(ctypes.c_size_t(i)) for i in count())))

    @staticmethod
    def call(function: Callable[..., object], ecg: Array, argument: object) -> list[bytes]:
        ecg = np.ascontiguousarray(ecg, np.float32)
        answers: list[bytes] = []
        function(ecg.ctypes, ctypes.c_size_t(len(ecg)), argument,
                 Receiver(lambda values, size: answers.append(ctypes.string_at(values, size) if size else b"")))
        return answers

    def resample(self, ecg: Array, rate: float) -> Array:
        return np.frombuffer(self.call(self.library.resampleForBeats, ecg, ctypes.c_double(rate))[0], np.float32)

    def search(self, ecg: Array, weights: Array) -> tuple[Array, Array]:
        """The beats, and a row for each peak: its sample, its evidence and its features."""
        beats, rows = self.call(self.library.searchBeats, ecg, weights.ctypes)
        return np.frombuffer(beats), np.frombuffer(rows, np.float32).reshape(-1, 2 + self.layers[0])
