"""Run a user's file of laws as it is now, and know every other file that it depends on.

Python's own import keeps a module for the life of the process, and its bytecode can miss a quick
edit. So the file gets an `__import__` of ours, which runs the user's other modules afresh. An audit
hook tells us which files its code opens.
"""

import ast
import builtins
import hashlib
import importlib
import os
import sys
import sysconfig
from collections.abc import Mapping, Sequence
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec, module_from_spec, resolve_name
from pathlib import Path
from types import FrameType, ModuleType
from typing import Any

from synbasin.support import disk

OWNER = "__law_file__"  # among the builtins of the user's code, the LawFile that runs it
WRITING = os.O_WRONLY | os.O_TRUNC | os.O_APPEND | os.O_EXCL
SYSTEM_FOLDERS = ("/etc", "/proc", "/sys", "/usr/share")
# Compiled libraries open such files unseen. So each counts as read if the code names it.
UNSEEN_SUFFIXES = (".h5", ".hdf5", ".mat", ".nc", ".nwb", ".parquet", ".feather")


class LawFile:
    """One run of the file. `hashes` has the SHA-256 of it and of all that its code has read so far.

    If hashes are `expected`, the code may read only those files, and only with that content.
    """

    def __init__(self, file: str, expected: Mapping[str, str] | None = None) -> None:
        _watch_files()
        importlib.invalidate_caches()
        self._file, self._expected = file, expected
        self._path = Path(file).expanduser().absolute()
        self._builtins = vars(builtins) | {"__import__": self._import, OWNER: self}
        self._modules: dict[str, ModuleType | None] = {}  # None stands for an installed library
        self._written: set[str] = set()
        self.hashes: dict[str, str] = {}
        for name in expected or ():
            self.note(name)
        self.module = ModuleType(self._path.stem)
        self._run(self.module, self._path, shown_as=file)

    def note(self, path: str | Path) -> None:
        """Take the hash of a file that the law depends on, if there is such a file."""
        name = name_of(path)
        if name in self._written:
            return
        digest = _digest(name)
        if self._expected is not None and digest != self._expected.get(name, ""):
            if name in self._expected:
                raise ValueError(f"{name} was edited during the run. Start the run again.")
            raise ValueError(
                f"{self._file} reads {name} only in some runs, so an edit of that file would be "
                f"missed. Read or import it at the top of {self._file}."
            )
        if digest:
            self.hashes[name] = digest

    def note_text(self, text: object, folder: Path = Path()) -> None:
        """Note the file that a piece of text names, if it is of a kind that is opened unseen."""
        if isinstance(text, str) and text.lower().endswith(UNSEEN_SUFFIXES):
            self.note(folder / os.path.expanduser(text))  # noqa: PTH111, which never raises

    def opened(self, path: Path, flags: int) -> None:
        """The law's code, or a library that it has called, is about to open this file."""
        if _is_installed(path):
            return
        if path.suffix == ".pyc":
            raise ValueError(
                f"{self._file} loads the module {path.name.partition('.')[0]} indirectly, so an "
                "edit of it would be missed. Use an `import` statement."
            )
        if flags & WRITING:
            self._written.add(name_of(path))
        elif "__pycache__" not in path.parts:
            self.note(path)

    def _run(self, module: ModuleType, path: Path, shown_as: str) -> None:
        self.note(path)
        source = path.read_bytes()
        if b"\0" in source:
            raise ValueError(f"{shown_as} is not Python source in UTF-8. Save it as that.")
        tree: Any = compile(source, shown_as, "exec", ast.PyCF_ONLY_AST)
        for node in ast.walk(tree):
            if isinstance(node, ast.Constant):
                self.note_text(node.value)
                self.note_text(node.value, path.parent)

        name = f"synbasin_law_{id(self)}.{module.__name__}"
        vars(module).update(__name__=name, __file__=str(path), __builtins__=self._builtins)
        sys.modules[name] = module  # where a dataclass looks for it
        try:
            exec(compile(tree, shown_as, "exec"), vars(module))
        finally:
            del sys.modules[name]

    def _import(
        self,
        name: str,
        globals: Any = None,
        locals: Any = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        """What an `import` statement of the user's calls."""
        if level:
            name = resolve_name("." * level + name, globals.get("__package__"))
        package = self._own_module(name.partition(".")[0])
        if package is None:
            return builtins.__import__(name, fromlist=fromlist or ())
        module = self._own_module(name)
        if module is None:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        for member in fromlist or ():
            if not hasattr(module, member):
                self._own_module(f"{name}.{member}")
        return module if fromlist else package

    def _own_module(self, name: str) -> ModuleType | None:
        """The user's module of this name, which runs when it is first asked for. Otherwise None."""
        parent_name, _, last_name = name.rpartition(".")
        parent = self._own_module(parent_name) if parent_name else None
        if name in self._modules:
            return self._modules[name]
        if parent_name:
            spec = PathFinder.find_spec(last_name, getattr(parent, "__path__", []))
        else:
            spec = self._own_spec(name)
        self._modules[name] = module = module_from_spec(spec) if spec else None
        if spec is None or module is None:
            return None

        module.__name__ = name
        module.__package__ = name if spec.submodule_search_locations else parent_name
        module.__spec__ = None
        if spec.origin and spec.origin.endswith(".py"):
            self._run(module, Path(spec.origin), shown_as=name_of(spec.origin))
        elif spec.origin and spec.loader:  # a compiled module
            self.note(spec.origin)
            spec.loader.exec_module(module)
        if parent:
            setattr(parent, last_name, module)
        return module

    def _own_spec(self, name: str) -> ModuleSpec | None:
        """Look beside the law's file, then in the working folder, then on Python's own path."""
        spec = PathFinder.find_spec(name, [str(self._path.parent), str(Path.cwd())])
        if not (spec and spec.origin) and name != "__main__":  # a plain folder comes last
            spec = find_spec(name) or spec
        if spec is None:
            return None
        places = [spec.origin] if spec.has_location else spec.submodule_search_locations or []
        return spec if any(not _is_installed(Path(str(place))) for place in places) else None


def name_of(path: str | Path) -> str:
    """A file's name in a result: from the working folder if it lies there, so that can be moved."""
    absolute = Path(os.path.normpath(Path(path).absolute()))
    return str(
        absolute.relative_to(Path.cwd()) if absolute.is_relative_to(Path.cwd()) else absolute
    )


def _digest(path: str) -> str:
    """The SHA-256 of a file, or nothing if there is no such file."""
    if not os.path.isfile(path):  # noqa: PTH113, which takes any text, however long
        return ""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _is_installed(path: Path) -> bool:
    """Whether it is a part of the system, of Python or of a library, and so is not the user's."""
    folders = (*SYSTEM_FOLDERS, sysconfig.get_path("stdlib"), disk.LIBRARY)
    is_library = bool({"site-packages", "dist-packages"} & set(path.parts))
    return is_library or any(path.is_relative_to(folder) for folder in folders)


@cache
def _watch_files() -> None:
    """A hook cannot be taken away again, so it is added once, when the first law is loaded."""
    sysconfig.get_path("stdlib")  # its first call imports a module, which the hook would hear
    sys.addaudithook(_on_event)


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    """Tell a LawFile of each file that is opened while its code is among the callers."""
    if event != "open" or isinstance(arguments[0], int):
        return
    frame: FrameType | None = sys._getframe().f_back
    # What this module opens or imports, even for a law, is not the law's own reading.
    while frame and frame.f_globals is not globals():
        if owner := frame.f_builtins.get(OWNER):
            owner.opened(Path(os.fsdecode(arguments[0])).absolute(), arguments[2])
            return
        frame = frame.f_back
