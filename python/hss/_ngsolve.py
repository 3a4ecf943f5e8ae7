"""Meshes of NGSolve, in its own numbers of vertices, edges, faces and cells."""

from typing import Any

from ._errors import UnsupportedError
from ._groups import Names


def _numbers(node: Any) -> list[int]:
    return [vertex.nr for vertex in node.vertices]


def _turned(face: list[int]) -> list[int]:
    """NGSolve runs round a face from its lowest vertex towards the lower neighbour."""
    first = face.index(min(face))
    face = face[first:] + face[:first]
    return face if face[1] < face[-1] else face[:1] + face[:0:-1]


def arguments(mesh: Any) -> tuple[dict[str, Any], Names]:
    """The arguments of `Mesh`, and the groups."""
    import ngsolve

    if mesh.levels > 1:
        raise UnsupportedError(
            "a refined mesh keeps the edges of its coarser levels; solve on ngsolve.Mesh(mesh.ngmesh.Copy())"
        )
    names, cells, tags = Names(), [], []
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
    return {
        "cells": cells,
        "points": mesh.ngmesh.Coordinates(),
        "tags": tags,
        "dimension": dimension,
        "edges": [sorted(_numbers(edge)) for edge in mesh.edges],
        "faces": [_turned(_numbers(face)) for face in mesh.faces] if dimension == 3 else None,
    }, names
