"""Whether results with fixed names are current.

A job that ends well leaves a receipt beside its outputs: the fingerprint of its settings and code,
and the hash of every file that it read or wrote. The results are current while all of those still
hold. No date is asked, and nothing under .snakemake/, so they may be copied and restored at will.
"""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from synbasin.atomic import write_text

SUFFIX = ".receipt"


def receipt_of(output: str | Path) -> Path:
    return Path(output).with_name(f".{Path(output).name}{SUFFIX}")


def hashes(paths: Iterable[str]) -> dict[str, str]:
    return {path: _content_hash(path) for path in paths}


def write_receipt(fingerprint: str, read: Mapping[str, str], outputs: Sequence[str]) -> None:
    """`read` holds the hashes of the inputs, taken before they were read."""
    receipt = receipt_of(outputs[0])
    content = {
        "fingerprint": fingerprint,
        "read": _seen_from(receipt, read),
        "wrote": _seen_from(receipt, hashes(outputs)),
    }
    write_text(receipt, json.dumps(content, indent=1))


def is_current(fingerprint: str, outputs: Sequence[str]) -> bool:
    """Whether the outputs' receipt has this fingerprint, and none of its files has changed."""
    receipt = receipt_of(outputs[0])
    try:
        content = json.loads(receipt.read_bytes())
        # Lexically, as they were written: the receipt's folder may be a link.
        inputs = [os.path.normpath(receipt.parent / path) for path in content["read"]]
        return bool(
            content["fingerprint"] == fingerprint
            and content["wrote"] == _seen_from(receipt, hashes(outputs))
            and content["read"] == _seen_from(receipt, hashes(inputs))
        )
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _seen_from(receipt: Path, by_path: Mapping[str, str]) -> dict[str, str]:
    """So that a receipt holds wherever results/ is moved."""
    return {os.path.relpath(path, receipt.parent): digest for path, digest in by_path.items()}


def _content_hash(path: str) -> str:
    try:
        with Path(path).open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
