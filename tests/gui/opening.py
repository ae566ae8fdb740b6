"""Documents for the window's tests, and what shows of them."""

import FreeCAD
import pytest

from tests.plate import QUICK, plate


def new_study(user, build=plate, **settings):
    """A new document, with the panel open on a quick study of its part."""
    doc = FreeCAD.newDocument()
    build(doc)
    user.run("Defeature_NewStudy")
    user.panel.driver.study.configure(**QUICK | settings)
    return doc


def shown(doc):
    candidates = (doc.Body, *doc.findObjects(Name="Study"))
    return [obj.Label for obj in candidates if obj.Visibility]


def named(result, label):
    return next(feature for feature in result.features if feature.label == label)


def is_coloured(user, study, faces, colour):
    (found,) = user.colours(study, faces)
    return found == pytest.approx([255 * channel for channel in colour], abs=1.01)
