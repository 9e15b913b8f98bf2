"""The user's pattern files as inputs. A rule of an importing workflow may make them.

Their content decides which jobs there are, so a run that would change one stops before it starts.
"""

import os
from functools import cache
from pathlib import Path

from synbasin.experiment.experiment import Study
from synbasin.pattern_files.folders import reads_sub_folders, would_list
from synbasin.pipeline.dag.invocation import Invocation
from synbasin.pipeline.dag.plan import stop

SPECIAL = set("{}<>")  # Snakemake would take them for wildcards, so no rule can name such a file


class PatternFiles:
    def __init__(self, study: Study, invocation: Invocation) -> None:
        self._study, self._invocation = study, invocation
        self._paths = {
            name: [Path(path).expanduser() for path in paths]
            for name, paths in study.pattern_files.items()
        }
        self._needed: set[str] = set()  # the experiments that have jobs in the graph
        self._made = cache(self._made_by_rules)

    def inputs(self, name: str) -> list[str]:
        """An experiment's patterns and cues, and whatever of them a rule makes."""
        if name not in self._paths:
            return []
        self._needed.add(name)
        paths = {one for path in self._paths[name] for one in (str(path), *self._made(path))}
        return sorted(one for one in paths if not SPECIAL & set(one))

    def report_errors(self) -> None:
        """Stop at an error that was put off, unless a rule may yet make the file and so mend it."""
        for name, error in self._study.unresolved.items():
            if not any(
                self._made(one) or self._is_filled_by_rules(one) for one in self._paths[name]
            ):
                stop(error)

    def refuse_changes(self) -> None:
        """Stop if this run would change a pattern file that its trials were planned from."""
        paths = [
            (name, path, path.resolve())
            for name in sorted(self._needed)
            for path in self._paths[name]
        ]
        if not paths:
            return
        for job in self._invocation.jobs_to_run():
            for output in job.output:
                made = Path(output).resolve()
                for name, typed, path in paths:
                    if path.is_relative_to(made) or would_list(path, made):
                        key = "patterns" if typed == self._paths[name][0] else "cue"
                        stop(
                            f"experiment `{name}`: {key} = {typed} would be changed "
                            f"in this run, by the rule {job.rule}, and no trial can be planned "
                            f"without its content. Build {output} first, in a run of its own."
                        )

    def _made_by_rules(self, path: Path) -> list[str]:
        """The path, a folder above it or files in it, spelled as the rules that make them do."""
        above = [one for one in path.parents if not Path.cwd().is_relative_to(one.resolve())]
        places = [path, *above]
        if path.is_dir() and self._is_filled_by_rules(path):
            places += path.rglob("*") if reads_sub_folders(path) else path.iterdir()
        spellings = (one for place in places for one in _spellings(place))
        return [one for one in spellings if self._invocation.makers_of(one)]

    def _is_filled_by_rules(self, folder: Path) -> bool:
        """Whether any rule writes into this folder."""
        starts = tuple(f"{one}/" for one in _spellings(folder))
        return any(pattern.startswith(starts) for pattern in self._invocation.output_patterns())


def _spellings(path: Path) -> set[str]:
    """The ways in which a rule may have written this path."""
    return {str(path), str(path.absolute()), os.path.relpath(path)}
