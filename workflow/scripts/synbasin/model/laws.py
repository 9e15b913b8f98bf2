"""The user's own laws: a class or function that `use` names, and how it is loaded and called."""

import hashlib
import inspect
import sys
import traceback
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from synbasin.model import Model
from synbasin.support.ranges import suggestion

# The keys that take a law, and what each calls it with, ahead of its own arguments.
GIVEN_FIRST = {"synapse": (), "learning": ("patterns", "f"), "patterns": ("N", "p", "f")}
LAW_KEYS = tuple(GIVEN_FIRST)
LAW_PREFIXES = tuple(f"{key}_" for key in LAW_KEYS)  # of the columns of their arguments

# Each of these has random numbers of its own.
START, ADVANCE, LEARNING, PATTERNS, SHUFFLE = range(1, 6)
Streams = Callable[[int, int], Any]  # from one of those and a step to a NumPy generator


@dataclass(frozen=True)
class Law:
    """A name in a file, with one value for each argument. A notebook gives the `code` itself."""

    name: str
    file: str = ""
    digest: str = ""  # of the file's content
    arguments: tuple[tuple[str, Any], ...] = ()
    why_no_theory: str = ""  # as its trial has found
    # The rest is never stored, and no result depends on the last two.
    code: Any = field(default=None, repr=False)
    source: bytes = field(default=b"", compare=False, repr=False)
    variables: int = field(default=0, compare=False, repr=False)
    seconds: float = field(default=0.0, compare=False, repr=False)  # for each neuron and step

    def __str__(self) -> str:
        return f"{self.file}:{self.name}" if self.file else self.name

    def as_read(self) -> "Law":
        """With the present content of its file, which is not run."""
        if not self.file:
            return self
        try:
            source = Path(self.file).expanduser().read_bytes()
        except (OSError, RuntimeError) as error:
            raise ValueError(
                f"{self.file} cannot be read ({getattr(error, 'strerror', error)}). Give its path, "
                f"with .py, from the working folder, {Path.cwd()}."
            ) from None
        return replace(self, digest=hashlib.sha256(source).hexdigest(), source=source)

    def load(self) -> Any:
        """The class or function. A job has only the hash of the file, so it reads that again."""
        if self.code is not None:
            return self.code
        read = self if self.source else self.as_read()
        if read.digest != self.digest:
            raise ValueError(f"{self.file} was edited during the run. Start the run again.")
        module = _module_of(self.file, read.source)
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
        named = [one for one in parameters if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)]
        first, given = GIVEN_FIRST[key], dict(self.arguments)
        if len([one for one in named[: len(first)] if one.name != "rng"]) < len(first):
            raise ValueError(f"It is given {', '.join(first)} first. Begin its parameters so.")
        own = {one.name: one for one in named[len(first) :] if one.name != "rng"}
        takes_any = any(one.kind is one.VAR_KEYWORD for one in parameters)
        for name, value in given.items():
            if name == "rng" or not (takes_any or name in own):
                cure = suggestion(name, own) if own else "It takes none: delete that."
                raise ValueError(f"{name} = {value} is no argument of it. {cure}")
        for name, parameter in own.items():
            if parameter.default is parameter.empty and name not in given:
                cure = "Give one beside `use`"
                if key == "synapse" and not inspect.isclass(self.load()):
                    cure = "It is a function: name a class with start, efficacy and advance"
                raise ValueError(f"Its argument `{name}` has no value. {cure}.")

    def __call__(self, *first: Any, **more: Any) -> Any:
        """What its class or function returns, given these and its own arguments."""
        return called(self.load(), *first, **more, **dict(self.arguments))


@lru_cache(16)
def _module_of(file: str, source: bytes) -> ModuleType:
    """Run the file. An import would leave bytecode beside it, and miss a quick edit."""
    module = ModuleType(f"synbasin_law_{hashlib.sha256(source).hexdigest()[:16]}")
    module.__file__ = str(Path(file).expanduser().absolute())
    sys.modules[module.__name__] = module  # where a dataclass looks for it
    if b"\0" in source:
        raise ValueError(f"{file} is not Python source in UTF-8. Save it as that.")
    called(exec, compile(source, file, "exec"), vars(module))
    return module


def check_static(model: Model) -> None:
    """Raise a ValueError unless the model leaves room for a synapse of the user's own."""
    if model.U_SE or model.x0 != 1:
        given = f"gamma = {model.gamma:g}" if model.U_SE else f"x0 = {model.x0:g}"
        raise ValueError(
            f"synapse replaces the model's own, which has {given}. Give a model with static "
            "synapses, and its threshold as theta_hat."
        )


def takes_rng(function: Any) -> bool:
    """Whether it asks for random numbers, by a parameter of that name."""
    try:
        code = function.load() if isinstance(function, Law) else function
        return "rng" in inspect.signature(code).parameters
    except ValueError:  # a compiled function may have no signature
        return False


def drawn_by(function: Any, streams: Streams, stream: int, *first: Any) -> Any:
    """Call a function that is called only once for a network, with `rng` if it takes that."""
    more = {"rng": streams(stream, 0)} if takes_rng(function) else {}
    if isinstance(function, Law):
        return function(*first, **more)
    return called(function, *first, **more)


def called(function: Callable[..., Any], /, *arguments: Any, **named: Any) -> Any:
    """Call the user's code. An exception gains a note with the last line of theirs that ran."""
    try:
        return function(*arguments, **named)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        own = [frame for frame in frames if frame.filename == frames[0].filename]
        if own:
            error.add_note(f"in {own[-1].filename}, line {own[-1].lineno}")
        elif code := getattr(function, "__code__", None):  # the call itself does not fit it
            error.add_note(f"in {code.co_filename}, line {code.co_firstlineno}")
        raise


def in_one_line(error: BaseException) -> str:
    """An exception's kind, with its place in the user's code if it has one, and its message."""
    return f"{' '.join([type(error).__name__, *getattr(error, '__notes__', ())])}: {error}"
