"""Make the results that have fixed names follow the config and the code.

Each such job reads a stamp, a small file that holds its fingerprint and is rewritten when that
changes. Stamps live under .snakemake/, so deleting it rebuilds tables and figures, not trials.
"""

from collections.abc import Callable, Iterator
from pathlib import Path

from synbasin import layout
from synbasin.atomic import write_text
from synbasin.pipeline.fingerprints import fingerprint
from synbasin.pipeline.plan import Plan


def stamp(rule: str, name: str = "all") -> str:
    return f".snakemake/synbasin/{rule}.{name}"


def write_stamps(plan: Plan, locate: Callable[[str], str]) -> None:
    """`locate` adds the prefix that an importing workflow may have chosen."""
    for rule, name, settings in _settings(plan):
        path, current = Path(locate(stamp(rule, name))), fingerprint(rule, settings)
        if not path.exists() or path.read_text("utf-8") != current:
            write_text(path, current)


def _settings(plan: Plan) -> Iterator[tuple[str, str, object]]:
    simulation, prediction = fingerprint("simulate_trial"), fingerprint("predict_condition")
    for name, experiment in plan.experiments.items():
        yield "aggregate_trials", name, (experiment, simulation)
        yield "solve_mean_field", name, experiment
        yield "collect_predictions", name, (experiment, prediction)
        yield "plot_figure", name, experiment
    yield "judge_claims", "all", plan.judged
    template = layout.REPORT_TEMPLATE.read_text("utf-8")
    yield "write_report", "all", (list(plan.study.experiments.values()), template)
    if design := plan.study.design:
        yield "map_capacity", "all", (design.map_f, design.map_theta)
        yield "tabulate_design", "all", (design, fingerprint("confirm_synapse"))
        yield "plot_design", "all", design
