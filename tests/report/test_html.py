import base64
import io
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
from matplotlib.image import imread

from DefeatureWorkbench import __version__
from DefeatureWorkbench.document.fem.materials import library_material
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.job import Job, Settings
from DefeatureWorkbench.model.part import Part
from DefeatureWorkbench.model.problem import LoadCase, Problem
from DefeatureWorkbench.model.setup import read_setup
from DefeatureWorkbench.report.colours import HELD, LOADED, feature_colour
from DefeatureWorkbench.report.html import html_page
from DefeatureWorkbench.report.raster import WIDTH, rasterise
from DefeatureWorkbench.report.words import headline
from tests.document.fem_parts import bar
from tests.report.results import MARKUP


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.links = set(), [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)

    @property
    def images(self):
        encoded = (link.removeprefix("data:image/png;base64,") for link in self.links)
        return [imread(io.BytesIO(base64.b64decode(each, validate=True)))[..., :3] for each in encoded]


def shows(image, colour):
    """Whether a few hundred pixels have this colour, in any shade."""
    pixels = image.reshape(-1, 3)
    shade = pixels @ colour / np.dot(colour, colour)
    return ((np.abs(pixels - np.outer(shade, colour)).max(axis=1) < 0.01) & (shade > 0.7)).sum() > 300


@pytest.fixture(scope="module")
def solved(engine):
    """A result in which every text of the user's is markup, and its page."""
    shapes = (bar((15, 10, 3), (50, 10, 2)), bar())
    part = Part(MARKUP, shapes[0].exportBrepToString(), simplified=shapes[1].exportBrepToString())
    conditions = (
        condition_of(MARKUP, "displacement", ("xmin",), (0, 0, 0)),
        condition_of("$\\oops$", "force", ("x=60",), (0, 100, 0)),
    )
    problem = Problem(
        "elasticity", replace(library_material("steel"), name=MARKUP), (LoadCase(MARKUP, conditions),)
    )
    result = engine.run(Job("adapt", part, problem, Settings(mesh_size=6, tolerance=0.1)))
    features = tuple(replace(feature, label=MARKUP) for feature in result.features)
    result = replace(result, features=features, warnings=(f"Mind {MARKUP}.",))
    return result, html_page(result, part, problem)


def test_the_page_has_the_words_the_assumptions_and_the_versions(solved):
    result, html = solved
    texts = Page(html).texts
    assert {headline(result), f"Mind {MARKUP}.", "Fixed on xmin", "Force of (0; 100; 0) N on x=60"} <= set(
        texts
    )
    assert any("Young's modulus 200 GPa" in text for text in texts)
    assert any(f"Defeature {__version__}, FreeCAD 1." in text for text in texts)


def test_the_pictures_are_in_the_file_and_show_features_supports_and_loads(solved):
    result, html = solved
    front, _, by_solve, by_feature, right, left, *field = Page(html).images
    assert all(shows(front, feature_colour(result, feature)) for feature in result.features)
    assert (shows(right, LOADED), shows(right, HELD)) == (True, False)
    assert (shows(left, LOADED), shows(left, HELD)) == (False, True)
    assert by_solve.shape == by_feature.shape != front.shape
    assert len(field) == 2


def test_a_label_stays_text_in_a_real_browser(solved, tmp_path):
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if browser is None:
        pytest.skip("chromium is not installed")
    file = tmp_path / "report.html"
    file.write_text(solved[1], encoding="utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-background-networking", f"--user-data-dir={tmp_path}"]
    dom = subprocess.run([browser, *flags, "--dump-dom", file.as_uri()], capture_output=True, timeout=60)
    page = Page(dom.stdout.decode())
    assert "table" in page.tags
    assert page.tags.isdisjoint({"b", "script"})
    assert page.texts.count(MARKUP) == 2
    assert f"A. {MARKUP}" in page.texts


@pytest.mark.parametrize(("task", "count"), [("features", 2), ("estimate", 4)])
def test_a_planar_part_is_shown_from_the_front(engine, reference, task, count):
    full, base = ((reference / name).read_text() for name in ("apart.brep", "apart.base.brep"))
    part = Part("apart", full, simplified=base)
    problem = None if task == "features" else read_setup(reference / "apart.toml", library_material)
    result = engine.run(Job(task, part, problem, Settings("paper", mesh_size=0.2)))
    images = Page(html_page(result, part, problem)).images
    assert len(images) == count
    assert shows(images[0], feature_colour(result, result.features[0]))


def test_the_nearer_of_two_crossing_triangles_is_seen():
    corners = np.array([[0, 0], [100, 0], [0, 100]], dtype=float)
    pixels = np.vstack([np.column_stack([corners, depths]) for depths in ([0, 10, 0], [4, 4, 4])])
    raster = rasterise(pixels, np.array([[0, 1, 2], [3, 4, 5]]))
    seen = dict(zip(raster.covered, raster.corners[:, 0], strict=True))
    assert [seen.get(10 * WIDTH + column) for column in (5, 35, 45, 85, 95)] == [0, 0, 3, 3, None]
