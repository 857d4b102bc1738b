"""Times ecgait.eemd in turn with the C++ work inside it, and with the package emd if that is installed."""
import statistics
import sys
import time
from collections.abc import Callable

import ecgait
import numpy as np
from ecgait import _binding


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def main() -> None:
    """The argument is a recording; without one, the signal is made up."""
    made_up = np.sin(np.arange(12_000) / 30) + np.random.default_rng(1).normal(size=12_000)
    ecg = ecgait.read(sys.argv[1]).ecg if sys.argv[1:] else None
    signal = ecg.segments[0].samples[:12_000].astype(float) if ecg else made_up
    inside = []
    run = _binding._core.ecgait_run

    def timed_run(*arguments: object) -> object:
        answers = []
        inside.append(seconds(lambda: answers.append(run(*arguments))))
        return answers[0]

    setattr(_binding._core, "ecgait_run", timed_run)
    whole = [seconds(lambda: ecgait.eemd(signal, threads=1)) for _ in range(15)]
    added = statistics.median(all_of_it / part - 1 for all_of_it, part in zip(whole, inside))
    print(f"The binding adds {100 * added:.1f} % to the C++ time.")
    try:
        import emd
    except ImportError:
        sys.exit("The package emd is missing; ECGAIT_PEERS_PYTHON names a Python that has it.")
    # The same work: 100 members, nine IMFs, ten sifts each.
    options = {"stop_method": "fixed", "max_iters": 10}
    theirs = seconds(lambda: emd.sift.ensemble_sift(signal, nensembles=100, nprocesses=1, max_imfs=9, imf_opts=options))
    whole += [seconds(lambda: ecgait.eemd(signal, threads=1)) for _ in range(15)]
    print(f"ecgait.eemd is {theirs / statistics.median(whole):.0f} times as fast as emd {emd.__version__}.")


main()
