"""How a run is carried out: in batches or not, and what is forced. None of it changes a number.

Work is split into batches so that all the cores or nodes stay busy.
"""

import os
import sys
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from synbasin.pipeline.dag import patches
from synbasin.pipeline.dag.invocation import Invocation

LONGEST_SECONDS = 900  # short jobs are scheduled sooner

# For each kind of work, the rule that does one piece and the rule that does a batch.
RULES = {
    "trials": ("simulate_trial", "_simulate_batch"),
    "predictions": ("predict_condition", "_predict_batch"),
}


class Workers(NamedTuple):
    """The cores or nodes that run batches."""

    number: int
    shortest_seconds: float  # a smaller batch would not repay its start
    share: float  # of the work left, that one round of batches takes

    def in_one_round(self) -> "Workers":
        """The same workers, with one batch each."""
        return self._replace(share=1)


def local(cores: int) -> Workers:
    """The cores of this machine. Their batches get ever smaller, so that they end together."""
    return Workers(cores, shortest_seconds=3, share=0.65)


def cluster(jobs: int) -> Workers:
    """So many jobs at once on a cluster, in one round."""
    return Workers(jobs, shortest_seconds=20, share=1)


def split(seconds: Sequence[float], workers: Workers) -> list[tuple[int, int]]:
    """Stretches (first, last) that cover every piece whose cost is not zero.

    A stretch keeps a network's loads together, and two numbers are all that a node needs to know.
    """
    ends = list(accumulate(_sizes(sum(seconds), workers)))[:-1]
    stretches: dict[int, tuple[int, int]] = {}
    before = 0.0
    for index, cost in enumerate(seconds):
        if cost:
            batch = bisect_right(ends, before + cost / 2)
            stretches[batch] = stretches.get(batch, (index,))[0], index
            before += cost
    return list(stretches.values())


def priority(seconds: float) -> float:
    """The longest batch starts first, but after the theories, whose priority is 0."""
    return -1 / (1 + seconds)


def _sizes(total: float, workers: Workers) -> Iterator[float]:
    """The seconds of each batch, in rounds of one for each worker."""
    number = max(1, min(workers.number, int(total / workers.shortest_seconds)))
    left = total / number  # for each worker
    while left - (size := min(workers.share * left, LONGEST_SECONDS)) >= workers.shortest_seconds:
        yield from [size] * number
        left -= size
    yield from [left] * number


class Mode(NamedTuple):
    """Whether a run uses batches, and what it forces."""

    workers: Workers | None  # that share the batches; None runs single jobs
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


def _workers(invocation: Invocation) -> Workers:
    if invocation.is_on_cluster:
        return cluster(invocation.nodes)
    return local(invocation.cores)
