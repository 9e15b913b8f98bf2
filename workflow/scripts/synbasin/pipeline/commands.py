"""Turn a rule's task into the shell command that runs its script."""

import pickle
import shlex
import sys
import tempfile
from collections.abc import Callable, Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from synbasin import layout, source
from synbasin.pipeline import fingerprints, paths, receipts
from synbasin.pipeline.job import Job
from synbasin.pipeline.plan import Plan
from synbasin.pipeline.tasks import Task
from synbasin.pipeline.work import Trial, digest

# Whatever the user's environment says: a notebook's backend, warnings as errors, no script folder,
# or no bytecode, without which every job would compile the library again.
ENVIRONMENT = (
    "MPLBACKEND=agg MATPLOTLIBRC= PYTHONWARNINGS= PYTHONSAFEPATH= PYTHONDONTWRITEBYTECODE="
)
_code_hash = cache(source.code_hash)


class Commands:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.dry_run, self.conda = plan, False, False

    def script(self, name: str, task_of: Callable[[Any], Task]) -> Callable[..., "Command"]:
        """For a rule's `params`."""
        return lambda wildcards, input, output: Command(
            self, name, task_of(wildcards), input, output
        )

    @cached_property
    def orders(self) -> tempfile.TemporaryDirectory[str]:
        """Where this run leaves its jobs' orders. It goes when the run ends."""
        Path(".snakemake").mkdir(exist_ok=True)
        orders = tempfile.TemporaryDirectory(prefix="orders-", dir=".snakemake")
        if self.conda:  # whose environments have no synbasin of their own
            Path(orders.name, "synbasin").symlink_to(layout.LIBRARY)
        return orders

    @property
    def launch(self) -> str:
        """How every command begins. Naming the cache saves each job the search for it."""
        kept = f"{layout.CACHE_VARIABLE}={shlex.quote(str(layout.cache_folder()))}"
        python = shlex.quote(sys.executable)
        if self.conda:
            python = f"PYTHONPATH={shlex.quote(self.orders.name)} python"
        return f"{ENVIRONMENT} {kept} {python} {shlex.quote(str(layout.SCRIPTS / 'launch.py'))}"


class Command:
    """As text, it is the command; the first such use writes the job's order."""

    def __init__(
        self, commands: Commands, script: str, task: Task, input: Any, output: Any
    ) -> None:
        self.commands, self.script, self.task = commands, script, task
        self.input, self.output = _named(input), _named(output)
        self.inputs = [] if task.reads else list(map(str, input))
        self.outputs = list(map(str, output))

    def __str__(self) -> str:
        order = "ORDER" if self.commands.dry_run else self._order
        return f"{self.commands.launch} {shlex.join([str(layout.SCRIPTS / self.script), order])}"

    def is_stale(self, hashed: Callable[[str], str]) -> bool:
        """Whether outputs that are there must be made again all the same."""
        if not any(Path(path).exists() for path in self.outputs):
            return False
        if self.task.fixed_names:
            return not receipts.is_current(self._fingerprint(), self.inputs, self.outputs, hashed)
        return "mark" in self.output  # a batch is planned only if its results are missing

    def _code(self) -> tuple[tuple[Path, ...], str]:
        roots = fingerprints.roots(self.script, self.task.measures, self.task.parts)
        return roots, _code_hash(*roots)

    def _fingerprint(self) -> str:
        task = self.task
        return digest(
            [self._code()[1], task.settings, task.also, [*map(paths.path_of, task.reads)]]
        )

    @cached_property
    def _order(self) -> str:
        task, plan = self.task, self.commands.plan
        kind = "trials" if task.writes and isinstance(task.writes[0], Trial) else "predictions"
        receipt = (self._fingerprint(), self.inputs, self.outputs) if task.fixed_names else None
        work, anew = plan.located(task.writes or task.reads), kind in plan.manner.anew
        job = Job(task.settings, work, self.input, self.output, anew, self._code(), receipt)
        with tempfile.NamedTemporaryFile(dir=self.commands.orders.name, delete=False) as order:
            pickle.dump(job, order)
        return order.name


def _named(files: Mapping[str, Any]) -> dict[str, Any]:
    return {k: str(v) if isinstance(v, str) else list(map(str, v)) for k, v in files.items()}
