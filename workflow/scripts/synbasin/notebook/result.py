"""An experiment's tables and figure."""

import json
import os
import warnings
from contextlib import ExitStack
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from synbasin.config.figure import unused_labels, with_figure
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.pieces import as_json
from synbasin.experiment.tables import write_csv
from synbasin.figures.methods import as_markdown, paragraph
from synbasin.figures.selection import Tables
from synbasin.pipeline import formats, store
from synbasin.pipeline.paths import table_files
from synbasin.support.disk import atomic_path, write_text


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What `run_experiment` and `load_results` return.

    Each table begins with the columns `condition` and `label`, and the condition's parameters.

    Attributes
    ----------
    table : DataFrame
        Medians and quartiles over the trials.
    summary : DataFrame
        Each condition's capacity and basin area, or how many trials recall from each cue.
    trials : DataFrame
        Every trial.
    theory : DataFrame
        The steady state at N = infinity.
    prediction : DataFrame
        The dynamics at N = infinity. It is empty unless the figure draws them.
    course : DataFrame
        The overlaps over time that an itinerary's figure draws. Otherwise it is empty.
    settings : dict
        Every setting, with what was inherited, derived or swept spelled out.
    versions : dict
        Of synbasin, Python and the libraries that made the tables.
    """

    table: pd.DataFrame
    summary: pd.DataFrame
    theory: pd.DataFrame
    prediction: pd.DataFrame
    trials: pd.DataFrame
    course: pd.DataFrame
    versions: dict[str, str]
    _experiment: Experiment
    _origin: dict[str, Any]  # what its files say, or are to say, of how it was made

    @property
    def settings(self) -> dict[str, Any]:
        """Every setting, with what was inherited, derived or swept spelled out."""
        return dict(json.loads(as_json(self._experiment)))

    def methods(self) -> str:
        """Describe the experiment in a paragraph for a paper.

        Returns
        -------
        str
            The model, every setting, the statistics, the theories and the software's versions.
            The workflow writes the same to results/tables/NAME.methods.md.
        """
        return paragraph(self._experiment, self._origin | {"versions": self.versions})

    def save(self, directory: str | os.PathLike[str] = ".") -> None:
        """Write the tables and methods as the workflow does, for `load_results` to open.

        Parameters
        ----------
        directory : str or Path
            They go into its results/tables/, under the experiment's name. They replace those of
            an earlier result of that name.

        Examples
        --------
        >>> import synbasin as sb
        >>> sb.run_experiment({"measure": "capacity", "N": 500, "p": 5}, name="mine").save("kept")
        >>> sb.load_results("mine", "kept").table["trials"].tolist()
        [11]
        """
        files = table_files(self._experiment.name, directory)
        about = self._origin | {"versions": self.versions, "saved": True}
        with ExitStack() as stack:  # an earlier result is replaced whole or not at all
            for kind, path in files.items():
                partial = stack.enter_context(atomic_path(path))
                store.write_frame(partial, kind, self._experiment, getattr(self, kind), about=about)
        for kind in "table", "summary":
            write_csv(files[kind].with_suffix(".csv"), getattr(self, kind))
        write_text(files["table"].with_suffix(".methods.md"), as_markdown(self.methods()))

    def plot(self, ax: Any = None, **keys: Any) -> Any:
        """Draw the figure that the workflow draws, or another from the same tables.

        It follows your Matplotlib settings, and the workflow's look where you have set nothing.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, or a list of them
            Draw into these, one for each panel, and not into a new figure.
        **keys
            The keys of an experiment's `figure`, which replace its own: `kind`, `x`, `y`, `value`,
            `xlabel`, `ylabel`, `xscale`, `yscale`, `width_mm`, `dpi` and `math`.

        Returns
        -------
        matplotlib.figure.Figure
            A notebook shows it, and its `savefig` writes it.

        Examples
        --------
        >>> import synbasin as sb
        >>> result = sb.run_experiment({"measure": "capacity", "N": 500, "alpha": [0.05, 0.9]})
        >>> figure = result.plot(value="retrieved", width_mm=85)
        >>> figure.savefig("recalls.pdf")  # doctest: +SKIP
        """
        from matplotlib.axes import Axes  # Matplotlib is slow to import

        from synbasin.figures import style
        from synbasin.figures.figure import draw

        tables = Tables(*(getattr(self, kind) for kind in Tables._fields))
        if formats.has_theory_of_free_patterns(self._origin | {"settings": self.settings}):
            theory, prediction = (
                one[~one["exact_activity"]] for one in (self.theory, self.prediction)
            )
            tables = tables._replace(theory=theory, prediction=prediction)
        keys = {key: value for key, value in keys.items() if value is not None}
        experiment = with_figure(self._experiment, keys)
        for warning in unused_labels(experiment):
            warnings.warn(warning, stacklevel=2)
        if experiment.measure.for_sweeps and not experiment.views and tables.course.empty:
            raise ValueError(
                "x = t needs the time courses, which a sweep does not keep. Run the experiment "
                "again with `figure: {x: t}`; the workflow repeats no trial for that."
            )
        for view in experiment.views:
            if view.quantity.column not in (*tables.table, *tables.summary):
                raise ValueError(
                    f"These results have no `{view.quantity.column}`, as an earlier version stored "
                    f"them. Build the target `{experiment.name}` again."
                )
        if ax is None:
            with style.users_style():
                return draw(experiment, tables)

        users_axes = list(np.ravel(ax))
        if not users_axes or not all(isinstance(one, Axes) for one in users_axes):
            raise ValueError(
                f"ax = {ax!r:.60} is no Matplotlib axes. Give one, as from plt.subplots()."
            )
        for key in ("width_mm", "dpi"):
            if key in keys:
                raise ValueError(
                    f"{key} = {keys[key]} has no effect on ax, whose figure is your own. Leave "
                    "one out."
                )
        with style.users_style(style.PALETTE):
            return draw(experiment, tables, users_axes)

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self._brief().to_string(index=False, max_rows=20)}"

    def _repr_html_(self) -> str:
        heading = "".join(f"<p>{escape(line)}</p>" for line in self._heading().split("\n"))
        return f"{heading}{self._brief().to_html(index=False, max_rows=20)}"

    def _heading(self) -> str:
        one = self._experiment
        first = (
            f"Result `{one.name}`: {one.measure.name}, {one.trials} trials of seed {one.seed}. "
            "It has table, trials, summary, theory, prediction, plot(), methods() and save()."
        )
        read = [f"Read {line}." for line in one.what_was_read]
        return "\n".join([first, *read, *one.theory_notes])

    def _brief(self) -> pd.DataFrame:
        one = self._experiment
        if not one.measure.for_sweeps:
            return self.summary.drop(columns=["condition", *one.conditions[0].parameters])
        return self.table[["label", "alpha", "m0", *one.measure.for_sweeps, "retrieved", "outcome"]]
