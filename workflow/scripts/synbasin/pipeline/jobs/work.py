"""The costly jobs: patterns, trials and predictions. Each file is written as soon as it is done."""

import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from synbasin.experiment.measure import Columns
from synbasin.experiment.pieces import Block, Ensemble, PredictionTask, Setup, Trial, as_json
from synbasin.experiment.trials import run_prediction, run_trials
from synbasin.pipeline import store
from synbasin.pipeline.jobs.job import Job, die_on_interrupt, left_to_do
from synbasin.simulation import engines, sizing
from synbasin.simulation.draws import Draw
from synbasin.simulation.patterns import Words, draw_word


def draw_patterns(job: Job) -> None:
    """Draw a block of one network's random patterns."""
    ensemble, flags = job.setting("ensemble", Ensemble), job.arguments
    write_block(job.output("patterns"), Block(ensemble, flags.seed, flags.trial, flags.block))


def simulate(job: Job) -> None:
    """Simulate the one trial that the flags name, or a batch, which draws its own patterns."""
    die_on_interrupt()
    setups, flags = _setups_of(job), job.arguments
    only = {"setup": 0, "p": flags.p, "seed": flags.seed, "trial": flags.trial}
    listed = job.settings.get("trials", [only])
    trials = [Trial(**one | {"setup": setups[one["setup"]]}) for one in listed]
    reuse = not (flags.no_reuse or flags.force_once)
    write_trials(left_to_do(job, trials), reuse, job.inputs("patterns"))


def predict(job: Job) -> None:
    """Solve the dynamics at N = infinity, for one condition or a batch."""
    for prediction, path in left_to_do(job, job.setting("predictions", tuple[PredictionTask, ...])):
        store.write_arrays(path, "prediction", prediction, [run_prediction(prediction)])


def compile_kernel(_: Job) -> None:
    """No rule's job: it is started beside the first ones, so that the trials find the kernel."""
    engines.kernel_for()


def _setups_of(job: Job) -> list[Setup]:
    """The job's setups. The user's patterns, if any, are read from a file next to the settings."""
    setups = list(job.setting("setups", tuple[Setup, ...]))
    if not job.settings["pattern_bits"]:
        return setups
    bits = job.arguments.settings.with_name(job.settings["pattern_bits"]).read_bytes()
    patterns = replace(setups[0].ensemble.patterns, bits=bits)
    return [replace(one, ensemble=replace(one.ensemble, patterns=patterns)) for one in setups]


def write_trials(
    trials: Sequence[tuple[Trial, Path]], reuse: bool, pattern_files: Sequence[str] = ()
) -> None:
    """With `reuse`, no case is simulated twice. Pattern files can serve only a single trial."""
    places = {id(trial): path for trial, path in trials}
    folders = {path.parent.parent for _, path in trials} if reuse else set()
    setups = sorted(one for folder in folders for one in folder.glob("*-*"))
    origins: dict[int, list[store.Origin]] = {}

    def known(trial: Trial) -> Mapping[int, Columns]:
        family = (folder for folder in setups if folder.name.startswith(trial.setup.family))
        place = places[id(trial)]
        others = [folder / place.name for folder in family if folder != place.parent]
        cases, origins[id(trial)] = _known_cases(trial, others)
        if len(cases) < len(trial.setup.cases):
            origins[id(trial)].append(engines.origin())
        return cases

    if trials:
        engines.kernel_for()  # first, or the compiler would need its memory beside the network's
    words = None
    if pattern_files:
        ((only, _),) = trials
        words = read_words(pattern_files, only.setup.ensemble, only.seed, only.trial)
    for trial, columns in run_trials((trial for trial, _ in trials), known, words):
        store.write_arrays(places[id(trial)], "trial", trial, [columns], origins.pop(id(trial)))


def _known_cases(
    trial: Trial, others: Sequence[Path]
) -> tuple[dict[int, Columns], list[store.Origin]]:
    """The cases that these files have, and what simulated them."""
    found: dict[int, Columns] = {}
    origins: list[store.Origin] = []
    for path in filter(Path.exists, others):
        wanted = {as_json(case): k for k, case in enumerate(trial.setup.cases) if k not in found}
        if not wanted:
            break
        with suppress(store.StoreError, KeyError, TypeError):  # what is damaged is simulated again
            about = store.read_about(path)
            cases = about["settings"]["setup"]["cases"]
            expected = json.loads(as_json(trial))
            expected["setup"]["cases"] = cases
            columns = store.read_columns(path, "trial", expected)
            numbers = columns.pop("case")
            for number, case in enumerate(map(as_json, cases)):
                if case in wanted:
                    found[wanted[case]] = {k: v[numbers == number] for k, v in columns.items()}
                    origins += about["simulated_by"]
    return found, origins


# Pattern files: a block of one network's random patterns, with a row group for each 64.


def write_block(path: str, block: Block) -> None:
    """Draw a block's patterns and write them, 64 to a row group."""
    ensemble = block.ensemble
    draw = Draw(block.seed, block.trial, ensemble.N, ensemble.f)
    size = sizing.block_size(ensemble.N)
    words = range(block.block * size // 64, (block.block + 1) * size // 64)
    groups = ({"bits": draw_word(draw, w, ensemble.exact_activity)} for w in words)
    store.write_arrays(path, "patterns", block, groups)


def read_words(paths: Sequence[str], ensemble: Ensemble, seed: int, trial: int) -> Iterator[Words]:
    for k, path in enumerate(paths):
        block = Block(ensemble, seed, trial, k)
        yield from (group["bits"] for group in store.read_arrays(path, "patterns", block))
