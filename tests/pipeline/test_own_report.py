"""An experiment's own methods and report, without the paper's figures."""

import base64
import html
import re

from PIL import Image

import synbasin as sb
from synbasin.figures.methods import as_markdown

LABEL = "<b>slow</b> & *deep*"


def picture_in(path):
    with Image.open(path) as picture:
        return picture.convert("RGB")


def test_a_target_writes_its_methods_and_report_whatever_the_users_matplotlib_settings(project):
    (project.folder / "matplotlibrc").write_text("figure.facecolor: red\nsavefig.dpi: 40\n")
    conditions = [{"label": LABEL, "gamma": 0.5, "temperature": 0.05}, {"label": "static"}]
    settings = {"conditions": conditions, "title": "Mine", "caption": "As I see it."}
    project.configure(**settings, figure={"width_mm": 85}).run("run")
    assert [path.stem for path in project.files("figures/*.png")] == ["run"]

    (png,), (written,) = project.files("figures/run.png"), project.files("tables/run.methods.md")
    picture = picture_in(png)
    assert (picture.width, picture.getpixel((0, 0))) == (int(85 / 25.4 * 300), (255, 255, 255))
    methods = sb.load_results("run", project.folder).methods()
    assert LABEL in methods
    assert written.read_text("utf-8") == as_markdown(methods)

    page = project.files("reports/run.html")[0].read_text("utf-8")
    assert base64.b64decode(re.search(r'png;base64,([^"]*)', page)[1]) == png.read_bytes()
    assert "<b>" not in page
    page = html.unescape(page)
    assert "<h1>run: Mine</h1>" in page
    assert "<figcaption>As I see it. The steady-state theory is left out" in page
    assert methods in page
    assert "claims are judged" not in page

    narrower = project.configure(**settings, figure={"width_mm": 60}).run("run")
    assert "simulate_trial" not in narrower.jobs
    assert picture_in(png).width == int(60 / 25.4 * 300)
