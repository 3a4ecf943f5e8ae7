"""Solves for the field round a current with GetDP, in 2D, with insulation and in a period."""

import os
import subprocess
from pathlib import Path

import domains
from harness import CommandTest

# h = grad phi + the first cut + any multiple of the second. Twice its energy is the inductance.
PROBLEM = """
Group { Air = Region[1]; Bottom = Region[3]; Top = Region[4];
  Ground = Region[20]; Cut = Region[21]; Cuts = Region[{21, 22}]; }
Constraint {
  { Name Potential; Case { { Region Ground; Value 0; }
    If(period) { Region Top; Type Link; RegionRef Bottom; Coefficient 1;
      Function Vector[X[], Y[], Z[] - period]; } EndIf } }
  { Name Current; Case { { Region Cut; Value 1; } } }
}
FunctionSpace { { Name Field; Type Form1;
  BasisFunction {
    { Name gradient; NameOfCoef phi; Function BF_GradNode; Support Air; Entity NodesOf[All]; }
    { Name cut; NameOfCoef i; Function BF_GroupOfEdges; Support Air; Entity GroupsOfEdgesOf[Cuts]; } }
  Constraint {
    { NameOfCoef phi; EntityType NodesOf; NameOfConstraint Potential; }
    { NameOfCoef i; EntityType GroupsOfEdgesOf; NameOfConstraint Current; } } } }
Jacobian { { Name J; Case { { Region All; Jacobian Vol; } } } }
Integration { { Name I; Case { { Type Gauss; Case {
  { GeoElement Triangle; NumberOfPoints 1; } { GeoElement Hexahedron; NumberOfPoints 14; } } } } } }
Formulation { { Name F; Type FemEquation; Quantity { { Name h; Type Local; NameOfSpace Field; } }
  Equation { Integral { [ Dof{h}, {h} ]; In Air; Jacobian J; Integration I; } } } }
Resolution { { Name R; System { { Name S; NameOfFormulation F; } }
  Operation { Generate[S]; Solve[S]; PostOperation[L]; } } }
PostProcessing { { Name P; NameOfFormulation F; Quantity {
  { Name L; Value { Integral { [ SquNorm[{h}] ]; In Air; Jacobian J; Integration I; } } } } } }
PostOperation { { Name L; NameOfPostProcessing P;
  Operation { Print[ L[Air], OnGlobal, Format Table, File "L.txt" ]; } } }
"""
# Debian's GetDP links Open MPI, which is not needed for one process.
ONE_PROCESS = {"OMPI_MCA_ess_singleton_isolated": "1", "OMPI_MCA_btl": "self"}


class Inductance(CommandTest):
    def solve(self, msh: Path, period: int = 0) -> float:
        (self.folder / "field.pro").write_text(f"period = {period};{PROBLEM}")
        command = ["getdp", "field.pro", "-msh", str(msh), "-solve", "R", "-v", "1"]
        subprocess.run(command, cwd=self.folder, env=os.environ | ONE_PROCESS, check=True)
        return float((self.folder / "L.txt").read_text().split()[-1])

    def ours(self, path: Path, *flags: str, period: int = 0) -> float:
        self.hss("cuts", path, *flags, "-k", "thick-cuts", "--msh-version", "2.2", "-o", "ours.msh")
        return self.solve(self.folder / "ours.msh", period)

    def gmshs(self, path: Path, domain: list[int]) -> float:
        self.assertEqual(domains.gmsh_generators(path, "Cohomology", domain, 1, self.folder / "gmsh.msh"), 1)
        return self.solve(self.folder / "gmsh.msh")

    def test_in_2d(self) -> None:
        path = domains.wires(self.folder / "wire.msh", 1)
        self.assertAlmostEqual(self.ours(path, "-c", "w1") / self.gmshs(path, [1]), 1, delta=1e-8)

    def test_with_insulation(self) -> None:
        path = domains.two_turns().save(self.folder / "coil.msh")
        expected = self.gmshs(path, [1, 3])
        self.assertAlmostEqual(self.ours(path, "-r", "air", "-r", "insulation") / expected, 1, delta=1e-8)
        self.assertLess(self.ours(path, "-r", "air", "--tags", "21,22") / expected, 0.9)

    def test_one_period_has_half_the_energy_of_two(self) -> None:
        paths = [domains.helix(self.folder / f"{periods}.msh", periods) for periods in (1, 2)]
        one, two = (self.ours(path, "-c", "wire", "--periodic", "top", period=8 * k) for k, path in enumerate(paths, 1))
        self.assertAlmostEqual(one / two, 0.5, delta=1e-8)
        # A cut that knows nothing of the period does not do.
        one, two = (self.ours(path, "-c", "wire", period=8 * k) for k, path in enumerate(paths, 1))
        self.assertNotAlmostEqual(one / two, 0.5, delta=1e-3)
