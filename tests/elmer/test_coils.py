"""HssCoilSolver in a real Elmer. A model must give the current that it gives with CoilSolver, or be told why not."""

import itertools
import unittest

import numpy as np
from models import P_ELEMENTS, Mesh, Run, bend, distance, each, section

HSS = section("Solver 1", 'Procedure = "HssSolvers" "HssCoilSolver"')
ELMER = section(
    "Solver 1",
    'Procedure = "CoilSolver" "CoilSolver"',
    "Calculate Nodal Fields = False",
    "Calculate Elemental Fields = True",
    "Linear System Solver = Direct",
)
# CoilSolver may be active only in coils.
NOT_IN_AIR = section("Body 1", "Equation = 2")
NO_FIELD = section("Solver 2", "Exec Solver = Never") + section("Solver 3", "Exec Solver = Never")
FIELD = section("Solver 2", "Use Elemental CoilCurrent = True")
QUADRATIC = section("Solver 2", "Quadratic Approximation = True")
CONFORMING = section("Solver 2", "Apply Conforming BCs = Logical True")
AMPERES = "Desired Coil Current = 6"
CLOSED = "Coil Closed = Logical True"
NORMALIZE = "Normalize Coil Current = Logical True"
UP = np.array([0, 0, 1])


def boundaries(*added):
    return "".join(
        section(f"Boundary Condition {n}", f"Target Boundaries(1) = {n}", "AV {e} = Real 0", line)
        for n, line in enumerate(added, 1)
    )


PLAIN = boundaries("", "", "")
UPWARDS = boundaries("", "Coil End = True", "Coil Start = True")
DOWNWARDS = boundaries("", "Coil Start = True", "Coil End = True")


def coil(*lines, number=1):
    return section(f"Component {number}", f"Master Bodies(1) = {number + 1}", 'Coil Type = "test"', *lines)


def bars(count=1):
    """Along z, each with a section of 2. Boundary 2 is their lower ends, and 3 the upper."""
    bodies = np.ones((2 * count + 1, 4, 2), int)
    for bar in range(count):
        bodies[2 * bar + 1, 1:3] = bar + 2
    return Mesh(bodies, lambda centre, body: 1 if body == 1 else 2 if centre[2] == 0 else 3)


def frame(axes=(0, 1, 2), shift=(0, 0, 0), width=1):
    """A square ring round the last of the axes, with its centre at the shift."""
    bodies = np.ones((5 + 2 * width, 5 + 2 * width, 3), int)
    bodies[1:-1, 1:-1, 1] = 2
    bodies[1 + width : -1 - width, 1 + width : -1 - width] = 1
    bodies = np.moveaxis(bodies, (0, 1, 2), axes)
    return Mesh(bodies, shape="hexahedra", warp=lambda x: x - np.array(bodies.shape) / 2 + shift)


def agreement(first, second):
    """The cosine between two currents. On coarse meshes the two solvers differ in the coil's corners."""
    return (first * second).sum() / np.linalg.norm(first) / np.linalg.norm(second)


def both(mesh, *sections):
    """The same model with each solver."""
    theirs = Run(mesh, ELMER, NOT_IN_AIR, NO_FIELD, *sections).current()
    return Run(mesh, HSS, NOT_IN_AIR, NO_FIELD, *sections), theirs


QUADRATIC_CELLS = [("tetrahedra", "sides"), ("prisms", "sides"), ("hexahedra", "sides"), ("hexahedra", "all")]


def force(body, *lines):
    return section(f"Body {body}", "Body Force = 1") + section("Body Force 1", *lines)


def conductivity(body, value):
    material = section(f"Material {body}", "Relative Permeability = 1", f"Electric Conductivity = {value}")
    return section(f"Body {body}", f"Material = {body}") + material


def tied(keyword, first, second):
    return (
        section("Boundary Condition 1", "Target Boundaries(1) = 1", "AV {e} = Real 0")
        + section("Boundary Condition 2", f"Target Boundaries(1) = {first}", f"{keyword} = Integer 3")
        + section("Boundary Condition 3", f"Target Boundaries(1) = {second}")
    )


REFUSED = {
    "Coil Helicity": coil(AMPERES, "Coil Helicity = Real 0.1") + UPWARDS,
    "Give either": coil(AMPERES, "Desired Current Density = 1") + UPWARDS,
    "must be positive": coil(AMPERES, "Coil Cross Section = 0") + UPWARDS,
    "needs both": coil(AMPERES) + boundaries("", "Coil End = True", ""),
    "is both ends": coil(AMPERES, "Electrode Boundaries(2) = Integer 3 2") + UPWARDS,
    "must name two": coil(AMPERES, "Electrode Boundaries(2) = Integer 2 9") + PLAIN,
    "has no face of it": coil(AMPERES, "Electrode Boundaries(2) = Integer 1 3") + PLAIN,
    "needs three numbers": coil(AMPERES, "Coil Normal(2) = 0 1") + PLAIN,
    "Move > Coil Normal": coil(AMPERES) + section("Solver 1", "Coil Normal(3) = 0 0 1") + UPWARDS,
    "no CoilPot": coil(AMPERES) + section("Solver 1", "Calculate Coil Current = False") + UPWARDS,
    "No Component has": coil() + UPWARDS,
    "needs a positive": coil(AMPERES) + conductivity(2, 'Variable Coordinate 2\nReal MATC "tx - 2"') + UPWARDS,
    "also has": coil(AMPERES) + force(2, "Current Density 3 = 1") + UPWARDS,
    "complex": force(2, "Current Density Im 3 = 1") + PLAIN,
    "one vector of three": force(2, "Current Density = 1") + PLAIN,
    "runs once": force(2, "Current Density 3 = Equals Time") + section("Solver 1", "Exec Solver = Before All") + PLAIN,
}


WARNED = {
    "would take 1 A instead": (bars(), coil("Desired Current Density = 5") + UPWARDS),
    "Nothing fixes the sign": (frame(), coil(AMPERES)),
    "Component 2 gets no current": (bars(2), coil(AMPERES) + coil(number=2) + UPWARDS),
    "not that of the mesh": (bars(), coil(AMPERES, NORMALIZE, "Coil Cross Section = 4") + UPWARDS),
    "has no face of a coil": (bars(), coil(AMPERES) + boundaries("Coil End = True", "", "")),
    "Calculate Nodal Fields": (bars(), coil(AMPERES) + section("Solver 1", "Calculate Nodal Fields = True") + UPWARDS),
    "may stall": (bars().but(shape="hexahedra", warp=bend), coil(AMPERES) + QUADRATIC + UPWARDS),
}


class Coils(unittest.TestCase):
    @each(
        [
            (coil(AMPERES) + UPWARDS, 3),
            (coil(AMPERES) + DOWNWARDS, -3),
            (coil("Desired Coil Current = -6") + UPWARDS, -3),
            (coil(AMPERES, "Electrode Boundaries(2) = Integer 2 3") + PLAIN, 3),
            (coil(AMPERES, "Electrode Boundaries(2) = Integer 3 2") + PLAIN, -3),
            (coil("Desired Current Density = -5", NORMALIZE) + UPWARDS, -5),
            (coil("Desired Current Density = 5", "Coil Cross Section = 2.04") + UPWARDS, 5.1),
            (coil(AMPERES).replace("Master Bodies(1) =", "Body(1) = Integer") + UPWARDS, 3),
            (section("Solver 1", AMPERES) + UPWARDS, 3),
        ]
    )
    def test_an_open_coil_has_the_current_of_coil_solver(self, model, density):
        ours, theirs = both(bars(), model)
        self.assertLess(distance(ours.current(), theirs), 1e-4)
        self.assertLess(distance(ours.current(2), density * UP), 1e-4)
        self.assertEqual(ours.warnings, "")

    def test_each_coil_has_its_own_electrodes_and_size(self):
        first = coil(AMPERES, "Electrode Boundaries(2) = Integer 2 3")
        second = coil("Desired Current Density = 5", "Electrode Boundaries(2) = Integer 3 2", number=2)
        run = Run(bars(2), HSS, FIELD, PLAIN, first, second)
        self.assertLess(distance(run.current(2), 3 * UP), 1e-4)
        self.assertLess(distance(run.current(3), -5 * UP), 1e-4)

    @each([UPWARDS, DOWNWARDS])
    def test_terminals_with_one_centre_fix_the_sign(self, ends):
        """A pin in a cup, as at the shorted end of a coaxial line."""
        bodies = np.ones((7, 7, 3), int)
        bodies[1:6, 1:6, :2] = 2
        bodies[2:5, 2:5, 0] = 1
        bodies[3, 3, 0] = 2
        mesh = Mesh(
            bodies, lambda centre, body: 1 if body == 1 else 3 if centre[0] == centre[1] == 3.5 else 2, "hexahedra"
        )
        ours, theirs = both(mesh, coil(AMPERES), ends)
        self.assertGreater(agreement(ours.current(), theirs), 0.7)
        self.assertEqual(ours.warnings, "")

    @each(
        [
            (frame(), "Coil Normal(3) = 0 0 1"),
            (frame(), "Coil Normal(3) = 0 0 -1"),
            (frame((1, 2, 0), (1, 2, 3)), "Coil Normal(3) = 1 0 0"),
            (frame(), "Fit Coil = Logical False"),
            (frame(shift=(9, 2, 0)), ""),
            (frame(shift=(-9, 2, 0)), ""),
            (frame((2, 0, 1), (1, 4, 7)), ""),
            (frame(shift=(0.3, 0, 0)), "Coil Center(3) = -0.7 0 0"),
        ]
    )
    def test_a_closed_coil_has_the_sign_of_coil_solver(self, mesh, line):
        ours, theirs = both(mesh, coil(AMPERES, CLOSED, line))
        self.assertGreater(agreement(ours.current(), theirs), 0.8)
        self.assertEqual(ours.warnings, "")

    @each(
        [
            (coil(AMPERES), "massive"),
            (coil(AMPERES, NORMALIZE), "stranded"),
            (coil(AMPERES) + section("Solver 1", NORMALIZE), "stranded"),
            (coil(AMPERES) + section("Solver 1", "Coil Conductivity Fix = Logical True"), "stranded"),
            (coil(AMPERES, "Coil Massive = Logical False"), "stranded"),
            (section("Component 1", "Master Bodies(1) = 2", AMPERES), "stranded"),
        ]
    )
    def test_the_current_is_spread_as_coil_solver_is_asked_to(self, lines, kind):
        run = Run(frame(width=3), HSS, NO_FIELD, lines)
        x = run.field("x", 2)
        size = np.linalg.norm(run.current(2), axis=1)
        inner, outer = (size[(abs(x[:, 0]) < 1) & (x[:, 1] == y)].mean() for y in (1.5, 4.5))
        self.assertEqual(inner / outer > 1.15, kind == "massive", inner / outer)

    @each(QUADRATIC_CELLS)
    def test_a_curved_bar_has_the_exact_density(self, shape, nodes):
        mesh = bars().but(shape=shape, nodes=nodes, warp=lambda x: x + np.outer(x[:, 1] ** 2, [0.1, 0, 0]))
        run = Run(mesh, HSS, QUADRATIC, NO_FIELD, coil(AMPERES), UPWARDS)
        self.assertLess(distance(run.current(2), 3 * UP), 1e-4)

    @each(
        [
            *((shape, nodes, QUADRATIC) for shape, nodes in QUADRATIC_CELLS),
            *((shape, "corners", "") for shape in ("prisms", "hexahedra", "pyramids")),
            ("tetrahedra", "corners", QUADRATIC),
            ("hexahedra", "corners", section("Solver 2", "Use Piola Transform = True")),
            ("tetrahedra", "corners", section("Solver 2", "Second Kind Basis = Logical True")),
        ]
    )
    def test_the_system_has_a_solution_on_warped_cells(self, shape, nodes, order):
        """Conjugate gradients reach 1e-10 without a gauge only if the current has no divergence."""
        mesh = bars().but(shape=shape, nodes=nodes, warp=bend)
        run = Run(mesh, HSS, FIELD, order, coil(AMPERES), UPWARDS)
        self.assertLess(distance(run.current(2), 3 * UP), 0.25)
        self.assertEqual(run.warnings, "")

    @each(itertools.product(["Current Density 3 = -4", "Current Density(3) = 0 0 -4"], [coil(AMPERES), ""]))
    def test_a_body_force_drives_the_field_of_an_equal_coil(self, density, first):
        mesh = bars(2).but(shape="hexahedra")
        second = (
            coil("Desired Coil Current = -8", number=2)
            if first
            else coil("Desired Coil Current = -8").replace("= 2", "= 3")
        )
        wanted = Run(mesh, HSS, FIELD, UPWARDS, first, second).flux_density()
        run = Run(mesh, HSS, FIELD, UPWARDS, first, force(3, density))
        self.assertLess(distance(run.flux_density(), wanted), 1e-4)
        self.assertLess(distance(run.current(3), -4 * UP), 1e-9)

    @each(["Current Density 3", "Current Density Im 3"])
    def test_a_body_force_may_pass_the_current_on(self, name):
        run = Run(bars(), HSS, NO_FIELD, coil(AMPERES), UPWARDS, force(2, f'{name} = Equals "CoilCurrent e 3"'))
        self.assertLess(distance(run.current(2), 3 * UP), 1e-4)

    def test_a_body_force_loses_its_divergence(self):
        """A circular current in a square ring crosses the walls."""
        lines = 'Current Density 1 = Variable Coordinate 2\nReal MATC "-tx"', "Current Density 2 = Equals Coordinate 1"
        run = Run(frame(width=2), HSS, FIELD, boundaries(""), force(2, *lines))
        self.assertGreater(np.cross(run.field("x"), run.current())[:, 2].sum(), 0)
        self.assertIn("Removing the divergence", run.warnings)

    def test_a_body_force_in_a_curved_wire_keeps_its_current(self):
        def swell(x):
            """The side of the bar at x = 2 bulges between its corners, by a sixth of the section."""
            return x + np.outer((x[:, 0] == 2) * (x[:, 1] % 1 == 0.5), [0.25, 0, 0])

        mesh = bars().but(shape="hexahedra", nodes="all", warp=swell)
        wanted = Run(mesh, HSS, QUADRATIC, NO_FIELD, coil("Desired Coil Current = 7"), UPWARDS).current()
        run = Run(mesh, HSS, QUADRATIC, NO_FIELD, PLAIN, force(2, "Current Density 3 = 3"))
        self.assertLess(distance(run.current(), wanted), 1e-4)

    def test_the_harmonic_solver_takes_the_current(self):
        harmonic = section(
            "Solver 2",
            'Procedure = "MagnetoDynamics" "WhitneyAVHarmonicSolver"',
            "Variable = AV[AV re:1 AV im:1]",
            "Angular Frequency = 1",
            "Linear System Iterative Method = BiCGStabl",
        )
        ends = UPWARDS.replace("AV {e} = Real 0", "AV re {e} = Real 0\nAV im {e} = Real 0")
        mesh = bars().but(nodes="sides", warp=bend)
        wanted = Run(mesh, HSS, FIELD, QUADRATIC, coil(AMPERES), UPWARDS).flux_density()
        run = Run(mesh, HSS, FIELD, QUADRATIC, harmonic, coil(AMPERES), ends)
        self.assertLess(distance(run.field("magnetic flux density re e"), wanted), 0.01)

    def test_p_elements_of_another_solver_change_nothing(self):
        mesh = bars().but(warp=bend)
        wanted = Run(mesh, HSS, FIELD, coil(AMPERES), UPWARDS).current()
        self.assertLess(distance(Run(mesh, HSS, FIELD, coil(AMPERES), UPWARDS, P_ELEMENTS).current(), wanted), 1e-6)

    def test_periodic_faces_apart_from_the_coil_are_served(self):
        mesh = frame().but(boundary=lambda centre, body: {0: 2, 3: 3}.get(centre[2], 1))
        model = coil(AMPERES, "Coil Normal(3) = 0 0 -1")
        run = Run(mesh, HSS, FIELD, CONFORMING, model, tied("Conforming BC", 2, 3))
        self.assertGreater(run.flux_density()[np.linalg.norm(run.field("x"), axis=1) < 1, 2].min(), 0)
        self.assertEqual(run.warnings, "")

    @each([("Coil End", "Coil Start", 3), ("Coil Start", "Coil End", -3)])
    def test_a_coil_may_cross_a_conforming_period(self, lower, upper, density):
        """The bar is thicker near one end, so the two ends would not agree by themselves."""
        bodies = np.ones((4, 4, 4), int)
        bodies[1, 1:3] = 2
        bodies[2, 1, 1] = 2
        mesh = Mesh(bodies, lambda centre, body: {0: 2, 4: 3}.get(centre[2], 1))
        ends = section("Boundary Condition 2", f"{lower} = True") + section("Boundary Condition 3", f"{upper} = True")
        run = Run(mesh, HSS, FIELD, CONFORMING, coil(AMPERES), tied("Conforming BC", 2, 3), ends)
        # The mean of J along the bar is the current times the length, over the volume.
        self.assertAlmostEqual(run.current(2)[:, 2].mean(), 2 * density * 4 / 9, 5)
        self.assertEqual(run.warnings, "")

    def test_a_coil_may_cross_the_sides_of_a_sector(self):
        """A quarter of a square ring, with the axis in the mesh."""
        bodies = np.ones((4, 4, 3), int)
        bodies[:3, :3, 1] = 2
        bodies[:2, :2] = 1
        mesh = Mesh(bodies, lambda centre, body: 2 if centre[1] == 0 else 3 if centre[0] == 0 else 1, "hexahedra")
        ends = section("Boundary Condition 2", "Coil End = True", "Radial Projector = Logical True")
        ends += section("Boundary Condition 3", "Coil Start = True")
        run = Run(mesh, HSS, FIELD, CONFORMING, coil(AMPERES), tied("Conforming BC", 2, 3), ends)
        self.assertLess(distance(run.current(2)[run.field("x", 2)[:, 1] == 0], [0, 6, 0]), 1e-6)

    def test_a_coil_may_cross_a_cell_with_two_periods(self):
        sides = {(2, 0): 2, (2, 2): 3, (0, 0): 4, (0, 3): 5}
        mesh = bars().but(boundary=lambda centre, body: max(sides.get(side, 1) for side in enumerate(centre)))
        model = tied("Conforming BC", 2, 3) + section(
            "Boundary Condition 4", "Target Boundaries(1) = 4", "Conforming BC = 5", "Plane Projector = Logical True"
        )
        model += section("Boundary Condition 5", "Target Boundaries(1) = 5")
        run = Run(mesh, HSS, FIELD, CONFORMING, coil(AMPERES, "Electrode Boundaries(2) = Integer 2 3"), model)
        self.assertLess(distance(run.current(2), 3 * UP), 1e-4)

    def test_a_warning_of_hss_is_passed_on(self):
        run = Run(frame(), HSS, NO_FIELD, coil(AMPERES, "Coil Normal(3) = 1 0 0"))
        self.assertRegex(run.warnings, "WARNING:: hss: .*conductor 1")

    def test_a_coil_that_crosses_a_period_needs_its_ends(self):
        mesh = bars().but(boundary=lambda centre, body: {0: 2, 2: 3}.get(centre[2], 1))
        self.assertIn("its sign needs", Run(mesh, HSS, coil(AMPERES), tied("Conforming BC", 2, 3)).error)

    @each(
        [
            (
                tied("Conforming BC", 2, 3) + section("Boundary Condition 2", "Antisymmetric BC = Logical True"),
                coil(AMPERES),
            ),
            (tied("Periodic BC", 2, 3), coil(AMPERES)),
            (tied("Mortar BC", 2, 3), force(2, "Current Density 3 = 1")),
        ]
    )
    def test_no_current_may_cross_other_ties(self, ties, source):
        self.assertIn("A current crosses Boundary Condition 2", Run(bars(), HSS, ties, source).error)

    def test_the_bodies_of_a_massive_coil_share_its_current_by_their_conductivities(self):
        mesh = bars()
        mesh.bodies[1, 2] = 3
        component = section("Component 1", "Master Bodies(2) = 3 2", 'Coil Type = "test"', AMPERES)
        ours, theirs = both(mesh, component, conductivity(2, 5), conductivity(3, 1), UPWARDS)
        self.assertLess(max(distance(ours.current(2), 5 * UP), distance(ours.current(3), UP)), 0.01)
        self.assertLess(distance(ours.current(), theirs), 0.01)

    def test_a_conductivity_may_vary_in_a_body(self):
        mesh = bars().but(shape="hexahedra")
        run = Run(mesh, HSS, NO_FIELD, coil(AMPERES), conductivity(2, "Equals Coordinate 2"), UPWARDS)
        self.assertLess(distance(np.unique(run.current(2)[:, 2].round(2)), np.array([2.25, 3.75])), 0.01)

    def test_a_coil_may_lie_along_other_ties(self):
        mesh = frame().but(
            bodies=frame().bodies[:, :, 1:], boundary=lambda centre, body: {0: 2, 2: 3}.get(centre[2], 1)
        )
        model = coil(AMPERES, CLOSED, "Coil Normal(3) = 0 0 1")
        wanted = Run(mesh, HSS, NO_FIELD, model).current()
        self.assertLess(distance(Run(mesh, HSS, NO_FIELD, model, tied("Periodic BC", 2, 3)).current(), wanted), 1e-6)

    def test_a_body_force_may_cross_a_conforming_period(self):
        mesh = bars().but(boundary=lambda centre, body: {0: 2, 2: 3}.get(centre[2], 1))
        density = force(2, 'Current Density 3 = Variable Coordinate 3\nReal MATC "3 + tx / 10"')
        run = Run(mesh, HSS, FIELD, CONFORMING, tied("Conforming BC", 2, 3), density)
        self.assertLess(distance(run.current(2), 3.1 * UP), 0.05)

    @each(REFUSED)
    def test_what_is_not_served_is_refused(self, words):
        self.assertIn(words, Run(bars(), HSS, FIELD, REFUSED[words]).error)

    def test_a_model_without_edge_elements_is_refused(self):
        nodal = section("Solver 2", 'Procedure = "CoilSolver" "CoilSolver"')
        nodal += section("Solver 3", 'Procedure = "ResultOutputSolve" "ResultOutputSolver"')
        self.assertIn("needs a solver with edge elements", Run(bars(), HSS, nodal, coil(AMPERES)).error)

    def test_mid_side_nodes_need_second_order(self):
        self.assertIn("Quadratic Approximation", Run(bars().but(nodes="sides"), HSS, coil(AMPERES), UPWARDS).error)

    @each(WARNED)
    def test_what_may_be_wrong_is_told(self, words):
        mesh, model = WARNED[words]
        self.assertIn(words, Run(mesh, HSS, NO_FIELD, model).warnings)

    def test_a_sign_that_coil_solver_drops_is_kept_and_told(self):
        ours, theirs = both(bars(), coil("Desired Coil Current = -6", NORMALIZE, "Coil Cross Section = 2"), UPWARDS)
        self.assertLess(distance(ours.current(2), -3 * UP), 1e-4)
        self.assertLess(distance(ours.current(), -theirs), 1e-4)
        self.assertIn("would make it positive", ours.warnings)
