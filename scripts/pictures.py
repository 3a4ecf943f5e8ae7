"""Draws the manual's pictures from what the command writes: `make pictures`.

usage: pictures.py PATH_OF_HSS FOLDER

Gmsh meshes the air round a trefoil coil, `hss cuts` writes its cut at each level, and a small
depth-buffer renderer draws them, so that no display is needed.
"""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import gmsh
import meshio
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

Array = NDArray[np.float64]

WIRE, CELL, HALF_BOX = 0.26, 0.13, 4.5
COPPER, BLUE = (0.86, 0.50, 0.24), (0.27, 0.55, 0.86)
# Pictures are drawn this many times too large, and scaled down.
OVERSAMPLING = 3


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def coil_rings() -> Array:
    """Rings of points round a trefoil, evenly spaced along it."""
    t = np.linspace(0, 2 * np.pi, 4000)
    radius = 2 + np.cos(3 * t)
    curve = np.stack([radius * np.cos(2 * t), radius * np.sin(2 * t), np.sin(3 * t)], axis=1)
    length = np.cumsum(np.linalg.norm(np.diff(curve, axis=0, prepend=curve[:1]), axis=1))
    steps = np.linspace(0, length[-1], int(length[-1] / CELL), endpoint=False)
    centre = np.stack([np.interp(steps, length, x) for x in curve.T], axis=1)
    tangent = unit(np.roll(centre, -1, 0) - np.roll(centre, 1, 0))
    side = unit(np.cross(tangent, [0.0, 0.0, 1.0]))[:, None]
    angle = np.linspace(0, 2 * np.pi, int(2 * np.pi * WIRE / CELL), endpoint=False)[:, None]
    spokes = np.cos(angle) * side + np.sin(angle) * np.cross(tangent[:, None], side)
    return np.asarray(centre[:, None] + WIRE * spokes)


def mesh_air(path: Path) -> tuple[Array, Array]:
    """Saves the mesh, and gives the coil's triangles with the normal at each corner."""
    rings = coil_rings()
    a = np.arange(rings.size // 3).reshape(rings.shape[:2])
    b, d = np.roll(a, -1, 0), np.roll(a, -1, 1)
    triangles = np.stack([a, b, np.roll(b, -1, 1), a, np.roll(b, -1, 1), d], -1).reshape(-1, 3)

    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Verbosity", 2)
    model = gmsh.model
    model.occ.addBox(*[-HALF_BOX] * 3, *[2 * HALF_BOX] * 3)
    model.occ.remove([(3, 1)])
    model.occ.synchronize()
    box = model.geo.addSurfaceLoop([tag for _, tag in model.getEntities(2)], 1000)
    coil = model.addDiscreteEntity(2)
    model.mesh.addNodes(2, coil, a.ravel() + 1, rings.ravel())
    model.mesh.addElementsByType(coil, 2, [], triangles.ravel() + 1)
    air = model.geo.addVolume([box, model.geo.addSurfaceLoop([coil])])
    model.geo.synchronize()
    model.addPhysicalGroup(3, [air], name="air")
    gmsh.option.setNumber("Mesh.MeshSizeMax", 3 * CELL)
    model.mesh.generate(3)
    gmsh.write(str(path))
    gmsh.finalize()
    normals = unit(rings - rings.mean(axis=1, keepdims=True))
    return rings.reshape(-1, 3)[triangles], normals.reshape(-1, 3)[triangles]


@dataclass
class Cut:
    triangles: Array
    faces: int


def find_cut(hss: str, mesh: Path, level: str) -> Cut:
    vtu = mesh.with_suffix(".vtu")
    command = [hss, "cuts", str(mesh), "--shrink", level, "--json", "-o", str(vtu)]
    [result] = json.loads(subprocess.check_output(command))["results"]
    grid = meshio.read(vtu)
    return Cut(grid.points[grid.cells_dict["triangle"]], result["faces"])


def in_view(points: Array) -> Array:
    """Turns points so that x runs right, y down and z towards the eye."""
    (c, s), (up, over) = ((np.cos(a), np.sin(a)) for a in np.radians([20, 38]))
    spin = np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
    tilt = np.array([[1, 0, 0], [0, -up, -over], [0, -over, up]])
    return np.asarray(points @ (tilt @ spin).T)


class Canvas:
    def __init__(self, width: int, shown: Array) -> None:
        """Makes room for the points `shown`."""
        flat = in_view(shown).reshape(-1, 3)
        self.low, size = flat.min(axis=0) - 0.1, np.ptp(flat, axis=0) + 0.2
        self.scale = OVERSAMPLING * width / size[0]
        shape = (int(self.scale * size[1]) + 1, OVERSAMPLING * width)
        self.colour = np.ones((*shape, 3))
        self.depth = np.full(shape, -np.inf)

    def draw(self, triangles: Array, smooth_normals: Array | None = None) -> None:
        """The coil is drawn smooth, and a cut shows its faces."""
        flat = unit(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]))
        normals = np.stack([flat] * 3, axis=1) if smooth_normals is None else smooth_normals
        light = unit(np.array([-0.35, -0.5, 0.8]))
        corners = (in_view(triangles) - self.low) * self.scale
        for corner, normal in zip(corners, in_view(normals), strict=True):
            rows, columns, weights, margin = self.pixels(corner)
            lit = np.abs(unit(weights @ normal) @ light)[:, None]
            if smooth_normals is None:
                colour = np.array(BLUE) * (0.68 + 0.36 * lit)
                colour[margin < 0.3 * OVERSAMPLING] *= 0.72
            else:
                colour = np.array(COPPER) * (0.35 + 0.7 * lit) + 0.25 * lit**30
            self.colour[rows, columns] = colour
            self.depth[rows, columns] = weights @ corner[:, 2]

    def pixels(self, corner: Array) -> tuple[NDArray[np.intp], NDArray[np.intp], Array, Array]:
        """Where a triangle is seen, with the weights of its corners and the distance to its rim."""
        (left, top), (right, bottom) = corner[:, :2].min(axis=0), corner[:, :2].max(axis=0)
        rows, columns = np.mgrid[int(top) : int(bottom) + 1, int(left) : int(right) + 1].reshape(2, -1)
        start = corner[[1, 2, 0], :2]
        side = corner[[2, 0, 1], :2] - start
        areas = side[:, 0] * (rows[:, None] - start[:, 1]) - side[:, 1] * (columns[:, None] - start[:, 0])
        weights = areas / areas.sum(axis=1, keepdims=True)
        seen = (weights >= 0).all(axis=1) & (weights @ corner[:, 2] > self.depth[rows, columns])
        margin = (np.abs(areas) / np.linalg.norm(side, axis=1)).min(axis=1)
        return rows[seen], columns[seen], weights[seen], margin[seen]

    def image(self) -> Image.Image:
        pixels = (255 * self.colour.clip(0, 1)).astype(np.uint8)
        return Image.fromarray(pixels).reduce(OVERSAMPLING)


def picture(width: int, coil: tuple[Array, Array], cut: Cut, shown: list[Cut]) -> Image.Image:
    canvas = Canvas(width, np.concatenate([coil[0], *(other.triangles for other in shown)]))
    canvas.draw(*coil)
    canvas.draw(cut.triangles)
    return canvas.image()


def side_by_side(panels: dict[str, Image.Image]) -> Image.Image:
    width, height = next(iter(panels.values())).size
    sheet = Image.new("RGB", (len(panels) * width, height + 40), "white")
    pen, font = ImageDraw.Draw(sheet), ImageFont.load_default(20)
    for k, (caption, panel) in enumerate(panels.items()):
        sheet.paste(panel, (k * width, 0))
        pen.text(((k + 0.5) * width, height + 20), caption, fill="black", font=font, anchor="mm")
    return sheet


def save(image: Image.Image, path: Path) -> None:
    image.quantize(128, dither=Image.Dither.NONE).save(path, optimize=True)


def main(hss: str, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        mesh = Path(scratch, "trefoil.msh")
        coil = mesh_air(mesh)
        cuts = {level: find_cut(hss, mesh, level) for level in ("none", "local", "exact")}
    save(picture(640, coil, cuts["exact"], [cuts["exact"]]), folder / "cut.png")
    shown = list(cuts.values())
    panels = {f"{level}: {cut.faces:,} faces": picture(380, coil, cut, shown) for level, cut in cuts.items()}
    save(side_by_side(panels), folder / "levels.png")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
