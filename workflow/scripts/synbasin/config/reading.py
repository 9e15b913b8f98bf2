"""Read YAML or JSON strictly, leaving every value as the text that was typed.

YAML's own guesses (`1e-3` a string, `010` eight, `no` false) never apply: the schema knows what
each key holds. Keys remember their file and line for error messages.
"""

import codecs
import json
import re
from functools import lru_cache
from itertools import pairwise
from pathlib import Path
from typing import Any, Self

import yaml

from synbasin.support.ranges import PAIRS, spelling

MAX_BYTES = 1_000_000
MAX_VALUES = 200_000  # after aliases are expanded
MERGE_TAG, NULL_TAG = "tag:yaml.org,2002:merge", "tag:yaml.org,2002:null"
WHOLE_NUMBER_KEYS = ("n", "p", "steps", "target", "pattern", "times", *PAIRS)
MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class ConfigError(ValueError):
    """A mistake in the config. The message says where, what, and how to mend it."""


class Key(str):
    """A mapping's key, with the place where it stands."""

    place: str

    @classmethod
    def at(cls, text: str, place: str) -> Self:
        key = cls(text)
        key.place = place
        return key


class Bare(str):
    """A value that was typed without quotes."""


def read_file(path: Path) -> Any:
    """A config file's mappings and lists, with every value as text."""
    data = parse(decode(path), str(path))
    if data is None:
        raise ConfigError(f"{path}: the file is empty. Add `defaults:` or `experiments:` to it.")
    return data


def decode(path: Path) -> str:
    """The file's text, from UTF-8 or an encoding that a byte order mark names."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ConfigError(f"{path}: {error.strerror}. Check the config file's path.") from None
    if len(raw) > MAX_BYTES:
        raise ConfigError(f"{path}: over {MAX_BYTES:,} bytes. Write long lists as grids.")
    marked = (name for mark, name in MARKED_ENCODINGS.items() if raw.startswith(mark))
    encoding = next(marked, "utf-8-sig")
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise ConfigError(
            f"{path}, line {line}: byte {error.object[error.start]:#x} is not valid in this file's "
            "encoding, and an older code page cannot be guessed. Save the file as UTF-8."
        ) from None
    if "\0" in text:
        raise ConfigError(f"{path}, line 1: unmarked UTF-16, or not text. Save the file as UTF-8.")
    return text


@lru_cache(maxsize=8)  # a file is checked before Snakemake reads it, and loaded after
def parse(text: str, source: str) -> Any:
    """As `read_file`, of text. `source` is what messages call it."""
    is_json = _is_json(text)
    if is_json:
        text = text.replace("\t", " ")  # the one freedom of JSON's that YAML lacks
    try:
        root = yaml.compose(text, yaml.SafeLoader)
        return None if root is None else _Converter(text, source, is_json).convert(root)
    except yaml.MarkedYAMLError as error:
        error_lines = [mark.line + 1 for mark in (error.problem_mark, error.context_mark) if mark]
        lines = text.split("\n")
        for line in range(max(error_lines[0] - 1, 1), min(error_lines[0], len(lines)) + 1):
            if re.search(r"(^ *|[:-])\xa0", lines[line - 1]):  # pasted from a web page
                raise ConfigError(
                    f"{source}, line {line}: a no-break space. Replace it with an ordinary one."
                ) from None
        context = f" ({error.context}, line {error_lines[-1]})" if error.context else ""
        raise ConfigError(
            f"{source}, line {error_lines[0]}: {error.problem}{context}. Indent with spaces, close "
            "brackets and quotes, and put quotes around text that holds `: ` or starts with a sign."
        ) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise ConfigError(f"{source}, line {line}: a control character. Delete it.") from None
    except RecursionError:
        raise ConfigError(f"{source}: nested without end. Remove the circular alias.") from None


def _is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text), dict)
    except (ValueError, RecursionError):
        return False


class _Converter:
    """Turns YAML's nodes into dicts, lists and text, and refuses what is ambiguous."""

    def __init__(self, text: str, source: str, is_json: bool) -> None:
        self.text, self.source, self.is_json, self.values = text, source, is_json, 0

    def convert(self, node: yaml.Node, key: str = "") -> Any:
        self.values += 1
        if self.values > MAX_VALUES:
            raise ConfigError(f"{self.source}: over {MAX_VALUES:,} values. Use fewer aliases.")
        if isinstance(node, yaml.ScalarNode):
            if node.tag == NULL_TAG:
                return None
            # JSON writes an emoji as two escapes, which YAML leaves apart.
            typed = node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            return typed if node.style else Bare(typed)
        if isinstance(node, yaml.SequenceNode):
            if not (spelling(key) in PAIRS and len(node.value) == 2):  # which cannot be one number
                for left, right in pairwise(node.value):
                    self._refuse_decimal_comma(key, left, right, is_in_list=True)
            return [self.convert(item, key) for item in node.value]
        return self._mapping(node)

    def _mapping(self, node: yaml.Node) -> dict[Key, Any]:
        for (key, left), (right, _) in pairwise(node.value):
            self._refuse_decimal_comma(key.value, left, right)
        own: dict[Key, Any] = {}
        merged: dict[Key, Any] = {}
        for key, value in node.value:
            place = self._place(key)
            if not isinstance(key, yaml.ScalarNode):
                raise ConfigError(f"{place}: a list or mapping is used as a key. Give a name.")
            if key.tag == MERGE_TAG:
                parts = value.value if isinstance(value, yaml.SequenceNode) else [value]
                for part in parts:
                    if not isinstance(part, yaml.MappingNode):
                        raise ConfigError(f"{place}: `<<` takes the alias of a mapping.")
                    merged = self.convert(part) | merged
            elif key.value in own:
                first = next(earlier.place for earlier in own if earlier == key.value)
                raise ConfigError(
                    f"{place}: duplicate key `{key.value}` (first at {first}). Keep one of them."
                )
            else:
                own[Key.at(key.value, place)] = self.convert(value, key.value)
        return own | {key: value for key, value in merged.items() if key not in own}

    def _refuse_decimal_comma(
        self, key: str, left: yaml.Node, right: yaml.Node, is_in_list: bool = False
    ) -> None:
        """Inside brackets YAML would take `0,51` for two things, and `1,000` too."""
        between = self.text[left.end_mark.index : right.start_mark.index]
        bare = all(isinstance(n, yaml.ScalarNode) and not n.style for n in (left, right))
        if self.is_json or between != "," or not bare:
            return
        typed, number = f"{left.value},{right.value}", r"[-+]?\d{1,3},\d+([eE][-+]?\d+)?"
        decimal = f"a decimal with a point ({left.value}.{right.value}), "
        if is_in_list and spelling(key) in WHOLE_NUMBER_KEYS:
            number, decimal = r"[1-9]\d{0,2},\d{3}", ""
        if re.fullmatch(number, typed):
            raise ConfigError(
                f"{self._place(left)}: {key} = {typed} is ambiguous. Write {decimal}thousands "
                f"without a comma, and two values with a space ({left.value}, {right.value})."
            )

    def _place(self, node: yaml.Node) -> str:
        return f"{self.source}, line {node.start_mark.line + 1}"
