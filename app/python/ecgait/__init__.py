"""Counts steps from an ECG, and gives the heart's figures beside them. A research tool, not a medical device.

Times are seconds from the start of the recording. What cannot be used raises `EcgaitError`, and what was repaired,
assumed or left out is an `EcgaitWarning`.

Functions that open files take the command line's options for that as keywords: rate_hz, ecg_column, ecg_channel,
ecg_unit, acc_file, acc_columns, acc_unit, part, date_order, encoding, separator, decimal, first_row, layout and
column_formats.
"""
import operator
import os
import tempfile
from pathlib import Path
from typing import Any, Iterable, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._binding import EcgaitError, EcgaitWarning, PathLike, call, path_bytes
from ._results import Beats, Floats, Recording, Segment, Signal, Steps, Table
from ._tables import read_table

__all__ = ["Beats", "EcgaitError", "EcgaitWarning", "Recording", "Segment", "Signal", "Steps", "analyse",
           "count_steps", "eemd", "find_beats", "read", "study"]
__version__: str = call("version", {})[0]["version"]

_READ_OPTIONS = ("rate_hz ecg_column ecg_channel ecg_unit acc_file acc_columns acc_unit part date_order encoding "
                 "separator decimal first_row layout column_formats").split()
_MILLIVOLTS_PER = {"V": 1000.0, "mV": 1.0, "uV": 0.001, "counts": 1.0}


def _read_options(options: dict[str, Any]) -> dict[str, Any]:
    if unknown := sorted(options.keys() - _READ_OPTIONS):
        raise TypeError(f"{unknown[0]} is no option; there are {', '.join(_READ_OPTIONS)}")
    convert: dict[str, Any] = {"acc_file": path_bytes, "first_row": str, "ecg_column": operator.index}
    return {key: convert[key](value) if key in convert else value
            for key, value in options.items() if value is not None}


def _vector(signal: ArrayLike) -> Floats:
    values = np.ma.asarray(signal)
    if values.dtype.kind not in "iuf":
        raise TypeError(f"the signal must hold real numbers, not {values.dtype}")
    if values.ndim != 1 or values.size == 0:
        raise EcgaitError(f"the signal must have one dimension and some samples, but its shape is {values.shape}")
    return np.asarray(values.astype(np.float64).filled(np.nan))


def _spans(spans: list[dict[str, float]]) -> list[tuple[float, float]]:
    return [(span["start_s"], span["end_s"]) for span in spans]


def _signal(found: dict[str, Any], values: NDArray[np.float32]) -> Signal:
    shape = (-1, 3) if found["channels"] == 3 else (-1,)
    segments = [Segment(start, rate, values[first:last].reshape(shape))
                for start, rate, first, last in found["segments"]]
    return Signal(found["unit"], found["rate_hz"], segments, _spans(found["gaps"]))


def _analyse_samples(ecg: Union[ArrayLike, Signal], rate_hz: Optional[float], unit: str, method: str) -> dict[str, Any]:
    if isinstance(ecg, Signal):
        if rate_hz not in (None, ecg.rate_hz):
            raise TypeError("a Signal has its own rate; give rate_hz to read() to change it")
        unit, runs = ecg.unit, [(each.start_s, each.rate_hz, _vector(each.samples)) for each in ecg.segments]
    elif rate_hz is None:
        raise TypeError("an array needs its rate_hz")
    else:
        runs = [(0.0, float(rate_hz), _vector(ecg))]
    if unit not in _MILLIVOLTS_PER:
        raise EcgaitError(f"an ECG's unit must be one of {', '.join(_MILLIVOLTS_PER)}, not {unit!r}")
    values = np.concatenate([samples for _, _, samples in runs]) * _MILLIVOLTS_PER[unit]
    request = {"unit": "counts" if unit == "counts" else "mV", "method": method,
               "runs": [(start, rate, len(samples)) for start, rate, samples in runs]}
    return call("samples", request, values.astype(np.float32), depth=4)[0]


def read(path: PathLike, **options: Any) -> Recording:
    """Opens a recording in any format that ecgait knows."""
    found, values = call("read", {"path": path_bytes(path), **_read_options(options)})
    found.update({key: found[key] and _signal(found[key], values) for key in ("ecg", "accelerometer")})
    found["legs"] = {key: _signal(leg, values) for key, leg in found["legs"].items()}
    return Recording(**found)


def count_steps(ecg: Union[ArrayLike, Signal], rate_hz: Optional[float] = None, *, method: str = "tracker",
                unit: str = "mV") -> Steps:
    """Counts the steps in an array, in which NaN is a missing sample, or in a recording's `ecg`.

    The other methods are "imf-select", "imf6" and "imf7". Only the first of them depends on the `unit`.
    """
    found = _analyse_samples(ecg, rate_hz, unit, method)
    count = found["ecg"]
    track = {key: np.array(cells, str if key == "state" else float) for key, cells in (found["tracker"] or {}).items()}
    interval = count["steps_interval"]
    return Steps(count["steps"], np.array(count["step_times_s"], float), count["counted_s"],
                 _spans(found["ecg_unknown"]), track, (interval[0], interval[1]) if interval else None,
                 count["doubtful"], count["doubtful_percent"])


def find_beats(ecg: Union[ArrayLike, Signal], rate_hz: Optional[float] = None) -> Beats:
    """Finds and labels the R peaks, at any gain and polarity."""
    found = _analyse_samples(ecg, rate_hz, "counts", "tracker")
    return Beats(np.array(found["beats"]["times_s"], float), np.array(found["beats"]["labels"], str), found["heart"])


def eemd(signal: ArrayLike, *, imfs: int = 9, ensemble: int = 100, noise: float = 0.2, sifts: int = 10, seed: int = 1,
         threads: int = 0) -> Floats:
    """Ensemble empirical mode decomposition (Wu and Huang 2009) of any signal, as it is.

    Each row of the result is an IMF, the fastest first, and the last is the residue. They add up to the signal.
    `noise` is a share of the signal's standard deviation. With 0 `threads` there is one for each core; the result does
    not depend on their number.
    """
    values = _vector(signal)
    whole = {"imfs": (imfs, 1, 30), "ensemble": (ensemble, 1, 10_000), "sifts": (sifts, 1, 1000),
             "seed": (seed, 0, 2**32 - 1), "threads": (threads, 0, 256)}
    for name, (value, lowest, highest) in whole.items():
        if not lowest <= operator.index(value) <= highest:
            raise EcgaitError(f"{name} must be from {lowest} to {highest}, not {value}")
    if not 0 <= noise <= 10:
        raise EcgaitError(f"noise must be from 0 to 10, not {noise}")
    if not np.isfinite(values).all():
        raise EcgaitError("the signal holds NaN or infinity; decompose each stretch between its gaps")
    # The core works in single precision, which a large offset or a tiny scale would use up.
    centred = values - values.mean()
    scale = 2.0 ** int(np.frexp(np.abs(centred).max())[1])
    request = {"noise": float(noise), **{name: int(value) for name, (value, _, _) in whole.items()}}
    parts = call("eemd", request, (centred / scale).astype(np.float32))[1].reshape(-1, len(values))
    result = np.multiply(parts, scale, dtype=np.float64)
    result[-1] = values - result[:-1].sum(axis=0)
    return np.asarray(result)


def analyse(path: PathLike, *, method: str = "tracker", from_s: Optional[float] = None, to_s: Optional[float] = None,
            trials: Optional[str] = None, reference: Optional[str] = None, **options: Any) -> dict[str, Any]:
    """What `ecgait-cli analyse --json` prints, with your trials and corrections."""
    return call("analyse", {"path": path_bytes(path), "method": method, "from_s": from_s, "to_s": to_s,
                            "trials": trials,
                            "reference": reference, **_read_options(options)})[0]


def study(paths: Union[PathLike, Iterable[PathLike]], *, trials: Optional[str] = None, reference: Optional[str] = None,
          personal: bool = False, **options: Any) -> dict[str, Table]:
    """The tables of `ecgait-cli report --tables`, from recordings, tables of trials and folders of them.

    They are "subjects", "trials", "steps", "beats" and "columns", and `pandas.DataFrame` takes each.
    """
    named = [paths] if isinstance(paths, (str, os.PathLike)) else paths
    with tempfile.TemporaryDirectory() as folder:
        call("study", {"paths": [path_bytes(path) for path in named], "folder": path_bytes(folder), "trials": trials,
                       "reference": reference, "personal": bool(personal), **_read_options(options)})
        return {table.stem: read_table(table) for table in sorted(Path(folder).glob("*.csv"))}
