"""Meshes of NGSolve, in its own numbers of vertices, edges, faces and cells."""

from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import UnsupportedError, warn
from ._groups import Names
from ._periods import Periods


def _numbers(node: Any) -> list[int]:
    return [vertex.nr for vertex in node.vertices]


def _turned(face: list[int], rank: list[int]) -> list[int]:
    """NGSolve runs round a face from its vertex of the lowest rank towards the lower neighbour."""
    first = face.index(min(face, key=rank.__getitem__))
    face = face[first:] + face[:first]
    return face if rank[face[1]] < rank[face[-1]] else face[:1] + face[:0:-1]


def _masters(pairs: Array, count: int) -> list[int]:
    """For each vertex, the one whose unknown it has in a `Periodic` space. Their numbers orient edges and faces.

    A vertex on several periodic faces has several partners. As in NGSolve, the last pair that names it decides.
    """
    masters = list(range(count))
    for copy, master in pairs.tolist():
        masters[copy] = masters[master]
    for vertex in range(count):
        while masters[masters[vertex]] != masters[vertex]:
            masters[vertex] = masters[masters[vertex]]
    return masters


def _direct_ties(mesh: Any, points: Array, edges: list[list[int]], rank: list[int]) -> None:
    """Turns the edges whose two ends have one master, as happens beside an axis, the way that NGSolve has them.

    Their masters give no direction, so each cell at such an edge is asked for the edge's shape function. In older
    versions of NGSolve the cells can disagree.
    """
    import ngsolve

    ties = [number for number, (tail, head) in enumerate(edges) if rank[tail] == rank[head]]
    if not ties:
        return
    space = ngsolve.Periodic(ngsolve.HCurl(mesh, order=0))
    function = ngsolve.GridFunction(space)
    inside = ngsolve.IntegrationRule([(0.25,) * mesh.dim], [1])
    torn = []
    for number in ties:
        node = mesh.edges[number]
        (unknown,) = space.GetDofNrs(node)
        along = (points[edges[number][1]] - points[edges[number][0]])[: mesh.dim]
        function.vec[unknown] = 1
        # A mapped point does not keep its transformation alive.
        transformations = [mesh.GetTrafo(cell) for cell in node.elements]
        values = [function(transformation(inside))[0] for transformation in transformations]
        forwards = {bool(np.dot(value, along) > 0) for value in values}
        function.vec[unknown] = 0
        if forwards == {False}:
            edges[number].reverse()
        elif len(forwards) > 1:
            torn.append(edges[number])
    if torn:
        warn(
            "Periodic",
            f"the edge with the vertices {torn[0]} spans a whole period, and its cells disagree on its direction in a "
            f"Periodic space, so a field is wrong there unless it vanishes; {len(torn)} edges are so. Mesh with at "
            "least two cells across the period",
        )


def _periods(mesh: Any, periodic: bool) -> Periods:
    import ngsolve

    # NGSolve leaves out the identifications that only guide the mesher, such as close surfaces.
    found = [(copy, master, number) for (master, copy), number in mesh.GetPeriodicNodePairs(ngsolve.VERTEX)]
    if periodic and not mesh.ngmesh.GetIdentifications():
        warn("Periodic", "periodic=True glues nothing, since the mesh has no identifications; Netgen's Copy drops them")
    if not found:
        return Periods()
    if not periodic:
        return Periods(
            warning="the mesh's periodic identifications are not applied, so results are no vectors of a Periodic "
            "space; for those use Mesh.from_ngsolve(mesh, periodic=True)"
        )
    table = np.array(found, np.uint32)
    return Periods((table[:, :2].copy(), table[:, 2].astype(np.int32)))


def arguments(mesh: Any, periodic: bool) -> tuple[dict[str, Any], Names, Periods]:
    """The arguments of `Mesh`, the groups and the periods."""
    import ngsolve

    if mesh.levels > 1:
        # Netgen's `Copy` drops the identifications.
        is_periodic = mesh.GetPeriodicNodePairs(ngsolve.VERTEX)
        fresh = "pickle.loads(pickle.dumps(mesh.ngmesh))" if is_periodic else "mesh.ngmesh.Copy()"
        raise UnsupportedError(f"a refined mesh keeps the edges of its coarser levels; solve on ngsolve.Mesh({fresh})")
    if mesh.deformation is not None:
        warn("Input", "the mesh's deformation is not applied: results are those of the mesh without it")
    names = Names()
    cells = []
    tags = []
    for dimension, kind in zip(range(mesh.dim, 0, -1), (ngsolve.VOL, ngsolve.BND, ngsolve.BBND), strict=False):
        # Regions of one name are one region, as in NGSolve, and take the first of their numbers in Netgen.
        regions = {ngsolve.VOL: mesh.GetMaterials, ngsolve.BND: mesh.GetBoundaries, ngsolve.BBND: mesh.GetBBoundaries}
        own = [
            number if name in ("", "default") else names.tags_of.setdefault((dimension, name), [number])[0]
            for number, name in enumerate(regions[kind](), 1)
        ]
        for element in mesh.Elements(kind):
            tag = own[element.index] if 0 <= element.index < len(own) else element.index + 1
            if dimension == mesh.dim:
                cells.append(_numbers(element))
                tags.append(tag)
            else:
                names.elements.setdefault((dimension, tag), []).append(_numbers(element))
    dimension = mesh.dim
    if dimension == 3 and not cells:
        raise UnsupportedError("the mesh has no volume elements; give its surface elements to hss.Mesh as arrays")
    points = mesh.ngmesh.Coordinates()
    periods = _periods(mesh, periodic)
    rank = _masters(periods.pairs[0], len(points)) if periods.pairs else list(range(len(points)))
    edges = [sorted(_numbers(edge), key=rank.__getitem__) for edge in mesh.edges]
    _direct_ties(mesh, points, edges, rank)
    arrays = {
        "cells": cells,
        "points": points,
        "tags": tags,
        "dimension": dimension,
        "edges": edges,
        "faces": [_turned(_numbers(face), rank) for face in mesh.faces] if dimension == 3 else None,
    }
    return arrays, names, periods
