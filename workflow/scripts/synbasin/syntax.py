"""What counts in a source file: its syntax tree, which is the same under every version of Python.

Comments, docstrings and the version number never count. Wording counts only where it is asked for.
"""

import ast
import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple


class Summary(NamedTuple):
    with_wording: str  # a digest
    logic: str  # the digest without the wording
    imports: list[str]


def summarise(text: bytes, path: Path) -> Summary:
    """The digests and imports of a source file that has this text."""
    tree = _WithoutRemarks().visit(ast.parse(text, path))
    with_wording, imports = _digest(tree), list(_imports(tree))
    return Summary(with_wording, _digest(WithoutWording().visit(tree)), imports)


class _WithoutRemarks(ast.NodeTransformer):
    """Drops docstrings, imports for type checkers and the version number."""

    def visit(self, node: ast.AST) -> Any:
        match node:
            case (
                ast.Expr(value=ast.Constant(value=str()))
                | ast.If(test=ast.Name(id="TYPE_CHECKING"), orelse=[])
                | ast.Assign(targets=[ast.Name(id="__version__")])
            ):
                return None
            case ast.JoinedStr():  # some versions of Python put empty strings among its parts
                node.values = [part for part in node.values if getattr(part, "value", None) != ""]
        return self.generic_visit(node)


class WithoutWording(ast.NodeTransformer):
    """Wording is a string that has a space and a letter, unless the code computes with it."""

    def __init__(self) -> None:
        self._operands: set[ast.AST | None] = set()

    def visit(self, node: ast.AST) -> Any:
        self._operands.update(_operands(node))
        text = _literal_text(node)
        if " " in text and any(map(str.isalpha, text)) and node not in self._operands:
            return ast.Constant("some words")
        return self.generic_visit(node)


def _literal_text(node: ast.AST) -> str:
    """The fixed part of a string or an f-string. Other nodes have none."""
    match node:
        case ast.Constant(value=str(text)):
            return text
        case ast.JoinedStr():
            return "".join(map(_literal_text, node.values))
    return ""


def _operands(node: ast.AST) -> list[ast.AST | None]:
    """The children of a node that are computed with, if they are strings."""
    match node:
        case ast.Attribute(attr="split"):
            return [node.value]
        case ast.Compare():
            return [*ast.walk(node)]
        case ast.Subscript():
            return [node.slice]
        case ast.Dict():
            return [*node.keys]
        case ast.Call(func=ast.Attribute(attr="einsum") | ast.Attribute(value=ast.Name(id="re"))):
            return [*node.args]
    return []


def _imports(tree: ast.AST) -> Iterator[str]:
    """The imported names, with `from a import b` as a.b."""
    for node in ast.walk(tree):
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                yield from ("." * level + ".".join(filter(None, [module, a.name])) for a in names)


def _digest(tree: ast.AST) -> str:
    return hashlib.sha256(ascii(list(_tokens(tree))).encode()).hexdigest()


def _tokens(node: ast.AST) -> Iterator[Any]:
    """The tree without its empty fields, in which Python's versions differ."""
    yield type(node).__name__
    for name, value in ast.iter_fields(node):
        items = value if isinstance(value, list) else [value]
        for item in items:
            if isinstance(item, ast.AST):
                yield name, list(_tokens(item))
            elif item is not None or isinstance(value, list) or name == "value":
                yield name, item
