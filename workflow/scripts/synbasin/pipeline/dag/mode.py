"""How a run is carried out: in batches or not, and what is forced. None of it changes a number."""

import os
import sys
from collections.abc import Callable
from typing import NamedTuple

from synbasin.pipeline.dag import batches, patches
from synbasin.pipeline.dag.invocation import Invocation

# For each kind of work, the rule that does one piece and the rule that does a batch.
RULES = {
    "trials": ("simulate_trial", "_simulate_batch"),
    "predictions": ("predict_condition", "_predict_batch"),
}


class Mode(NamedTuple):
    workers: batches.Workers | None  # that share the batches; None runs single jobs
    shows_files: bool  # whether finished pieces have their single jobs in the graph, in batches too
    forced: list[str]  # the kinds of work that the user wants made again
    forced_files: list[str]
    run_id: str


def choose_mode(invocation: Invocation, batch: bool | None, say: Callable[[str], None]) -> Mode:
    """`batch` is the config's."""
    if invocation.is_on_cluster and " " in sys.executable:
        sys.exit(
            f"Snakemake cannot start cluster jobs with {sys.executable}, whose path has a space. "
            "Make the environment elsewhere: make env VENV=/a/shared/folder"
        )
    for rules in RULES.values():
        patches.treat_alike(invocation.workflow, set(map(invocation.rule_name, rules)))
    forced, cut = invocation.named("force"), invocation.named("until") | invocation.named("omit")
    drawing = invocation.rule_name("draw_patterns")
    single = {drawing, *(invocation.rule_name(rule) for rule, _ in RULES.values())}
    files = sorted(name for name in forced | cut if single & {*invocation.makers_of(name)})

    if batch is None:  # a profile that groups single trials has chosen its own way
        batch = invocation.is_on_cluster and not invocation.is_grouped("simulate_trial")
    if batch and invocation.is_main_process and (named := [*files, *cut & {drawing}]):
        say(f"This run has single jobs in place of batches, since a flag names {named[0]}.")
        batch = False

    kinds = {kind for kind, (rule, _) in RULES.items() if invocation.rule_name(rule) in forced}
    if drawing in forced:
        kinds.add("trials")
    own = [sorted(kinds), [name for name in files if name in forced], os.urandom(6).hex()]
    return Mode(
        _workers(invocation) if batch else None,
        bool(cut) or not invocation.runs_jobs,
        *invocation.handed_on(f"forced beside {drawing}", own),  # a key for each imported module
    )


def _workers(invocation: Invocation) -> batches.Workers:
    if invocation.is_on_cluster:
        return batches.cluster(invocation.nodes)
    return batches.local(invocation.cores)
