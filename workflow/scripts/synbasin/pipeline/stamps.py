"""Make the results that have fixed names follow the config and the code.

Each such job reads a stamp: an empty file named by the job's fingerprint. A job that ends well
notes that name beside it. Until the note is the current name, every start renews the stamp, so
even what a run with an older config finishes later counts as out of date.

Stamps live under .snakemake/, so deleting it rebuilds tables and figures, not trials.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from synbasin import layout
from synbasin.atomic import write_text
from synbasin.pipeline.fingerprints import fingerprint

if TYPE_CHECKING:
    from synbasin.pipeline.plan import Plan

SUFFIX, NOTE = ".stamp", "built"


def stamp(plan: "Plan", rule: str) -> Callable[[Any], str]:
    """An input function for `rule`."""
    return lambda wildcards: _path(plan, rule, wildcards.get("name", "all"))


def renew_stamps(plan: "Plan", locate: Callable[[str], str]) -> None:
    """`locate` adds the prefix that an importing workflow may have chosen."""
    own = ("aggregate_trials", "solve_mean_field", "collect_predictions", "plot_figure")
    shared = ["judge_claims", "write_report"]
    shared += ["map_capacity", "tabulate_design", "plot_design"] if plan.study.design else []
    jobs = [(rule, name) for rule in own for name in plan.experiments]
    for rule, name in (*jobs, *((rule, "all") for rule in shared)):
        path = Path(locate(_path(plan, rule, name)))
        note = path.with_name(NOTE)
        if not (path.exists() and note.exists() and note.read_text("utf-8") == path.name):
            write_text(path, "")


@contextmanager
def noting(inputs: Sequence[str]) -> Iterator[None]:
    """Around a job's work: note its stamp, if it has one, once the work is done."""
    stamps = [Path(path) for path in inputs if path.endswith(SUFFIX)]
    for path in stamps:
        path.with_name(NOTE).unlink(missing_ok=True)
    yield
    for path in stamps:
        write_text(path.with_name(NOTE), path.name)


def _path(plan: "Plan", rule: str, name: str) -> str:
    current = fingerprint(rule, _settings(plan, rule, name))
    return f".snakemake/synbasin/{rule}.{name}/{current}{SUFFIX}"


def _settings(plan: "Plan", rule: str, name: str) -> object:
    match rule:
        case "aggregate_trials":
            return plan.experiments[name], fingerprint("simulate_trial")
        case "collect_predictions":
            return plan.experiments[name], fingerprint("predict_condition")
        case "judge_claims":
            return plan.judged
        case "write_report":
            return list(plan.study.experiments.values()), layout.REPORT_TEMPLATE.read_text("utf-8")
        case "map_capacity":
            return plan.design.map_f, plan.design.map_theta
        case "tabulate_design" | "plot_design":
            return plan.design, fingerprint("confirm_synapse")
    return plan.experiments[name]
