"""The user's own laws: a class or function that `use` names, and how it is loaded and called."""

import inspect
import traceback
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from synbasin.model import Model
from synbasin.model.law_files import LawFile, name_of
from synbasin.support import disk
from synbasin.support.ranges import suggestion

# The keys that take a law, and what each calls it with, ahead of its own arguments.
GIVEN_FIRST = {"synapse": (), "learning": ("patterns", "f"), "patterns": ("N", "p", "f")}
LAW_KEYS = tuple(GIVEN_FIRST)
LAW_PREFIXES = tuple(f"{key}_" for key in LAW_KEYS)  # of the columns of their arguments

# Each of these has random numbers of its own.
START, ADVANCE, LEARNING, PATTERNS, SHUFFLE = range(1, 6)
Streams = Callable[[int, int], Any]  # from one of those and a step to a NumPy generator


class UnrepeatableLaw(ValueError):
    """A law has given two answers to one question."""

    def __init__(self, key: str) -> None:
        super().__init__(key)

    def __str__(self) -> str:
        cure = "Draw random numbers only from a parameter `rng`"
        if self.args[0] == "synapse":
            cure += ", and keep all that changes in the state"
        return f"{self.args[0]} gave another result when it was called again. {cure}."


@dataclass(frozen=True)
class Law:
    """A name in a file, with one value for each argument. A notebook gives the `code` itself."""

    name: str
    file: str = ""
    digest: str = ""  # of the file's content
    arguments: tuple[tuple[str, Any], ...] = field(default=(), compare=False)
    # What its trial has found.
    reads: tuple[tuple[str, str], ...] = ()  # the other files that it depends on, with their hashes
    numpy: str = ""  # its version, as another may draw other random numbers
    why_no_theory: str = ""
    is_fixed: bool = False  # a function gives every trial the same patterns
    # The rest is never stored, and no result depends on the last three.
    code: Any = field(default=None, repr=False)
    # The arguments are compared by this, since Python takes True and 1 for equal.
    _arguments_as_text: str = field(default="", init=False, repr=False)
    attenuation: float = field(default=0.0, compare=False, repr=False)  # the model keeps it
    variables: int = field(default=0, compare=False, repr=False)
    seconds: float = field(default=0.0, compare=False, repr=False)  # for each neuron and step

    def __post_init__(self) -> None:
        vars(self)["_arguments_as_text"] = repr(self.arguments)

    def __str__(self) -> str:
        return f"{self.file}:{self.name}" if self.file else self.name

    def load(self) -> Any:
        """The class or function. A job has only the hashes of its files, so it reads them again."""
        if self.code is not None:
            return self.code
        return self.found_in(_run_as_tried(self.file, self.digest, self.reads, Path.cwd()))

    def found_in(self, file: LawFile) -> Any:
        """Its class or function in a file that has run."""
        module = file.module
        if callable(found := getattr(module, self.name, None)):
            return found
        own = [
            name
            for name, value in vars(module).items()
            if callable(value) and getattr(value, "__module__", "") == module.__name__
        ]
        cure = suggestion(self.name, own) if own else "Define it there."
        raise ValueError(f"{self.file} has no class or function `{self.name}`. {cure}")

    def check_arguments(self, key: str) -> None:
        """Raise a ValueError unless it can be called as the law of this key, with its arguments."""
        parameters = inspect.signature(self.load()).parameters.values()
        given = dict(self.arguments)
        filled = {*_handed_to(list(parameters), GIVEN_FIRST[key], given), "rng"}
        own = {one.name: one for one in _named(parameters) if one.name not in filled}
        takes_any = any(one.kind is one.VAR_KEYWORD for one in parameters)
        for name, value in given.items():
            if name in filled or not (takes_any or name in own):
                cure = suggestion(name, own) if own else "It takes none: delete that."
                raise ValueError(f"{name} = {value} is no argument of it. {cure}")
        for name, parameter in own.items():
            if parameter.default is parameter.empty and name not in given:
                cure = "Give one beside `use`"
                if key == "synapse" and not inspect.isclass(self.load()):
                    cure = "It is a function: name a class with start, efficacy and advance"
                raise ValueError(f"Its argument `{name}` has no value. {cure}.")

    def __call__(self) -> Any:
        """A synapse of its class, with its arguments."""
        return called(self.load(), **dict(self.arguments))


@lru_cache(16)
def _run_as_tried(file: str, digest: str, reads: tuple[tuple[str, str], ...], _: Path) -> LawFile:
    """The last argument is the working folder, from which the names start."""
    expected = {name_of(Path(file).expanduser()): digest, **dict(reads)}
    run: LawFile = called(LawFile, file, expected)
    return run


def check_static(model: Model) -> None:
    """Raise a ValueError unless the model leaves room for a synapse of the user's own."""
    if model.U_SE or model.x0 != 1:
        given = f"gamma = {model.gamma:g}" if model.U_SE else f"x0 = {model.x0:g}"
        raise ValueError(
            f"synapse replaces the model's own, which has {given}. Give a model with static "
            "synapses."
        )


def takes_rng(function: Any) -> bool:
    """Whether it asks for random numbers, by a parameter of that name."""
    return any(parameter.name == "rng" for parameter in _parameters(function))


def drawn_by(function: Any, streams: Streams, stream: int, **first: Any) -> Any:
    """Call a function that is called only once for a network.

    It gets those of the values `first` that it has parameters for, and `rng` if it takes that.
    """
    named = {}
    if isinstance(function, Law):
        function, named = function.load(), dict(function.arguments)
    parameters = _parameters(function)
    if takes_rng(function):
        named["rng"] = streams(stream, 0)
    if any(one.kind is one.VAR_POSITIONAL for one in parameters):
        return called(function, *first.values(), **named)
    for name, what in _handed_to(parameters, list(first), named).items():
        named[name] = first[what]
    in_order = [named.pop(one.name) for one in parameters if one.kind is one.POSITIONAL_ONLY]
    return called(function, *in_order, **named)


def _handed_to(
    parameters: Sequence[inspect.Parameter], first: Sequence[str], arguments: Collection[str]
) -> dict[str, str]:
    """For each of a function's parameters that we fill, the name of the value that it gets.

    A parameter of the same name gets that value. The other values go in order to the parameters
    that would otherwise have none. The very first parameter is filled even if it has a default.
    """
    named = [one for one in _named(parameters) if one.name != "rng"]
    handed = {one.name: one.name for one in named if one.name in first}
    empty = [
        one.name
        for place, one in enumerate(named[: len(first)])
        if one.name not in handed
        and (place == 0 or (one.default is one.empty and one.name not in arguments))
    ]
    return handed | dict(zip(empty, (name for name in first if name not in handed), strict=False))


def _parameters(function: Any) -> list[inspect.Parameter]:
    try:
        return list(inspect.signature(function).parameters.values())
    except ValueError:  # a compiled function may have no signature
        return [inspect.Parameter("values", inspect.Parameter.VAR_POSITIONAL)]


def _named(parameters: Collection[inspect.Parameter]) -> list[inspect.Parameter]:
    """The parameters, less *args and **kwargs."""
    return [one for one in parameters if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)]


def called(function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
    """Call the user's code. An exception gains a note with the last line of theirs that ran."""
    try:
        return function(*arguments, **named)
    except Exception as error:
        stack = traceback.extract_tb(error.__traceback__)
        frames = [frame for frame in stack if not frame.filename.startswith(str(disk.LIBRARY))]
        own = [frame for frame in frames if frame.filename == frames[0].filename]
        if own:
            error.add_note(f"in {own[-1].filename}, line {own[-1].lineno}")
        elif code := getattr(function, "__code__", None):  # the call itself does not fit it
            error.add_note(f"in {code.co_filename}, line {code.co_firstlineno}")
        raise


def in_one_line(error: BaseException) -> str:
    """An exception's kind, with its place in the user's code if it has one, and its message."""
    return f"{' '.join([type(error).__name__, *getattr(error, '__notes__', ())])}: {error}"
