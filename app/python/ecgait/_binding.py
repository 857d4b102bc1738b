"""Calls the C++ core. ctypes releases the GIL for the length of each call."""
import ctypes
import json
import os
import threading
import warnings
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

PathLike = Union[str, "os.PathLike[str]"]


class EcgaitError(ValueError):
    """A file or a signal cannot be used. The message names the cause."""


class EcgaitWarning(UserWarning):
    """Something was repaired, assumed or left out."""


_core = ctypes.CDLL(str(Path(__file__).with_name("libbinding.so")))
_core.ecgait_new.restype = ctypes.c_void_p
_core.ecgait_delete.argtypes = _core.ecgait_stop.argtypes = [ctypes.c_void_p]
_core.ecgait_run.argtypes = [ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p, ctypes.c_size_t]
_core.ecgait_run.restype = ctypes.c_char_p
_core.ecgait_values.argtypes = [ctypes.c_void_p, ctypes.POINTER(ctypes.c_size_t)]
_core.ecgait_values.restype = ctypes.POINTER(ctypes.c_float)


def path_bytes(path: PathLike) -> list[int]:
    name = os.fsencode(path)
    if 0 in name:
        raise ValueError("a path cannot hold a null byte")
    return list(name)


def _plain(value: Any) -> Any:
    if isinstance(value, (np.generic, np.ndarray)):
        return value.tolist()
    raise TypeError(f"an option cannot be a {type(value).__name__}")


def call(name: str, request: dict[str, Any], given: Optional[NDArray[np.float32]] = None,
         depth: int = 3) -> tuple[dict[str, Any], NDArray[np.float32]]:
    """Returns the answer and its values. `depth` is that of the user's own line, which warnings name."""
    text = json.dumps({**request, "call": name}, allow_nan=False, default=_plain).encode()
    values = np.ascontiguousarray([] if given is None else given, np.float32)
    results = []
    job = _core.ecgait_new()
    owning = threading.Lock()  # of the job, which is deleted by the thread that uses it
    done = threading.Event()

    def work() -> None:
        try:
            reply = _core.ecgait_run(job, text, values.ctypes.data, values.size)
            count = ctypes.c_size_t()
            start = _core.ecgait_values(job, ctypes.byref(count))
            results.append((reply, np.ctypeslib.as_array(start, (count.value,)).copy() if count.value else values[:0]))
        finally:
            with owning:
                _core.ecgait_delete(job)
                done.set()

    # On a thread of its own, so that this one hears Ctrl+C.
    try:
        threading.Thread(target=work).start()
        done.wait()
    finally:
        with owning:
            if not done.is_set():
                _core.ecgait_stop(job)
    if not results:
        raise MemoryError("there is no room for the result")
    answer = json.loads(results[0][0])
    if "error" in answer:
        raise EcgaitError(answer["error"])
    for warning in answer.get("warnings", ()):
        warnings.warn(warning, EcgaitWarning, stacklevel=depth)
    return answer, results[0][1]
