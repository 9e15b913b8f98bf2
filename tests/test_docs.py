"""Every snippet of the docs runs or validates, and every link leads somewhere."""

import re
import shutil

import nbclient
import nbformat
import pytest

import synbasin
from project import CONFIG, ROOT
from synbasin.config.resolve import load_study
from synbasin.support import disk

PAGES = [
    *sorted(ROOT.glob("*.md")),
    *sorted(ROOT.glob("docs/*/*.md")),
    ROOT / "config" / "README.md",
    ROOT / "results" / "README.md",
]
USING = ROOT / "docs" / "using"
RECIPES = USING / "recipes.md"  # test_recipes.py runs its snippets
TUTORIAL = USING / "tutorial.ipynb"


def snippets(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if snippets(page) and page != RECIPES],
    ids=lambda path: path.name,
)
def test_snippets(page, tmp_path, monkeypatch):
    """A page's Python is one script. It finds the examples."""
    shutil.copytree(ROOT / "config", tmp_path / "config")
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, text in snippets(page):
        assert language in ("python", "yaml", "mermaid", "snakemake")
        if text.startswith("# mine.py"):
            (tmp_path / "mine.py").write_text(text, "utf-8")
        if language == "python":
            exec(text, names)
        elif language == "yaml":
            (tmp_path / "my.yaml").write_text(text, "utf-8")
            experiments = load_study([CONFIG, tmp_path / "my.yaml"]).experiments
            assert len(experiments) > 10


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    texts = {page: page.read_text("utf-8") for page in [*PAGES, TUTORIAL]}
    pattern = r'(?:\]\(|src=")(?!https?:)([^)#"]*)#?([^)"]*)'
    links = [(page, *link) for page, text in texts.items() for link in re.findall(pattern, text)]
    assert len(links) > 80
    for page, file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), (page.name, file)
        assert not anchor or anchor in anchors(target), (page.name, file, anchor)


def test_the_readme_leads_to_every_page_and_some_page_shows_every_picture():
    readme = (ROOT / "README.md").read_text("utf-8")
    for page in [*ROOT.glob("docs/*/*.md"), TUTORIAL]:
        assert f"({page.relative_to(ROOT)})" in readme
    pages = " ".join(page.read_text("utf-8") for page in PAGES)
    for picture in ROOT.glob("docs/science/gallery/*"):
        assert f"gallery/{picture.name}" in pages


def test_addresses_in_messages_comments_and_text_lead_somewhere():
    """Such as docs/using/cluster.md in a profile, which no link checker would see."""
    files = [*PAGES, TUTORIAL, ROOT / "Makefile", ROOT / "pyproject.toml"]
    for folder in ("benchmarks", "config", "profiles", "workflow"):
        for ending in ("*.py", "*.smk", "*.yaml", "*.html", "*.json", "Snakefile"):
            files += (ROOT / folder).rglob(ending)
    pattern = r"(?<![\w/.])(?:benchmarks|config|docs|profiles|tests|workflow)/[\w/.-]*\w"
    found = [(file, one) for file in files for one in re.findall(pattern, file.read_text("utf-8"))]
    assert len(found) > 80
    for file, one in found:  # the library has a config/ too
        assert (ROOT / one).exists() or (disk.LIBRARY / one).exists(), file.name


def test_the_api_page_has_a_row_for_every_public_name():
    names = " ".join(re.findall(r"^\| (`.*?) \|", (USING / "api.md").read_text("utf-8"), re.M))
    assert sorted(re.findall(r"`(\w+)`", names)) == sorted(synbasin.__all__)


def shown_by(notebook):
    """The text that its cells print, and how many pictures they draw."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    data = [output.get("data", {"text/plain": output.get("text")}) for output in outputs]
    texts = [one["text/plain"] for one in data if "image/png" not in one]
    return texts, len(data) - len(texts)


@pytest.mark.package
def test_the_tutorial_runs_in_an_empty_folder_and_gives_its_stored_outputs(tmp_path):
    notebook = nbformat.read(TUTORIAL, as_version=4)
    texts, pictures = shown_by(notebook)
    assert pictures == 8
    assert "Warning" not in " ".join(texts)
    nbclient.execute(notebook, cwd=str(tmp_path))
    assert shown_by(notebook) == (texts, pictures)
    assert not list(tmp_path.iterdir())
