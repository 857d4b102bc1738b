#!/usr/bin/python3
"""Trains the tracker or the beat detector, in stages that keep their results. See docs/dev/training.md."""
import argparse
import hashlib
import json
import pickle
import shutil
from collections.abc import Callable
from pathlib import Path
from types import ModuleType

import numpy as np
import probe

import beat_stages
import stride_evaluation
import stride_stages
from corpus import FOLDS, Recording, read_corpora
from figures import Values, table
from fitting import EVERYTHING, Plan, in_parallel
from model_file import with_tensors

HERE = Path(__file__).resolve().parent
STAGES: dict[str, ModuleType] = {"tracker": stride_stages, "beats": beat_stages}
NOT_OF_EXAMPLES = ("train.py", "stride_network.py", "stride_evaluation.py", "figures.py", "hard_cases.py")


def examples(args: argparse.Namespace) -> None:
    stages, count = STAGES[args.model], args.count or STAGES[args.model].EXAMPLES
    made_from = hashlib.sha256(stages.fingerprint() + repr((count, args.seed)).encode())
    for path in sorted(HERE.glob("*.py")):
        made_from.update(b"" if path.name in NOT_OF_EXAMPLES else path.read_bytes())
    for path in sorted(each for corpus in args.corpora for each in corpus.rglob("*") if each.is_file()):
        made_from.update(path.name.encode() + path.read_bytes())
    folder = args.work / f"examples-{made_from.hexdigest()[:12]}"
    if not (folder / "index.json").exists():
        folder.mkdir(parents=True, exist_ok=True)
        recordings = read_corpora(args.corpora)
        (folder / "recordings.pickle").write_bytes(pickle.dumps(recordings))
        stages.make_examples(folder, recordings, count, args.seed)
    (args.work / "examples").unlink(missing_ok=True)
    (args.work / "examples").symlink_to(folder.name)
    print(folder)


def fit(args: argparse.Namespace) -> None:
    stages, folder = STAGES[args.model], args.work / args.name
    folds = [fold for way in args.folds for fold in ([f"{way}-{i}" for i in range(FOLDS[way])] if way in FOLDS
                                                     else [way])]
    source = (args.work / "examples").resolve(strict=True)
    settings = {"examples": source.name, "updates": args.updates or stages.UPDATES, "members": args.members,
                "seed": args.seed,
                "left_out": args.without, "start": args.start_from, "rest_weight": args.rest_weight}
    # Models of one name are compared with each other's figures, so they must come from one recipe.
    if folder.exists() and json.loads((folder / "settings.json").read_text()) != settings:
        raise SystemExit(f"{folder} was fitted with other settings or examples; choose another name")
    folder.mkdir(exist_ok=True)
    (folder / "settings.json").write_text(json.dumps(settings))
    plans = [Plan(fold, settings["updates"], args.members, args.seed, args.without, "", args.rest_weight)
             for fold in folds]
    for plan in plans if args.start_from else []:
        plan.start = (args.work / args.start_from / f"{plan.fold}.model").read_text()
    in_parallel(lambda plan: (folder / f"{plan.fold}.model").write_text(stages.fit(source, plan)), plans)
    print(folder)


def completed(folder: Path, fold: str) -> str:
    """A tracker gets the calibration that `evaluate` has found, if it has."""
    text, path = (folder / f"{fold}.model").read_text(), folder / "calibration.json"
    found = {name: np.array(values) for name, values in json.loads(path.read_text()).items()} if path.exists() else None
    return with_tensors(text, found or stride_evaluation.UNCALIBRATED) if "\nkind tracker\n" in text else text


def left_out_by(folder: Path, way: str) -> Callable[[Recording], object]:
    models = {f"{way}-{i}": beat_stages.models_of(completed(folder, f"{way}-{i}")) for i in range(FOLDS[way])}
    return lambda recording: models[recording.folds[way]]


def ways_in(folder: Path) -> list[str]:
    return [way for way, count in FOLDS.items() if all((folder / f"{way}-{i}.model").exists() for i in range(count))]


def calibrate(folder: Path, recordings: list[Recording]) -> None:
    (folder / "calibration.json").unlink(missing_ok=True)
    counts = [count for way in ways_in(folder)
              for count in stride_evaluation.count_all(recordings, left_out_by(folder, way))]
    found = stride_evaluation.calibration_of(counts)
    (folder / "calibration.json").write_text(json.dumps({name: values.tolist() for name, values in found.items()}))


def evaluate(args: argparse.Namespace) -> None:
    folder = args.work / args.name
    if not ways_in(folder):
        raise SystemExit(f"{folder} has no model for each fold; fit some first")
    source = args.work / json.loads((folder / "settings.json").read_text())["examples"]
    cases = pickle.loads((source / "recordings.pickle").read_bytes())
    if args.model == "tracker":
        calibrate(folder, cases)
        cases = stride_evaluation.cases_of(cases)

    def figures(models_for: Callable[[Recording], object], name: str, is_live: bool = False) -> dict[str, Values]:
        if args.model == "beats":
            return beat_stages.figures_of(cases, models_for)
        counts = stride_evaluation.count_all(cases, models_for, is_live)
        (folder / f"failures-{name}.csv").write_text("\n".join(stride_evaluation.failures_of(counts)) + "\n")
        return stride_evaluation.figures_of(counts)

    shipped = {} if args.against else figures(lambda _: probe.Models(), "shipped")
    lower = (*stride_evaluation.LOWER_IS_BETTER, *beat_stages.LOWER_IS_BETTER)
    for way in ways_in(folder):
        for name, is_live in [(way, False), (f"{way}-live", True)][:1 + args.live]:
            found = figures(left_out_by(folder, way), name, is_live)
            (folder / f"figures-{name}.json").write_text(json.dumps(found))
            other = args.work / str(args.against) / f"figures-{way}.json"
            against = json.loads(other.read_text()) if args.against else shipped
            rival = args.against or "the shipped model, which has seen them"
            print(f"{way.upper()} LEFT OUT{', LIVE' * is_live}, against {rival}")
            print(*(table(group, values, against[group], lower) for group, values in found.items()), sep="", flush=True)


def ship(args: argparse.Namespace) -> None:
    folder = args.work / args.name
    if not (folder / f"{EVERYTHING}.model").exists() or not (folder / "figures-people.json").exists():
        raise SystemExit(f"{folder} needs the folds people and {EVERYTHING}, and has to be evaluated first")
    text = completed(folder, EVERYTHING)
    beat_stages.models_of(text)  # the product's own check
    (folder / "finished.model").write_text(text)
    print(shutil.copyfile(folder / "finished.model", args.to or HERE.parents[1] / "resources" / f"{args.model}.model"))


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev train", description=__doc__)
    parser.add_argument("model", choices=STAGES)
    parser.add_argument("--work", type=Path, default=HERE.parents[1] / "build" / "training",
                        help="where results are kept")
    commands = parser.add_subparsers(required=True)
    stages = {run.__name__: commands.add_parser(run.__name__) for run in (examples, fit, evaluate, ship)}
    for run in (examples, fit, evaluate, ship):
        stages[run.__name__].set_defaults(run=run)
    stages["examples"].add_argument("corpora", type=Path, nargs="+")
    for stage in ("fit", "evaluate", "ship"):
        stages[stage].add_argument("name", help="of this experiment")
    stages["examples"].add_argument("--count", type=int, help="of clips")
    stages["fit"].add_argument("--folds", nargs="+", choices=[*FOLDS, EVERYTHING], default=["people"])
    stages["fit"].add_argument("--updates", type=int)
    stages["fit"].add_argument("--members", type=int, default=1, help="the tracker's networks, whose odds are averaged")
    stages["fit"].add_argument("--without", nargs="+", default=[], metavar="PATTERN", help="features to leave out")
    stages["fit"].add_argument("--start-from", metavar="NAME", help="an earlier fit of the tracker, to go on from")
    stages["fit"].add_argument("--rest-weight", type=float, default=Plan.rest_weight,
                               help="of false steps, in the loss")
    for stage in ("examples", "fit"):
        stages[stage].add_argument("--seed", type=int, default=1)
    stages["evaluate"].add_argument("--against", metavar="NAME", help="an evaluated fit, in place of the shipped model")
    stages["evaluate"].add_argument("--live", action="store_true", help="also as the live tracker counts")
    stages["ship"].add_argument("--to", type=Path, help="in place of the file in resources")
    args = parser.parse_args()
    args.work /= args.model
    args.run(args)


if __name__ == "__main__":
    main()
