"""What is drawn straight into the 3D scene, and so changes no document.

In some builds of FreeCAD, Python cannot reach the scene. A study's saved mesh then shows as it is.
"""

import functools
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...model.sketch import Drawing
from ...report.colours import BANDS, Colour
from .plots import Array, Plot

INK: Colour = (0.1, 0.1, 0.12)

_PICTURE, _VEIL = "DefeaturePicture", "DefeatureVeil"
_CREASE = 0.6  # rad, up to which triangles are shaded as one surface
_TEXELS = 256


@functools.cache
def _coin() -> Any:
    try:
        from pivy import coin
    except ImportError:
        return None
    return coin


def can_draw(obj: Any) -> bool:
    try:
        return _coin() is not None and obj.ViewObject.RootNode is not None
    except RuntimeError:  # pivy was made with another SWIG than FreeCAD
        return False


def draw(obj: Any, nodes: Iterable[Any]) -> None:
    """Shows these in the place of a mesh object's own triangles, whenever that is visible."""
    coin, modes = _coin(), obj.ViewObject.SwitchNode
    picture = modes.getChild(0)
    if picture.getName() != _PICTURE:
        own, picture = coin.SoSwitch(), coin.SoSeparator()
        own.addChild(modes.getChild(0))  # switched off, and kept for FreeCAD
        picture.setName(_PICTURE)
        picture.addChild(own)
        modes.replaceChild(0, picture)
    while picture.getNumChildren() > 1:
        picture.removeChild(1)
    for node in nodes:
        picture.addChild(node)


def contours(plot: Plot, points: Array) -> Any:
    """The colours are a texture, so that bands end cleanly within a triangle, and clamp at the ends."""
    coin = _coin()
    hints = coin.SoShapeHints()  # an ordered shape that is not solid is lit on both sides
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, _CREASE
    material = coin.SoMaterial()  # shade must not turn one band into the next
    material.diffuseColor, material.emissiveColor = (0.4, 0.4, 0.4), (0.65, 0.65, 0.65)
    material.ambientColor = (0, 0, 0)
    sharp = coin.SoComplexity()
    sharp.textureQuality = 0.1  # which blends no texels
    texels = np.array(BANDS)[np.arange(_TEXELS) * len(BANDS) // _TEXELS]
    texture = coin.SoTexture2()
    texture.wrapS = coin.SoTexture2.CLAMP
    codes = ("0x{:02x}{:02x}{:02x}".format(*texel) for texel in np.rint(255 * texels).astype(int))
    texture.image.set(f"{_TEXELS} 1 3 {' '.join(codes)}")
    levels = coin.SoTextureCoordinate2()
    shares = (plot.values - plot.low) / (plot.high - plot.low or 1.0)
    levels.point.setValues(0, len(shares), [(share, 0.5) for share in shares.tolist()])
    faces = _indexed(coin.SoIndexedFaceSet(), plot.triangles)
    behind_edges = coin.SoPolygonOffset()
    return _group(hints, material, sharp, texture, levels, behind_edges, _coordinates(points), faces)


def lines(
    points: Array, segments: Array, colour: Sequence[float] = INK, width: float = 1.5, is_on_top: bool = False
) -> Any:
    coin = _coin()
    unlit, paint, style, pick = (
        coin.SoLightModel(),
        coin.SoBaseColor(),
        coin.SoDrawStyle(),
        coin.SoPickStyle(),
    )
    unlit.model, paint.rgb, style.lineWidth = coin.SoLightModel.BASE_COLOR, tuple(colour), width
    pick.style = coin.SoPickStyle.UNPICKABLE
    used, numbers = np.unique(segments, return_inverse=True)
    shape = _indexed(coin.SoIndexedLineSet(), numbers.reshape(-1, 2))
    return _group(unlit, paint, style, pick, _coordinates(points[..., used, :]), shape, is_on_top=is_on_top)


def glass(points: Array, triangles: Array) -> Any:
    """A skin to see through: a round passage has too few edges to show its shape."""
    coin = _coin()
    hints, material, pick = coin.SoShapeHints(), coin.SoMaterial(), coin.SoPickStyle()
    hints.vertexOrdering, hints.creaseAngle = (
        coin.SoShapeHints.CLOCKWISE,
        _CREASE,
    )  # so only its far side shows
    hints.shapeType, pick.style = coin.SoShapeHints.SOLID, coin.SoPickStyle.UNPICKABLE
    material.diffuseColor, material.transparency = (0.6, 0.63, 0.68), 0.75
    return _group(hints, material, pick, _coordinates(points), _indexed(coin.SoIndexedFaceSet(), triangles))


class ShadedPart:
    """A drawing in the place of an object and some others. Each triangle and line has a colour's number."""

    def __init__(
        self, obj: Any, covered: Iterable[Any], drawing: Drawing, of_triangles: Array, of_lines: Array
    ) -> None:
        coin = _coin()
        hints, binding, unlit, style = (
            coin.SoShapeHints(),
            coin.SoMaterialBinding(),
            coin.SoLightModel(),
            coin.SoDrawStyle(),
        )
        hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, _CREASE
        binding.value, unlit.model = coin.SoMaterialBinding.PER_FACE_INDEXED, coin.SoLightModel.BASE_COLOR
        style.lineWidth = 4 if drawing.is_planar else 1.5
        pick = coin.SoPickStyle()
        pick.style = coin.SoPickStyle.UNPICKABLE
        faces = _indexed(coin.SoIndexedFaceSet(), np.array(drawing.triangles))
        edges = _indexed(coin.SoIndexedLineSet(), np.array(drawing.lines))
        for shape, numbers in ((faces, of_triangles), (edges, of_lines)):
            shape.materialIndex.setValues(0, len(numbers), numbers.tolist())
        self._paints = skin, ink = coin.SoMaterial(), coin.SoMaterial()
        skin.emissiveColor = (0.08, 0.08, 0.08)
        behind_edges, points = coin.SoPolygonOffset(), _coordinates(np.array(drawing.points))
        self._node = _group(
            pick, points, binding, _group(hints, behind_edges, skin, faces), unlit, style, ink, edges
        )
        self._roots = [each.ViewObject.RootNode for each in (obj, *covered)]
        for root in self._roots:
            root.ref()  # its object may be deleted meanwhile, and that be undone
            _veil(root, is_seen=False, is_picked=False)
        self._roots[0].insertChild(self._node, 0)  # before the veil

    def paint(self, of_triangles: Sequence[Colour], of_lines: Sequence[Colour]) -> None:
        for material, colours in zip(self._paints, (of_triangles, of_lines), strict=True):
            material.diffuseColor.setValues(0, len(colours), list(colours))

    def remove(self) -> None:
        self._roots[0].removeChild(self._node)
        for root in self._roots:
            _veil(root, is_seen=True, is_picked=True)
            root.unref()


def swing(position: float) -> None:
    """Moves all that swings, from -1 at one end to 1 at the other. Coin does that without Python."""
    _phase().value = (1 + position) / 2


def veil(obj: Any, is_seen: bool, is_picked: bool) -> None:
    """Keeps an object from being seen or from taking clicks. Its properties stay as they are."""
    if can_draw(obj):
        _veil(obj.ViewObject.RootNode, is_seen, is_picked)


def _veil(root: Any, is_seen: bool, is_picked: bool) -> None:
    coin = _coin()
    name = f"{_VEIL}{is_seen:d}{is_picked:d}"
    old = next((child for child in root.getChildren() if str(child.getName()).startswith(_VEIL)), None)
    if old is not None and old.getName() == name:
        return
    if old is not None:
        root.removeChild(old)
    if is_seen and is_picked:
        return
    group, style, pick = coin.SoGroup(), coin.SoDrawStyle(), coin.SoPickStyle()
    style.style, pick.style = coin.SoDrawStyle.INVISIBLE, coin.SoPickStyle.UNPICKABLE
    for node in (pick,) if is_seen else (style, pick):
        node.setOverride(True)
        group.addChild(node)
    group.setName(name)
    root.insertChild(group, 0)


def _group(*nodes: Any, is_on_top: bool = False) -> Any:
    group = _coin().SoAnnotation() if is_on_top else _coin().SoSeparator()
    for node in nodes:
        group.addChild(node)
    return group


def _coordinates(points: Array) -> Any:
    """(n, 3), or (2, n, 3) for points that `swing` moves between two places."""
    node = _coin().SoCoordinate3()
    if points.ndim == 2:
        node.point.setValues(0, len(points), points.tolist())
        return node
    between = _coin().SoInterpolateVec3f()
    for end, own in zip((between.input0, between.input1), points, strict=True):
        end.setValues(0, len(own), own.tolist())
    between.alpha.connectFrom(_phase().value)
    node.point.connectFrom(between.output)
    return node


@functools.cache
def _phase() -> Any:
    """A node that is in no scene, for the sake of its number from 0 to 1."""
    return _coin().SoComplexity()


def _indexed(shape: Any, rows: Array) -> Any:
    indices = np.column_stack([rows, np.full(len(rows), -1)]).ravel().tolist()
    shape.coordIndex.setValues(0, len(indices), indices)
    return shape
