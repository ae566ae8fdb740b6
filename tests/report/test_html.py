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
from DefeatureWorkbench.report.colours import HELD, LOADED, SCALE, feature_colour
from DefeatureWorkbench.report.field_pictures import field_pictures
from DefeatureWorkbench.report.html import html_page
from DefeatureWorkbench.report.pictures import Pictures
from DefeatureWorkbench.report.raster import WIDTH, rasterise
from DefeatureWorkbench.report.review import conclusion
from DefeatureWorkbench.report.symbols import ARROW
from DefeatureWorkbench.report.tessellation import Tessellation
from DefeatureWorkbench.report.viewpoint import viewpoint
from DefeatureWorkbench.report.words import headline
from tests.document.fem_parts import bar
from tests.report.results import MARKUP, stressed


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
def inputs():
    """A part and a problem in which every text of the user's is markup."""
    shapes = (bar((15, 10, 3), (50, 10, 2)), bar())
    part = Part(MARKUP, shapes[0].exportBrepToString(), simplified=shapes[1].exportBrepToString())
    conditions = (
        condition_of(MARKUP, "displacement", ("xmin",), (0, 0, 0)),
        condition_of("$\\oops$", "force", ("x=60",), (0, 100, 0)),
    )
    steel = replace(library_material("steel"), name=MARKUP, yield_strength=235.0)
    return part, Problem("elasticity", steel, (LoadCase(MARKUP, conditions),))


@pytest.fixture(scope="module")
def solved(engine, inputs):
    """Their result, and its page."""
    part, problem = inputs
    result = engine.run(Job("adapt", part, problem, Settings(mesh_size=6, tolerance=0.1)))
    features = tuple(replace(feature, label=MARKUP) for feature in result.features)
    result = replace(result, features=features, warnings=(f"Mind {MARKUP}. Try a finer mesh.",))
    return result, html_page(result, part, problem)


def test_the_page_has_the_answers_first_and_the_method_last(solved):
    result, html = solved
    text = "".join(Page(html).texts)
    in_order = [
        headline(result),
        "The part holds",
        f"Mind {MARKUP}.",
        "Peak stress",
        "Mass",
        "Fixed on xmin",
        "Force of (0; 100; 0) N on x=60",
        "(0; -100; 0) N",
        "Young's modulus 200 GPa",
        "Try a finer mesh",
        "The paper's estimator",
        f"Defeature {__version__}, FreeCAD 1.",
    ]
    assert sorted(in_order, key=text.index) == in_order


def test_the_pictures_are_in_the_file_and_show_features_supports_and_loads(solved):
    result, html = solved
    *field, right, left, front, _, by_solve, by_feature = Page(html).images
    assert all(shows(front, feature_colour(result, feature)) for feature in result.features)
    assert (shows(right, LOADED), shows(right, HELD)) == (True, False)
    assert (shows(left, LOADED), shows(left, HELD)) == (False, True)
    assert shows(right, ARROW) and shows(left, ARROW)
    assert by_solve.shape == by_feature.shape != front.shape
    assert len(field) == 4


def test_one_singular_node_does_not_flatten_the_colours(solved, inputs):
    result = solved[0]
    spiked = replace(result.surface, values=(1e6, *result.surface.values[1:]))
    (caption, figure), *_ = field_pictures(replace(result, surface=spiked), Pictures(result, inputs[0]))
    assert "have the top colour" in caption
    assert figure.axes[1].get_ylim() == pytest.approx((0, result.answers["stress"].value))


def test_a_hot_spot_at_a_removed_feature_is_shown_on_the_full_part(solved, inputs):
    result = solved[0]
    hole = replace(min(result.features, key=lambda feature: feature.centre), state="removed")
    stress = replace(result.answers["stress"], feature=hole.id, at=(15.0, 13.0, 2.0))
    result = replace(result, features=(hole,), answers={"stress": stress})
    _, (caption, figure), *_ = field_pictures(result, Pictures(result, inputs[0]))
    assert "the simplified one lacks that feature" in caption and "beneath" not in caption
    assert shows(figure.axes[0].images[0].get_array() / 255, SCALE[1][1])


def test_a_peak_is_not_marked_on_the_solution_of_another_load_case(solved, inputs):
    result = replace(solved[0], surface=replace(solved[0].surface, case="Other", displacements=()))
    (whole, _), (spot, _), _ = field_pictures(result, Pictures(result, inputs[0], has_cases=True))
    assert "in 'Other'" in whole and "ring" not in whole and f"in '{MARKUP}'" in spot


@pytest.mark.parametrize(
    ("given", "required", "tone", "verdict"),
    [
        (stressed(100), None, "good", "The part holds."),
        (stressed(100), 2, "good", "The part holds, with the required safety factor of 2."),
        (stressed(117), 2, "doubtful", "The part may miss the required safety factor of 2."),
        (stressed(130), 2, "bad", "The part misses the required safety factor of 2."),
        (stressed(234), None, "doubtful", "The part may yield."),
        (stressed(366), 2, "bad", "The part yields."),
        (stressed(100, check="failed"), None, "doubtful", "The part is not known to hold."),
        (stressed(100, warnings=("It bends far.",)), None, "doubtful", "The part holds, subject to the"),
        (stressed(100, strength=None, converged=True), None, "neutral", "The simplified model is within"),
        (stressed(100, strength=None, converged=False), None, "doubtful", "The simplified model is not"),
    ],
)
def test_the_verdict(inputs, given, required, tone, verdict):
    found = conclusion(given, inputs[1], required)
    assert found.tone == tone and found.verdict.startswith(verdict)


def test_a_point_is_seen_from_a_side_that_does_not_hide_it():
    shape = Tessellation(bar((15, 10, 1)).exportBrepToString(), planar=False)
    corners, usual = shape.points[shape.triangles], np.array([1.0, -1.6, 1.1])
    assert viewpoint(np.array([30.0, 10, 0]), corners, usual).whole[2] < 0
    assert viewpoint(np.array([16.0, 10, 2]), corners, usual).close[0] < 0
    assert viewpoint(np.array([30.0, 10, 2]), corners, usual).is_hidden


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
    assert page.texts.count(MARKUP) >= 2 * len(solved[0].features) + 2  # two tables, a support, its reaction


@pytest.mark.parametrize(("task", "count"), [("features", 2), ("estimate", 4)])
def test_a_planar_part_is_shown_from_the_front(engine, reference, task, count):
    full, base = ((reference / name).read_text() for name in ("apart.brep", "apart.base.brep"))
    part = Part("apart", full, simplified=base)
    problem = None if task == "features" else read_setup(reference / "apart.toml", library_material)
    result = engine.run(Job(task, part, problem, Settings("paper", mesh_size=0.2)))
    images = Page(html_page(result, part, problem)).images
    assert len(images) == count
    assert shows(images[count // 2], feature_colour(result, result.features[0]))


def test_the_nearer_of_two_crossing_triangles_is_seen():
    corners = np.array([[0, 0], [100, 0], [0, 100]], dtype=float)
    pixels = np.vstack([np.column_stack([corners, depths]) for depths in ([0, 10, 0], [4, 4, 4])])
    raster = rasterise(pixels, np.array([[0, 1, 2], [3, 4, 5]]))
    seen = dict(zip(raster.covered, raster.corners[:, 0], strict=True))
    assert [seen.get(10 * WIDTH + column) for column in (5, 35, 45, 85, 95)] == [0, 0, 3, 3, None]
