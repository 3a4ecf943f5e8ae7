"""Results on NGSolve's periodic meshes are vectors of its `Periodic` spaces."""

import pickle
import unittest
import warnings
from typing import Any

import ngsolve as ng
import numpy as np
from grids import Array, curl
from netgen import geom2d, occ
from ngsolve.meshes import MakeStructured3DMesh

import hss

PERIODIC = occ.IdentificationType.PERIODIC


def meshed(shape: Any, size: float, dimension: int = 3) -> Any:
    return ng.Mesh(occ.OCCGeometry(shape, dim=dimension).GenerateMesh(maxh=size))


def with_periods(shape: Any, axes: list[Any], sides: str = "faces") -> Any:
    for k, axis in enumerate(axes):
        low, high = getattr(shape, sides).Min(axis), getattr(shape, sides).Max(axis)
        # Masters lie on either side.
        (high if k == 1 else low).Identify(low if k == 1 else high, f"period {k}", PERIODIC)
    return shape


def sector(inner: float) -> Any:
    shape = occ.Cylinder((0, 0, 0), occ.Z, 1, 1) * occ.Box((0, 0, 0), (2, 2, 1))
    if inner:
        shape -= occ.Cylinder((0, 0, 0), occ.Z, inner, 1)
    turn = occ.Rotation(occ.Axis((0, 0, 0), occ.Z), 90)
    shape.faces.Min(occ.Y).Identify(shape.faces.Min(occ.X), "turn", PERIODIC, turn)
    return shape


def wedge() -> Any:
    """A triangle that is turned about one of its corners."""
    geometry = geom2d.SplineGeometry()
    centre, right, top = (geometry.AppendPoint(*point) for point in [(0, 0), (1, 0), (0, 1)])
    side = geometry.Append(["line", centre, right])
    geometry.Append(["line", right, top])
    geometry.Append(["line", centre, top], leftdomain=0, rightdomain=1, copy=side)
    return ng.Mesh(geometry.GenerateMesh(maxh=0.3))


def field(theirs: Any, values: Array) -> Any:
    function = ng.GridFunction(ng.Periodic(ng.HCurl(theirs, order=0)))
    function.vec.FV().NumPy()[:] = values
    return function


def norm(theirs: Any, function: Any) -> float:
    return float(ng.Integrate(function * function, theirs) ** 0.5)


class Periods(unittest.TestCase):
    def test_thick_cuts_and_potentials(self) -> None:
        def box() -> Any:
            return occ.Box((0, 0, 0), (1, 1, 1))

        square = occ.Rectangle(1, 1).Face() - occ.Circle((0.5, 0.5), 0.2).Face()
        layers = {"nx": 2, "ny": 3, "nz": 2, "periodic_x": True, "periodic_y": True}
        for name, theirs, betti in [
            ("one", meshed(with_periods(box(), [occ.Z]), 0.3), (1, 1, 0)),
            ("two", meshed(with_periods(box(), [occ.X, occ.Y]), 0.3), (1, 2, 1)),
            ("three", meshed(with_periods(box(), [occ.X, occ.Y, occ.Z]), 0.3), (1, 3, 3)),
            ("ring", meshed(sector(0.5), 0.3), (1, 1, 0)),
            ("axis", meshed(sector(0), 0.3), (1, 0, 0)),
            ("turn and shift", meshed(with_periods(sector(0), [occ.Z]), 0.3), (1, 1, 0)),
            ("2D", meshed(with_periods(square, [occ.X, occ.Y], "edges"), 0.2, 2), (1, 2, 0)),
            ("2D turn", wedge(), (1, 0, 0)),
            ("hexahedra", MakeStructured3DMesh(hexes=True, **layers), (1, 2, 1)),
            ("one layer", MakeStructured3DMesh(hexes=False, **layers | {"nx": 1, "ny": 1}), (1, 2, 1)),
            ("prisms", MakeStructured3DMesh(hexes=False, prism=True, **layers), (1, 2, 1)),
        ]:
            with self.subTest(name):
                tree = hss.Tree(mesh := hss.Mesh.from_ngsolve(theirs, periodic=True))
                self.assertEqual(tree.betti, betti)
                for cut in tree.basis(parts=["thick_cuts"]).thick_cuts.toarray():
                    self.assertLess(norm(theirs, ng.curl(field(theirs, cut))), 1e-9)
                    self.assertGreater(norm(theirs, field(theirs, cut)), 0.01)
                # Any vector of the space has a curl, whose potential must have the same.
                given = np.random.default_rng(0).normal(size=mesh.edge_count)
                space = ng.Periodic(ng.HCurl(theirs, order=0))
                given = given[[space.GetDofNrs(edge)[0] for edge in theirs.edges]]
                potential = tree.vector_potential(curl(mesh) @ given)
                self.assertLess(norm(theirs, ng.curl(field(theirs, potential - given))), 1e-8)

    def test_the_source_field_of_a_ring_that_the_period_cuts(self) -> None:
        def part(low: tuple[float, ...], high: tuple[float, ...]) -> Any:
            return occ.Box(low, high) * occ.Box((0, 0, 0), (5, 5, 3))

        coil = occ.Glue([part((1, 1, z), (4, 4, z + 1)) - part((2, 2, z), (3, 3, z + 1)) for z in (-0.5, 2.5)])
        shape = occ.Glue([(occ.Box((0, 0, 0), (5, 5, 3)) - coil).mat("air"), coil.mat("coil")])
        shape.faces[occ.Z < 0.01].Identify(shape.faces[occ.Z > 2.99], "period", PERIODIC, occ.Translation((0, 0, 3)))
        theirs = meshed(shape, 1)
        mesh = hss.Mesh.from_ngsolve(theirs, periodic=True)
        source = hss.Tree(mesh).source_from_coils(hss.Coil("coil", 10, direction=(0, 0, 1)))
        density = ng.curl(field(theirs, source.circulation))
        self.assertLess(ng.Integrate(density * density, theirs, definedon=theirs.Materials("air")), 1e-12)
        moment = ng.Integrate(ng.Cross(ng.CF((ng.x, ng.y, 0)), density)[2], theirs) / 2
        self.assertAlmostEqual(moment / (10 * 2**2), 1, delta=0.15)

    def test_identifications_that_are_not_applied_are_told(self) -> None:
        theirs = meshed(with_periods(occ.Box((0, 0, 0), (1, 1, 1)), [occ.Z]), 0.4)
        with self.assertWarnsRegex(hss.Warning, "periodic=True"):
            self.assertEqual(hss.Tree(hss.Mesh.from_ngsolve(theirs)).betti, (1, 0, 0))
        with self.assertRaisesRegex(hss.ArgumentError, "own pairs"):
            hss.Tree(hss.Mesh.from_ngsolve(theirs, periodic=True), periodic_pairs=[[0, 1]])

    def test_close_surfaces_are_no_period(self) -> None:
        sheet = occ.Box((0, 0, 0), (1, 1, 0.05))
        sheet.faces.Min(occ.Z).Identify(sheet.faces.Max(occ.Z), "thin", occ.IdentificationType.CLOSESURFACES)
        theirs = meshed(sheet, 0.4)
        self.assertTrue(theirs.ngmesh.GetIdentifications())
        with warnings.catch_warnings(action="error", category=hss.Warning):
            for periodic in False, True:
                self.assertEqual(hss.Tree(hss.Mesh.from_ngsolve(theirs, periodic=periodic)).betti, (1, 0, 0))

    def test_the_advice_for_a_refined_mesh_keeps_its_period(self) -> None:
        theirs = meshed(with_periods(occ.Box((0, 0, 0), (1, 1, 1)), [occ.Z]), 0.6)
        theirs.Refine()
        self.assertRaisesRegex(hss.UnsupportedError, "pickle", hss.Mesh.from_ngsolve, theirs, periodic=True)
        fresh = ng.Mesh(pickle.loads(pickle.dumps(theirs.ngmesh)))
        self.assertEqual(hss.Tree(hss.Mesh.from_ngsolve(fresh, periodic=True)).betti, (1, 1, 0))
        with self.assertWarnsRegex(hss.Warning, "no identifications"):
            hss.Mesh.from_ngsolve(ng.Mesh(theirs.ngmesh.Copy()), periodic=True)

    def test_a_deformation_is_told(self) -> None:
        theirs = MakeStructured3DMesh(nx=1, ny=1, nz=1)
        theirs.SetDeformation(ng.GridFunction(ng.VectorH1(theirs)))
        self.assertWarnsRegex(hss.Warning, "deformation", hss.Mesh.from_ngsolve, theirs)
