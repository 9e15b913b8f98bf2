"""Find the results that no experiment of this config uses. Only our own files are candidates."""

import re
from collections.abc import Iterator
from pathlib import Path

from synbasin.atomic import PARTIAL_SUFFIX
from synbasin.pipeline import work
from synbasin.pipeline.plan import Plan
from synbasin.pipeline.store import is_ours

FINGERPRINTED = re.compile(r".*-[0-9a-f]{16}(/(seed|trial)[\w.-]+)?\.parquet")


def report_unused(plan: Plan, root: Path, delete: bool) -> None:
    """`root` is the folder that holds results/."""
    unused = sorted(set(_stored(plan, root)) - {root / path for path in _used(plan)})
    for place in sorted({path if "-" not in path.parent.name else path.parent for path in unused}):
        print(place)
    amount = f"{len(unused)} files, {sum(path.stat().st_size for path in unused) / 1e6:.1f} MB"
    if not delete:
        print(f"Unused by this config: {amount}. The target `prune` deletes them.")
        return
    for path in unused:
        path.unlink()
    for folder in {path.parent for path in unused}:
        if not any(folder.iterdir()):
            folder.rmdir()
    print(f"Deleted {amount}.")


def _used(plan: Plan) -> Iterator[str]:
    for name, experiment in plan.experiments.items():
        yield from (*plan.outputs(name), *plan.trial_files(name), *plan.prediction_files(name))
        for N, f, p in work.setups(experiment):
            for trial in range(experiment.trials):
                yield from plan.pattern_files(N, f, p, experiment.seed, trial)
    if design := plan.study.design:
        yield from plan.outputs("design")
        yield from (*plan.confirmation_files("basin"), *plan.confirmation_files("trajectory"))
        for trial in range(design.confirm_trials):
            yield from plan.confirmation_patterns(trial)


def _stored(plan: Plan, root: Path) -> Iterator[Path]:
    results = root / "results"
    yield from results.rglob(f".*{PARTIAL_SUFFIX}")
    for stage in ("patterns", "trials", "predictions"):
        files = (results / stage).rglob("*.parquet")
        yield from (path for path in files if FINGERPRINTED.fullmatch(path.as_posix()))
    for table in (results / "tables").glob("*.trials.parquet"):
        if is_ours(table):
            outputs = (root / path for path in plan.outputs(table.name.split(".")[0]))
            yield from filter(Path.exists, outputs)
