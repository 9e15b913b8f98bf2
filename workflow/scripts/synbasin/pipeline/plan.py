"""What the rules ask of a study: which files a job needs, and what a file's name stands for."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from synbasin import source
from synbasin.claims import paper
from synbasin.config.reading import ConfigError
from synbasin.experiment import Design, Experiment, Study
from synbasin.pipeline import batches, costs, division, fingerprints, paths
from synbasin.pipeline.work import Block, Ensemble, Prediction, Setup, Trial, digest

Known = TypeVar("Known")
CONFIRMED = ("basin", "trajectory")  # the measures of the design's confirmation


class Manner(NamedTuple):
    """How this run is carried out. None of it changes a number."""

    workers: batches.Workers | None = None  # to deal batches to; None runs single jobs
    anew: frozenset[str] = frozenset()  # of "trials" and "predictions": what the user has forced
    locate: Callable[[str], str] = str  # adds the prefix that an importing workflow has chosen


class Plan:
    def __init__(self, study: Study) -> None:
        self.study, self.manner = study, Manner()
        self.experiments = dict(study.experiments)
        if study.design:
            self.experiments[study.design.search.name] = study.design.search
        self.judged = paper.judged(study.experiments)
        self.experiments |= self.judged
        self._work: dict[tuple[str, str], list[Any]] = {}
        self._names: dict[tuple[str, str], str] = {}

    @property
    def design(self) -> Design:
        if self.study.design is None:
            raise ConfigError("The config has no `design:` section. Copy it from `synbasin init`.")
        return self.study.design

    # From experiments to files

    def work(self, name: str, kind: str) -> list[Any]:
        """An experiment's "trials" or "predictions"."""
        if (name, kind) not in self._work:
            divide: Any = {"trials": division.trials, "predictions": division.predictions}[kind]
            self._work[name, kind] = divide(self.experiments[name])
        return self._work[name, kind]

    def located(self, work: Sequence[Trial | Prediction]) -> list[tuple[Any, str]]:
        return [(piece, self.manner.locate(paths.path_of(piece))) for piece in work]

    def files(self, name: str, kind: str) -> list[str]:
        """What must be there before that work is gathered: its files, or the batches it lacks."""
        work, workers = self.work(name, kind), self.manner.workers
        if not workers:
            return [paths.path_of(piece) for piece in work]
        present = [kind not in self.manner.anew and Path(p).exists() for _, p in self.located(work)]
        missing = [0 if there else s for s, there in zip(costs.seconds(work), present, strict=True)]
        mark = paths.TRIAL_BATCH if kind == "trials" else paths.PREDICTION_BATCH
        whole = self.whole(name, kind)
        # Predictions start first, so the trials even them out.
        stretches = batches.deal(missing, workers if kind == "trials" else workers.in_one_round())
        return [mark.format(name=name, whole=whole, first=a, last=b) for a, b in stretches]

    def confirmation_files(self, measure: str) -> list[str]:
        trials = range(self.design.confirm_trials)
        name = self.confirmation_name
        return [paths.CONFIRMATION.format(design=name, trial=k, measure=measure) for k in trials]

    @cached_property
    def confirmation_name(self) -> str:
        roots = fingerprints.roots("confirm_synapse.py", CONFIRMED, ["trial", "table"])
        roots += fingerprints.roots("aggregate_trials.py")
        return digest(
            [self.design.search, source.code_hash(*roots), self.whole("design_search", "trials")]
        )

    # From a job's wildcards to its work

    def block(self, w: Any) -> Block:
        return Block(_look_up(self._ensembles, w.ensemble), int(w.seed), int(w.trial), int(w.block))

    def trial(self, w: Any) -> Trial:
        return Trial(_look_up(self._setups, w.setup), int(w.p), int(w.seed), int(w.trial))

    def prediction(self, w: Any) -> Prediction:
        return _look_up(self._predictions, w.prediction)

    def batch(self, w: Any, kind: str) -> list[Any]:
        work = _look_up({self.whole(w.name, kind): self.work(w.name, kind)}, w.whole)
        return work[int(w.first) : int(w.last) + 1]

    def confirmation(self, w: Any) -> list[Trial]:
        """As costly as the real one, whose fewer conditions are known only after the search."""
        seed, searched = self.design.confirm_seed, self.work("design_search", "trials")
        return [replace(t, seed=seed, trial=int(w.trial)) for t in searched if t.trial == 0]

    def experiment(self, w: Any) -> Experiment:
        return self.experiments[w.name]

    def whole(self, name: str, kind: str) -> str:
        """Names a list of work, so that a node with an edited config takes no other stretch."""
        if (name, kind) not in self._names:
            self._names[name, kind] = digest([paths.path_of(w) for w in self.work(name, kind)])
        return self._names[name, kind]

    def _everything(self, kind: str) -> list[Any]:
        return [piece for name in self.experiments for piece in self.work(name, kind)]

    @cached_property
    def _setups(self) -> dict[str, Setup]:
        return {trial.setup.name: trial.setup for trial in self._everything("trials")}

    @cached_property
    def _ensembles(self) -> dict[str, Ensemble]:
        return {paths.ensemble_name(s.ensemble): s.ensemble for s in self._setups.values()}

    @cached_property
    def _predictions(self) -> dict[str, Prediction]:
        return {prediction.name: prediction for prediction in self._everything("predictions")}


def _look_up(known: dict[str, Known], name: str) -> Known:
    if name not in known:
        raise ConfigError(
            f"No experiment of this config makes {name}. If the config or the code was edited "
            "during the run, start the run again."
        )
    return known[name]
