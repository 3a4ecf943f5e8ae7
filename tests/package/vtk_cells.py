"""Has VTK measure the cells that the command writes. The argument is the command, and VTK is on the path."""

import subprocess
import sys
import tempfile
from pathlib import Path

import gmsh
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkVersion
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def write_mesh(path: Path) -> dict[int, float]:
    """A bar of prisms beside one of hexahedra, with pyramids and tetrahedra beside that. Gives Gmsh's volumes."""
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    script = path.with_suffix(".geo")
    script.write_text("""
        Point(1) = {0, 0, 0};
        line[] = Extrude {0, 1, 0} { Point{1}; Layers{2}; };
        left[] = Extrude {-1, 0, 0} { Curve{line[1]}; Layers{2}; };
        right[] = Extrude {2, 0, 0} { Curve{line[1]}; Layers{2}; Recombine; };
        prisms[] = Extrude {0, 0, 3} { Surface{left[1]}; Layers{2}; Recombine; };
        hexahedra[] = Extrude {0, 0, 3} { Surface{right[1]}; Layers{2}; Recombine; };
        free[] = Extrude {2, 0, 0} { Surface{hexahedra[4]}; };
        Physical Surface(3) = {left[1], prisms[0]};
        Physical Volume(1) = {prisms[1]};
        Physical Volume(2) = {hexahedra[1], free[1]};
    """)
    gmsh.open(str(script))
    gmsh.model.mesh.generate(3)
    gmsh.write(str(path))
    kinds, tags, _ = gmsh.model.mesh.getElements(3)
    assert len(kinds) == 4, kinds
    elements = np.concatenate(tags)
    return dict(zip(elements.tolist(), gmsh.model.mesh.getElementQualities(elements, "volume"), strict=True))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        mesh = Path(folder, "bars.msh")
        grid = Path(folder, "bars.vtu")
        volumes = write_mesh(mesh)
        command = [sys.argv[1], "source", str(mesh), "--coil", "1=1", "--terminal", "3", "-o", str(grid)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(grid))
        sizes = vtkCellSizeFilter()
        sizes.SetInputConnection(reader.GetOutputPort())
        sizes.Update()
    cells = sizes.GetOutput().GetCellData()
    elements = vtk_to_numpy(cells.GetArray("element")).tolist()
    assert sorted(elements) == sorted(volumes)
    np.testing.assert_allclose(vtk_to_numpy(cells.GetArray("Volume")), [volumes[tag] for tag in elements], rtol=1e-5)
    print(f"VTK {vtkVersion.GetVTKVersion()} finds Gmsh's volume for each of {len(volumes)} cells of four shapes")


if __name__ == "__main__":
    main()
