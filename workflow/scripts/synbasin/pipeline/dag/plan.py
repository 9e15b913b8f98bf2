"""A study as pieces of work, and the piece that a job's wildcards stand for."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, NoReturn, TypeVar

from synbasin import paper
from synbasin.experiment.experiment import Design, Experiment, Study, predictions_of, trials_of
from synbasin.experiment.pieces import Block, Ensemble, PredictionTask, Setup, Trial, digest
from synbasin.pipeline import staleness
from synbasin.support.versions import code_hash

Known = TypeVar("Known")


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.judged = paper.judged(study.experiments)
        self.experiments = dict(study.experiments)  # with those that claims and design add
        if study.design:
            self.experiments[study.design.search.name] = study.design.search
        self.experiments |= self.judged
        self.configured = [*study.experiments, *study.unresolved]
        self.names = [*self.experiments, *study.unresolved]
        self.work, self.fingerprint = cache(self._work), cache(self._fingerprint)

    def experiment(self, name: str) -> Experiment:
        self.require([name])
        return self.experiments[name]

    def require(self, names: Iterable[str]) -> None:
        """Stop if one of these experiments waits for a pattern file that a rule has yet to make."""
        for name in names:
            if name in self.study.unresolved:
                files = " and ".join(self.study.pattern_files[name])
                stop(
                    f"{self.study.unresolved[name]} A rule makes that file, and no trial can be "
                    f"planned without its content. Build {files} first, in a run of its own."
                )

    @property
    def design(self) -> Design:
        if self.study.design is None:
            stop("The config has no `design:` section. Copy it from `synbasin init`.")
        return self.study.design

    @cached_property
    def confirmation_name(self) -> str:
        """The fingerprint of the confirmation's files."""
        search = replace(self.design.search, warnings=())
        code = code_hash(*staleness.CONFIRMATION_CODE)
        return digest([search, code, self.fingerprint("design_search", "trials")])

    def _work(self, name: str, kind: str) -> list[Any]:
        """An experiment's "trials" or "predictions"."""
        experiment = self.experiment(name)
        if kind == "trials":
            return trials_of(experiment, code_hash(*staleness.trial_code(experiment.measure)))
        code = staleness.prediction_code(experiment.measure)
        return predictions_of(experiment, code_hash(*code))

    def _fingerprint(self, name: str, kind: str) -> str:
        """A hash of that list. A batch is known by its places in it, which an edit would move."""
        return digest([piece.file_name for piece in self.work(name, kind)])

    # From a job's wildcards to its work

    def block(self, w: Any) -> Block:
        return Block(_look_up(self._ensembles, w.ensemble), int(w.seed), int(w.trial), int(w.block))

    def trial(self, w: Any) -> Trial:
        return Trial(_look_up(self._setups, w.setup), int(w.p), int(w.seed), int(w.trial))

    def prediction(self, w: Any) -> PredictionTask:
        return _look_up(self._predictions, w.prediction)

    def trial_batch(self, w: Any) -> list[Trial]:
        return self._batch(w, "trials")

    def prediction_batch(self, w: Any) -> list[PredictionTask]:
        return self._batch(w, "predictions")

    def confirmation(self, w: Any) -> list[Trial]:
        """Trials as costly as the confirmation's, which are known only after the search."""
        seed, searched = self.design.confirm_seed, self.work("design_search", "trials")
        return [replace(t, seed=seed, trial=int(w.trial)) for t in searched if t.trial == 0]

    def _batch(self, w: Any, kind: str) -> list[Any]:
        """The pieces of work from `first` to `last`."""
        work = _look_up({self.fingerprint(w.name, kind): self.work(w.name, kind)}, w.fingerprint)
        return work[int(w.first) : int(w.last) + 1]

    def _everything(self, kind: str) -> list[Any]:
        return [piece for name in self.experiments for piece in self.work(name, kind)]

    @cached_property
    def _setups(self) -> dict[str, Setup]:
        return {trial.setup.name: trial.setup for trial in self._everything("trials")}

    @cached_property
    def _ensembles(self) -> dict[str, Ensemble]:
        return {ensemble_name(setup.ensemble): setup.ensemble for setup in self._setups.values()}

    @cached_property
    def _predictions(self) -> dict[str, PredictionTask]:
        return {prediction.name: prediction for prediction in self._everything("predictions")}


@cache
def ensemble_name(ensemble: Ensemble) -> str:
    """The name of the folder of its patterns."""
    code = code_hash(*staleness.WORK_CODE)
    return f"N{ensemble.N}-f{ensemble.f:.4g}-{digest([ensemble, code])}"


def stop(mistake: object) -> NoReturn:
    """End with a config error. Snakemake would show an exception's traceback, or ignore it."""
    sys.exit(f"Config error: {mistake}")


def _look_up(known: dict[str, Known], name: str) -> Known:
    """What a wildcard stands for, or a message that the run is out of date."""
    if name not in known:
        stop(
            f"No experiment of this config makes {name}. If the config or the code was edited "
            "during the run, start the run again."
        )
    return known[name]
