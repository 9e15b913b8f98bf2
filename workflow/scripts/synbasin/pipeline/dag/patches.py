"""All that the workflow changes in Snakemake. docs/developing/snakemake.md says why."""

import sys
import threading
from collections.abc import Callable
from typing import Any

from synbasin.pipeline.dag.invocation import does_not_fit, internal, settings_of

# The reasons to run a job that Snakemake finds from dates and from its records under .snakemake/,
# each with the type of its value.
IGNORED_REASONS: dict[str, Callable[[], object]] = {
    "updated_input": set,
    "code_changed": bool,
    "params_changed": bool,
    "input_changed": bool,
    "software_stack_changed": bool,
    "no_metadata": bool,
    "outdated_metadata": bool,
}


def around_planning(workflow: Any, before: Callable[[], None], after: Callable[[], None]) -> None:
    """Call back before and after the graph of jobs is built. Snakemake has no handler for that."""
    build = internal(workflow, "_build_dag")

    def build_dag(*arguments: Any, **options: Any) -> None:
        before()
        build(*arguments, **options)
        after()

    workflow._build_dag = build_dag


def judge_by_content(workflow: Any) -> None:
    """Our jobs run if their results are missing or stale, whatever dates and records say."""
    dag = internal(workflow, "dag")
    theirs, ours = internal(dag, "reason"), {}
    reason_class = _reason_class()

    def reason(job: Any) -> Any:
        if job not in ours:
            settings = settings_of(job)
            if settings is None:
                return theirs(job)
            ours[job] = reason_class()
            ours[job].forced = ours[job].is_stale = settings.finds_stale(job.output)
        return ours[job]

    dag.reason = reason


def _reason_class() -> Any:
    """A kind of Snakemake's `Reason` to run a job, which ignores dates and Snakemake's records."""
    base = internal(sys.modules.get("snakemake.jobs"), "Reason")

    class ReasonByContent(base):  # type: ignore[misc, valid-type]
        is_stale = False

        def __str__(self) -> str:
            if self.is_stale:
                return "Made from other settings, code or inputs, or changed since"
            return str(super().__str__())

    for name, empty in IGNORED_REASONS.items():
        internal(base(), name)
        setattr(ReasonByContent, name, _always(empty))
    return ReasonByContent


def _always(empty: Callable[[], object]) -> property:
    """An attribute that stays empty, whatever is stored in it."""
    return property(lambda self: empty(), lambda self, value: None)


def stale_results(workflow: Any) -> list[str]:
    """The first output of each stale job.

    Snakemake must now mean to run them all, or it has not asked `judge_by_content`.
    """
    dag = internal(workflow, "dag")
    stale = [job for job in dag.jobs if settings_of(job) and dag.reason(job).is_stale]
    is_restricted = internal(dag, "rules_allowed_for_needrun")
    if not (is_restricted or all(map(internal(dag, "needrun"), stale))):
        does_not_fit("it would take stale results for current")
    return [str(job.output[0]) for job in stale]


def allow_inputs_dated_ahead(workflow: Any) -> None:
    """Snakemake would fail a finished job for that, and delete its results."""
    dag = internal(workflow, "dag")
    check = internal(dag, "check_output_mtime")

    async def check_output_mtime(job: Any, *arguments: Any, **options: Any) -> None:
        if settings_of(job) is None:
            await check(job, *arguments, **options)

    dag.check_output_mtime = check_output_mtime


def treat_alike(workflow: Any, names: set[str]) -> None:
    """Let a flag that names one of these rules apply to all of them."""
    rules = {rule for rule in internal(workflow, "rules") if rule.name in names}
    for flag, alike in ("force", rules), ("priority", rules), ("until", names), ("omit", names):
        chosen = internal(workflow, f"dag.{flag}rules")
        if chosen & alike:
            chosen.update(alike)


def keep_default_target(workflow: Any) -> Callable[[], None]:
    """An imported rule would become the default target. Call what this returns after the rules."""
    before = internal(workflow, "default_target")
    changes = internal(workflow, "modifier.ruleinfo_overwrite")  # of `use rule ... with:`

    def restore() -> None:
        if not getattr(changes, "default_target", False):
            workflow.default_target = before

    return restore


def default_to_first_rule(workflow: Any) -> None:
    """For an importing workflow that has no rule of its own."""
    is_asked = internal(workflow, "dag_settings.targets") or workflow.dag_settings.target_jobs
    if not is_asked and workflow.default_target is None:
        internal(workflow, "dag.targetrules").add(next(iter(workflow.rules)))


def keep_one_timer(workflow: Any) -> None:
    """The scheduler sets a timer whenever it wakes, also by a timer. So each job that ends would
    add a wake-up a second for the rest of the run, until they fill a core."""
    scheduler, pending = internal(workflow, "scheduler"), threading.Event()
    if not (hasattr(scheduler, "_schedule_reevalutation") and hasattr(scheduler, "_open_jobs")):
        return  # this serves only speed, so a release that has other names does without

    def wake() -> None:
        pending.clear()
        scheduler._open_jobs.release()

    def wake_after(seconds: float) -> None:
        if not pending.is_set():
            pending.set()
            timer = threading.Timer(seconds, wake)
            timer.daemon = True  # or the exit would wait for it
            timer.start()

    scheduler._schedule_reevalutation = wake_after  # as Snakemake spells it
