"""Documents for the window's tests."""

import FreeCAD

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
