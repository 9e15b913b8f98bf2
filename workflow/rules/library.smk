import sys
from pathlib import Path


def find_library():
    """It lies beside a local workflow. One from a URL needs it installed, from the same commit."""
    folder = Path(str(workflow.current_basedir)).parent
    if (folder / "Snakefile").is_file():  # in a checkout, or inside the installed package
        sys.path.insert(0, str(folder / "scripts"))  # it holds only the library
        return
    cure = f"{sys.executable} -m pip install --force-reinstall git+URL@TAG, with the module's own"
    try:
        from synbasin import __version__
        from synbasin.support import disk
    except ImportError:
        sys.exit(f"synbasin was imported from a URL, and its library is not installed. Run {cure}.")
    installed = {"../scripts/synbasin/__init__.py": disk.LIBRARY / "__init__.py"}
    for path in (disk.ROOT / "workflow" / "rules").glob("*.smk"):
        installed[path.name] = path
    installed["../Snakefile"] = disk.ROOT / "workflow" / "Snakefile"
    for name, path in installed.items():
        fetched = Path(workflow.source_path(name))  # from git, it lacks its last newline
        if fetched.read_text("utf-8").strip() != path.read_text("utf-8").strip():
            sys.exit(
                f"synbasin was imported from a URL, but the installed library ({__version__}) is "
                f"from another commit. Run {cure}."
            )


find_library()
