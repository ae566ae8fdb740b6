"""Adds to a saved document what FreeCAD writes only when it has a window.

Without it, the file opens with everything hidden, its colours gone, and FEM objects that cannot be edited.
"""

import contextlib
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring
from zipfile import ZIP_DEFLATED, ZipFile

import FreeCAD

from .choosing import finished_parts
from .references import global_shape

_VIEWS = "GuiDocument.xml"
_NO_VIEWS = '<Document SchemaVersion="1"><ViewProviderData/></Document>'
_NO_STATE = "bnVsbA=="  # JSON's null, in base 64
_ISOMETRIC = "0.74290609 0.30772209 0.59447283 1.2171158"  # an axis and an angle


def add_appearance(saved: Path, doc: Any) -> None:
    """Objects that were in the document's own file keep their looks, and those hidden since are hidden."""
    root, members = _own_views(doc)
    (views,) = root.iter("ViewProviderData")
    known = {view.get("name"): view for view in views}
    for obj in doc.Objects:
        if obj.Name not in known:
            views.append(_new_view(obj))
        elif not obj.Visibility:
            for flag in known[obj.Name].iterfind("Properties/Property[@name='Visibility']/Bool"):
                flag.set("value", "false")
    views.set("Count", str(len(views)))
    if root.find("Camera") is None:
        SubElement(root, "Camera", settings=_camera(doc))
    with ZipFile(saved, "a", ZIP_DEFLATED) as archive:
        archive.writestr(_VIEWS, tostring(root, encoding="utf-8", xml_declaration=True))
        for name, data in members.items():
            archive.writestr(name, data)


def _own_views(doc: Any) -> tuple[Element, dict[str, bytes]]:
    """With the members of the archive that they refer to, in the order in which FreeCAD reads them."""
    with contextlib.suppress(OSError, KeyError, ParseError), ZipFile(doc.FileName) as archive:
        root = fromstring(archive.read(_VIEWS))
        named = {element.get("file") for element in root.iter()}
        return root, {name: archive.read(name) for name in archive.namelist() if name in named}
    return fromstring(_NO_VIEWS), {}


def _new_view(obj: Any) -> Element:
    view = Element("ViewProvider", name=obj.Name, expanded="0")
    properties = SubElement(view, "Properties")
    if provider := _fem_view_provider(obj):
        proxy = SubElement(properties, "Property", name="Proxy", type="App::PropertyPythonObject")
        SubElement(proxy, "Python", provider, value=_NO_STATE, encoded="yes")
    visibility = SubElement(properties, "Property", name="Visibility", type="App::PropertyBool")
    SubElement(visibility, "Bool", value=str(obj.Visibility).lower())
    properties.set("Count", str(len(properties)))
    return view


def _fem_view_provider(obj: Any) -> dict[str, str] | None:
    """FEM names a view provider's class after that of its object."""
    proxy = type(getattr(obj, "Proxy", None))
    package, _, module = proxy.__module__.partition(".")
    if package == "femobjects":
        return {"module": f"femviewprovider.view_{module}", "class": f"VP{proxy.__name__}"}
    return {"module": proxy.__module__, "class": "ViewProxy"} if package == "femsolver" else None


def _camera(doc: Any) -> str:
    box = FreeCAD.BoundBox()
    for part in finished_parts(doc):
        box.add(global_shape(part).BoundBox)
    size = box.DiagonalLength
    x, y, z = box.Center + FreeCAD.Vector(1, -1, 1).normalize() * size
    return (
        f"OrthographicCamera {{ position {x} {y} {z} orientation {_ISOMETRIC} "
        f"focalDistance {size} height {size} }}"
    )
