"""Every key of the config. Validation, the JSON Schema and the table of keys all come from here."""

import re
from typing import Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, create_model, field_validator, model_validator

from synbasin.config.values import (
    COLUMNS,
    CUES,
    PATTERNS,
    SHAPE,
    SOURCE,
    STIMULUS,
    SWITCH,
    Kind,
    choice,
    law_or,
    number,
    several,
    text,
    values_of,
)
from synbasin.experiment.conditions import LOAD_AXES, SWEEPABLE
from synbasin.measures import all_measures
from synbasin.measures.trajectory import SERIES
from synbasin.model.cue import DAMAGES, SWAP
from synbasin.model.laws import LAW_PREFIXES
from synbasin.model.learning_rules import DEFAULT_RULE, LEARNING_RULES
from synbasin.model.parameters import PARAMETERS, THRESHOLDS
from synbasin.support.ranges import Range, brief, spelling, suggestion

NAME = r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}"
# It never grows: a new rule's name starts with `_`, which no experiment's can.
RESERVED = {
    *("all", "default", "claims", "report", "gallery", "unused", "prune", "results", "config"),
    *("draw_patterns", "simulate_trial", "aggregate_trials", "solve_mean_field", "plot_figure"),
    *("predict_condition", "collect_predictions", "judge_claims", "write_report"),
    *("design", "design_search", "map_capacity", "confirm_synapse"),
    *("tabulate_design", "plot_design"),
    *("con", "prn", "aux", "nul"),  # not file names on Windows drives
}
SCRATCH_PREFIXES = ("x-", "_", ".")  # top-level keys that only hold YAML anchors
LOADS = (0.01, *(k / 50 for k in range(1, 26)))
RULES_IN_WORDS = "; ".join(f"`{rule.name}` {rule.meaning}" for rule in LEARNING_RULES.values())
NUMERIC_PARAMETERS = ("N", *(name for name, one in PARAMETERS.items() if one.allowed))
PROTOCOL_AXES = ("target", "cue", "damage", "synapse", "patterns")
FIGURE_AXES = (*SWEEPABLE, *PROTOCOL_AXES, *LOAD_AXES, "m0", "t", "xi")
MEASURED_COLUMNS = dict.fromkeys(name for one in all_measures().values() for name in one.by_column)
WIDTH = number(Range(50, 1000))


def _of_the_experiment(*words: str, summary: str, ending: str = "") -> Kind:
    """One of these words, or one with this ending. The experiment will say which of them it has."""
    spelled = {spelling(word): word for word in words}

    def read(key: str, value: Any) -> str:
        typed = text(200, ".+").read(key, value)
        return str(spelled.get(spelling(typed), typed))

    listed = {"enum": list(words)}
    return Kind(read, {"anyOf": [listed, {"pattern": ending}]} if ending else listed, summary)


AN_AXIS = _of_the_experiment(
    *FIGURE_AXES,
    ending=f"_(steps|strength|pattern)$|^({'|'.join(LAW_PREFIXES)})",
    summary="a setting's column, such as `g` or `synapse_b`; `alpha`, `p`, `m0`, `t` or `xi`",
)
A_VALUE = _of_the_experiment(
    *MEASURED_COLUMNS, *NUMERIC_PARAMETERS, summary="a column of the table or summary"
)

Numbers = tuple[float, ...]
Wholes = tuple[int, ...]


class KeyMistake(ValueError):
    """A mistake that belongs to one key of a section, whose line can then be given."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def key(default: Any, meaning: str) -> Any:
    """A key of the config, with its meaning for the docs."""
    return Field(default, description=meaning)


class Section(BaseModel):
    """A mapping of the config. Its keys may be spelled in any case, and no others are allowed."""

    model_config = ConfigDict(extra="forbid")

    @model_validator(mode="before")
    @classmethod
    def _recognise_keys(cls, data: Any) -> dict[str, Any]:
        if data is None:
            return {}
        if not isinstance(data, dict):
            raise ValueError(f"{brief(data)} is not a section. Give `key: value` lines.")
        names = {spelling(name): name for name in cls.model_fields}
        section: dict[str, Any] = {}
        seen = set()
        for typed, value in data.items():
            name = names.get(spelling(str(typed)))
            if name is None:
                if cls is Config and str(typed).startswith(SCRATCH_PREFIXES):
                    continue
                raise KeyMistake(typed, cls._unknown(str(typed), value))
            if name in seen:
                raise KeyMistake(typed, f"duplicate key: `{typed}` is `{name}` again. Keep one.")
            seen.add(name)
            if value is not None:
                section[name] = value
            elif cls is not Config:
                raise KeyMistake(typed, f"{name} has no value. Give one, or delete the line.")
        return section

    @classmethod
    def _unknown(cls, typed: str, value: Any) -> str:
        """The message for a key that this section does not have."""
        shown = "" if value in (None, "") or isinstance(value, dict) else f" = {value!s:.60}"
        start, name = f"unknown key `{typed}`{shown}.", spelling(typed)
        if typed.isdigit():
            return f"{start} If it follows a decimal comma, write a point."
        if ":" in typed or "=" in typed:
            return f"{start} Write `key: value`, with a colon and a space."
        if cls is FigureKeys:
            return f"{start} {suggestion(typed, cls.model_fields)}"
        if name == "batch":
            return f"{start} It cannot stand here: put it at the top level."
        if name in map(spelling, SharedKeys.model_fields) and cls is not DesignKeys:
            home = "under `defaults:` or on an experiment"
            return f"{start} It cannot stand here: put it {home}."
        if name in ExperimentKeys.model_fields and cls is not DesignKeys:
            return f"{start} It cannot stand here: put it on an experiment."
        if name in FigureKeys.model_fields and cls is ExperimentKeys:
            return f"{start} It cannot stand here: put it under `figure:`."
        if name in ConditionKeys.model_fields and issubclass(cls, SharedKeys):
            return f"{start} It cannot stand here: put it on a condition."
        return f"{start} {suggestion(typed, cls.model_fields)}"


ModelKeys: Any = create_model(
    "ModelKeys",
    __base__=Section,
    __doc__="The model, for `defaults`, an experiment or a condition.",
    **{  # type: ignore[call-overload]
        name: (
            Annotated[tuple[Any, ...], values_of(parameter)],
            key(None if parameter.default is None else (parameter.default,), parameter.meaning),
        )
        for name, parameter in PARAMETERS.items()
    },
)


class NetworkKeys(ModelKeys):  # type: ignore[misc]
    """The network, for `defaults`, an experiment or a condition."""

    N: Annotated[Wholes, several(number("N"))] = key((5000,), "Number of neurons.")
    exact_activity: Annotated[tuple[bool, ...], several(SWITCH, grids=False)] = key(
        (False,), "Give each random pattern exactly round(fN) active neurons."
    )
    learning: Annotated[Any, law_or(several(choice(*LEARNING_RULES), grids=False))] = key(
        (DEFAULT_RULE.name,), f"How patterns become weights: {RULES_IN_WORDS}."
    )
    alpha: Annotated[Numbers, several(number("alpha"))] = key(
        None, "Loads: a network stores round(alpha x N) patterns. By default, `default_alpha`."
    )
    p: Annotated[Wholes, several(number("p"))] = key(
        None, "Numbers of patterns, in place of alpha."
    )
    m0: Annotated[Numbers, several(number("m0"))] = key(
        tuple(k / 10 for k in range(1, 11)),
        "Initial overlaps, for the measures that start from chosen cues.",
    )

    @model_validator(mode="after")
    def _one_of_each_pair(self) -> Self:
        for first, second in (THRESHOLDS, ("alpha", "p")):
            if {first, second} <= self.model_fields_set:
                a, b = (", ".join(map(str, getattr(self, name)[:3])) for name in (first, second))
                raise KeyMistake(
                    second, f"{first} = {a} and {second} = {b} are both given. Keep one."
                )
        return self


class SharedKeys(NetworkKeys):
    """Settings for `defaults` or an experiment."""

    measure: Annotated[str, choice(*all_measures())] = key(None, "What a trial measures.")
    trials: Annotated[int, number("trials")] = key(11, "Networks for each load.")
    seed: Annotated[int, number("seed")] = key(1, "Names the set of random networks.")
    steps: Annotated[int, number("steps")] = key(100, "Updates in a run.")
    success: Annotated[float, number("success")] = key(0.7, "Least final match of a recall.")
    m0_step: Annotated[float, number("m0_step")] = key(0.01, "Spacing of a basin scan's cues.")
    times: Annotated[tuple[int | str, ...], several(number("steps", "last"))] = key(
        (0, "last"), "Steps at which `inputs` and `recall` look."
    )
    self_coupling: Annotated[tuple[bool, ...], several(SWITCH, grids=False)] = key(
        (False,),
        "Whether the mean field keeps its self-coupling term Gamma/2. `[true, false]` draws both.",
    )
    predict: Annotated[bool, SWITCH] = key(True, "Draw the dynamical theory.")
    t_max: Annotated[int, number("steps")] = key(None, "Last step that a plot over time shows.")


class ProtocolKeys(Section):
    """What is done in a run, for an experiment or a condition."""

    target: Annotated[tuple[Any, ...], PATTERNS] = key(
        None, "The pattern to recall. By default, the first that a trial stores."
    )
    cue: Annotated[tuple[Any, ...], CUES] = key(
        None, "Where runs start, in place of `m0`. See [Targets and cues](#targets-and-cues)."
    )
    damage: Annotated[tuple[str, ...], several(choice(*DAMAGES), grids=False)] = key(
        (SWAP,), "How a noisy cue is made. See [Targets and cues](#targets-and-cues)."
    )
    synapse: Annotated[Any, law_or()] = key(
        None, "[A law of your own](../docs/using/laws.md), in place of gamma, tau and U_SE."
    )
    stimulus: Annotated[tuple[Any, ...], STIMULUS] = key(
        None, "Inputs over time, in phases from t = 0. See [Stimuli](#stimuli)."
    )

    @model_validator(mode="after")
    def _cue_or_m0(self) -> Self:
        if {"cue", "m0"} <= self.model_fields_set:
            raise KeyMistake(
                "cue", "cue and m0 are both given, and one replaces the other. Keep one."
            )
        return self


class ConditionKeys(ProtocolKeys, NetworkKeys):
    """Keys of a condition."""

    patterns: Annotated[Any, law_or()] = key(
        None, "[A function](../docs/using/laws.md) that draws them."
    )
    label: Annotated[str, text(200)] = key("", "Name in legends and tables.")
    panel: Annotated[str, text(26, "[a-z]+", "letters a to z")] = key(
        "", "Panels to appear in: `a`, or `ab` for two."
    )
    marker: Annotated[
        str, choice("dash", "square", "cross", "star", "circle", "triangle", "diamond", "plus")
    ] = key("", "Shape of the points.")
    versus: Annotated[str, text(200)] = key(
        "",
        "For `basin` and `capacity`, the label to compare with. See [Comparisons](#comparisons).",
    )


class PanelKeys(Section):
    """Keys of a panel."""

    title: Annotated[str, text(200)] = key("", "Heading.")
    show: Annotated[str, choice(*SERIES)] = key(
        "overlap", "The quantity that a `trajectory` panel draws."
    )
    m0: Annotated[Numbers, several(number("m0"))] = key((), "Draw only these initial overlaps.")


class FigureKeys(Section):
    """Keys of `figure`."""

    kind: Annotated[str, choice("lines", "map")] = key(
        "", "Lines against x, or colours over x and y."
    )
    x: Annotated[str, AN_AXIS] = key("", "The horizontal axis.")
    y: Annotated[str, AN_AXIS] = key("", "A map's vertical axis.")
    value: Annotated[str, A_VALUE] = key("", "What the lines or colours show.")
    xlabel: Annotated[str, text(200)] = key("", "Your own label for the horizontal axis.")
    ylabel: Annotated[str, text(200)] = key("", "Your own label for the vertical axis.")
    xscale: Annotated[str, choice("linear", "log")] = key(
        "", "By default linear, but `log` for N and for values that span decades."
    )
    yscale: Annotated[str, choice("linear", "log")] = key("", "The same for the vertical axis.")
    width_mm: Annotated[float, WIDTH] = key(
        None, "The printed width. By default 120 for one panel, and 180 for several."
    )
    dpi: Annotated[float, number(Range(50, 1200))] = key(
        None, "Pixels per inch of the PNG. By default 300."
    )
    math: Annotated[bool, SWITCH] = key(
        False, "Typeset `$...$` in these labels, in conditions' labels and in panels' titles."
    )

    @model_validator(mode="after")
    def _only_a_map_has_y(self) -> Self:
        if self.y and self.kind == "lines":
            raise KeyMistake(
                "y",
                f"y = {self.y} is a map's second axis, but kind = lines. Give `kind: map`, or "
                "name what the lines show as `value`.",
            )
        return self


class ExperimentKeys(ProtocolKeys, SharedKeys):
    """Keys of an experiment."""

    conditions: list[ConditionKeys] = key(None, "The models to compare. Without it there is one.")
    title: Annotated[str, text(200)] = key("", "Heading in the report.")
    caption: Annotated[str, text(5000)] = key("", "Text under the figure in the report.")
    panels: dict[str, PanelKeys] = key(None, "Panels by letter, for the conditions' `panel`.")
    figure: FigureKeys = key(None, "What to draw, over which axes. See [Figures](#figures).")
    against: Annotated[str, AN_AXIS] = key("", "For `basin` and `capacity`, the figure's `x`.")
    default_alpha: Annotated[Numbers, several(number("alpha"))] = key(
        LOADS, "The loads to use if neither `alpha` nor `p` is set, here or in `defaults`."
    )
    patterns: Annotated[Any, law_or(SOURCE)] = key(
        None, "In place of random ones: a file or folder, which sets N and f, or a function."
    )
    shape: Annotated[Wholes, SHAPE] = key(
        None, "Of a pattern as a picture. Images are resized to it."
    )
    threshold: Annotated[float, number(Range(-1e9, 1e9))] = key(
        None, "The grey level, from 0 to 1, or the value that parts active from silent."
    )
    invert: Annotated[bool, SWITCH] = key(False, "Swap the file's active and silent neurons.")
    variable: Annotated[str, text(200)] = key(None, "The array to take from a file of several.")
    columns: Annotated[Wholes, COLUMNS] = key(
        None, "The columns of a table that are neurons, counted from 1."
    )

    @model_validator(mode="after")
    def _one_horizontal_axis(self) -> Self:
        if self.against and self.figure and self.figure.x:
            raise KeyMistake(
                "against",
                f"against = {self.against} and the figure's x = {self.figure.x} are both given, "
                "and mean the same. Keep one.",
            )
        return self

    @field_validator("conditions", mode="before")
    @classmethod
    def _is_list(cls, value: Any) -> Any:
        if not isinstance(value, list) or not value:
            raise ValueError(
                f"conditions = {value!s:.60}. Give a list of lines like `- {{gamma: 0.5}}`."
            )
        return value

    @field_validator("panels", mode="before")
    @classmethod
    def _is_lettered(cls, value: Any) -> Any:
        if not isinstance(value, dict) or not all(re.fullmatch("[a-z]", str(k)) for k in value):
            raise ValueError(
                f"panels = {value!s:.60}. Name each by a letter, as in `a: {{title: Text}}`."
            )
        return value


class DesignKeys(Section):
    """Keys of `design`. Its other settings come from `defaults`."""

    tau: Annotated[Numbers, several(number("tau"))] = key(None, "Recovery times to search.")
    U_SE: Annotated[Numbers, several(number("U_SE"))] = key(None, "Utilisations to search.")
    g: Annotated[Numbers, several(number("g"))] = key(None, "Inhibitions: one map for each.")
    alpha: Annotated[Numbers, several(number("alpha"))] = key(None, "Loads that the area spans.")
    trials: Annotated[int, number("trials")] = key(None, "Networks in the search.")
    confirm_trials: Annotated[int, number("trials")] = key(
        None, "Networks in the confirmation, which uses the next seed."
    )
    map_f: Annotated[Numbers, several(number("f"))] = key(None, "f in the capacity map.")
    map_theta: Annotated[Numbers, several(number("theta"))] = key(None, "theta in that map.")
    width_mm: Annotated[float, WIDTH] = key(None, "The printed width of its figures, if you wish.")


class Config(Section):
    """A synbasin config file."""

    defaults: SharedKeys = key(None, "Settings that every experiment inherits.")
    experiments: dict[str, ExperimentKeys] = key(
        None, "Experiments by name. Each name is a target."
    )
    design: DesignKeys = key(None, "The search for the best synapse.")
    batch: Annotated[bool, SWITCH] = key(
        None, "Run many trials in one process. It changes no number. By default, on a cluster."
    )
    standalone: Annotated[bool, SWITCH] = key(
        False, "This config is whole. It takes the place of earlier ones, and does not add to them."
    )

    @field_validator("experiments", mode="before")
    @classmethod
    def _names_are_safe(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            raise ValueError(f"experiments = {value}. Give each a name, as in `my_run:`.")
        for name in value:
            if not re.fullmatch(NAME, str(name)):
                raise KeyMistake(
                    name,
                    f"the experiment name {name!r} is unsafe in a path. Use up to 64 ASCII "
                    "letters, digits, `_` and `-`, starting with a letter or digit.",
                )
            if str(name).lower() in RESERVED:
                raise KeyMistake(
                    name, f"the experiment name `{name}` is reserved. Try `my_{name}`."
                )
        return {str(name): experiment for name, experiment in value.items()}
