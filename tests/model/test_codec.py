import json
import math

import numpy as np
import pytest

from DefeatureWorkbench.model.codec import decode, encode, result_json
from DefeatureWorkbench.model.conditions import condition_of
from DefeatureWorkbench.model.errors import InputError
from DefeatureWorkbench.model.job import Job, Pin, Settings
from DefeatureWorkbench.model.part import Part, Step
from DefeatureWorkbench.model.problem import LoadCase, Material, Problem
from DefeatureWorkbench.model.result import Bounds, Result, Simplified, Surface


def test_a_job_survives_json():
    held = condition_of("Süd", "displacement", ("Face1",), (0.0, None, "x*y"))
    job = Job(
        "adapt",
        Part("plate", "line 1\nline 2", (Step("Hole", "hole", "text"),), picked=((1, 2), (3,))),
        Problem("elasticity", Material(young=1.0, poisson=0.0), (LoadCase("Case", (held,)),)),
        Settings(tolerance=0.1, pins=(Pin("Hole", "", (1.0, 2.0, 3.0), "keep"),)),
    )
    assert decode(Job, json.loads(json.dumps(encode(job)))) == job


@pytest.mark.parametrize("data", [None, {"value": "1", "lower": 0, "upper": 2}, {"value": 1}])
def test_damaged_data_is_refused(data):
    with pytest.raises(InputError, match="damaged"):
        decode(Bounds, data)


@pytest.mark.parametrize("row", [[0, 1], [0, 1, 2.5], [0, 1, True], "abc", [0, 1, [2]]])
def test_one_damaged_row_of_a_surface_is_refused(row):
    surface = Surface("stress", "MPa", ((0.0, 1.0, 2.0),), ((0, 0, 0), (0, 0, 0)), (1.0,))
    data = encode(surface)
    assert decode(Surface, data) == surface
    data["triangles"].append(row)
    with pytest.raises(InputError, match="damaged"):
        decode(Surface, data)


def test_the_printed_result_is_strict_json_without_shapes():
    error = Bounds(np.float32(1), np.float64(0.5), math.inf)
    result = Result("estimate", "plate", 1.0, 2.0, (), error=error, simplified=Simplified("text", (1,)))
    printed = json.loads(json.dumps(result_json(result), allow_nan=False))
    assert printed["error"] == {"value": 1, "lower": 0.5, "upper": None}
    assert next(iter(printed)) == "schema"
    assert "simplified" not in printed
