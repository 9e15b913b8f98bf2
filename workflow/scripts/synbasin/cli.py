"""The `synbasin` command: the packaged workflow, run in the current folder."""

import argparse
import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from synbasin.config.layers import Layers
from synbasin.config.reading import ConfigError, read_file
from synbasin.config.resolve import readable_copy
from synbasin.support import disk
from synbasin.support.versions import own_version

CONFIG_FLAGS = ("--configfile", "--configfiles")
PROFILE_FLAGS = ("--profile", "--workflow-profile")
TUTORIAL = "tutorial.ipynb"
EXAMPLES = """examples:
  synbasin run fig6 --cores 16                          one figure
  synbasin run --cores all                              all ten, the claims and the report
  synbasin run my_run --cores 4 --configfile my.yaml    your own experiment
  synbasin run fig6 --profile profiles/slurm            on a cluster
  synbasin show photos/                                 your patterns, as they are read
  synbasin run --help                                   Snakemake's options"""


def main(arguments: Sequence[str] | None = None) -> None:
    """Do what the command line says."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    parser = argparse.ArgumentParser(
        prog="synbasin",
        description="Synaptic depression and the basins of a sparse associative memory.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"synbasin {own_version()}")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("init", help="write the tutorial, config/ and profiles/ here")
    commands.add_parser("run", help="run the workflow here; every argument goes to Snakemake")
    _add_show(commands.add_parser("show", help="say what is read from a pattern file, and draw it"))
    if arguments[:1] == ["run"]:  # not parsed: its arguments are Snakemake's
        run(arguments[1:])
        return
    options = vars(parser.parse_args(arguments))
    if options.pop("command") == "init":
        init()
    else:
        from synbasin.figures.pictures import show  # NumPy and Matplotlib are slow to import

        show(**options)


def _add_show(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("path", type=Path, help="a file or folder of patterns")
    add("--output", type=Path, default=Path("patterns.png"), help="the sheet (%(default)s)")
    add("--shape", type=int, nargs=2, metavar=("ROWS", "COLUMNS"), help="of a picture")
    add("--threshold", type=float, help="the grey level or value that parts active from silent")
    add("--invert", action="store_true", help="swap active and silent")
    add("--variable", help="the array to take from a file that has several")
    add("--columns", type=int, nargs=2, metavar=("FIRST", "LAST"), help="a table's neurons, from 1")


def init() -> None:
    """Copy what a user may want to edit. A file that is already there is never touched."""
    if disk.CONFIG.exists():
        sys.exit(f"{disk.CONFIG} exists already. Move it away to get a fresh one.")
    patterns = ("config/**/*.*", "profiles/*/*.*", "workflow/schemas/*.json")
    sources = sorted(path for pattern in patterns for path in disk.ROOT.glob(pattern))
    copies = {source: source.relative_to(disk.ROOT) for source in sources}
    copies[disk.ROOT / "docs" / "using" / TUTORIAL] = Path(TUTORIAL)
    for source, copy in copies.items():
        if not copy.exists() and source.parent.name != "default":
            try:
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, copy)
            except OSError as error:
                sys.exit(f"Cannot write {copy}: {error.strerror}. Change to a folder of your own.")
    print(
        f"Wrote config/, profiles/ and {TUTORIAL}. Open the tutorial in Jupyter, or try:\n"
        "    synbasin run fig6 --cores all --config batch=true"
    )


def run(arguments: list[str]) -> None:
    """Become Snakemake, so that signals and the exit code are its own."""
    try:
        arguments = _with_usable_paths(arguments)
    except ConfigError as error:
        sys.exit(f"Config error: {error}")
    if not disk.is_writable(disk.user_cache()):  # Snakemake would stop with a traceback
        os.environ["XDG_CACHE_HOME"] = str(disk.SPARE_CACHE.absolute())
    # With -P, a stray yaml.py or random.py in the folder is not imported in place of the real one.
    command = [
        sys.executable,
        "-P",
        "-m",
        "snakemake",
        "--snakefile",
        str(disk.ROOT / "Snakefile"),
    ]
    os.execv(sys.executable, [*command, *arguments])


def _with_usable_paths(arguments: list[str]) -> list[str]:
    """The arguments, with configs checked and recoded, and with the packaged profiles found."""
    usable, flag = [], ""
    for argument in arguments:
        prefix = ""
        if argument.startswith("-"):
            flag, equals, argument = argument.partition("=")
            prefix = flag + equals
        if argument and flag in CONFIG_FLAGS:
            argument = _readable_config(Path(argument))
        elif flag in ("--config", "-C") and argument[1:2] == "=":  # Snakemake would crash
            raise ConfigError(
                f"--config {argument}: settings belong in a section. "
                f"Write --config 'defaults={{{argument.replace('=', ': ', 1)}}}'."
            )
        elif argument and flag in PROFILE_FLAGS:
            argument = _packaged_unless_here(argument)
        usable.append(prefix + argument)
    return usable


def _readable_config(path: Path) -> str:
    """Check a config before Snakemake trips over it."""
    if not path.suffix and not path.exists():
        raise ConfigError(f"{path}: no such file. If it is a target, put it before --configfile.")
    Layers().add(read_file(path), str(path))
    return str(readable_copy(path))


def _packaged_unless_here(profile: str) -> str:
    """The path of the packaged profile of this name, unless the user's folder has its own."""
    packaged = disk.ROOT / profile
    return str(packaged) if packaged.is_dir() and not Path(profile).exists() else profile


if __name__ == "__main__":
    main()
