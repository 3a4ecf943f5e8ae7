"""HssWallSolver in a real Elmer. A uniform B on the wall must come back everywhere, or the model be refused."""

import itertools
import unittest

import numpy as np
from models import P_ELEMENTS, Mesh, Run, bend, distance, each, section

B = np.array([-0.3, 2.0, 0.7])
SOLVER = section("Solver 1", "Exec Solver = Never", 'Procedure = "HssSolvers" "HssWallSolver"')
SOLVER += section("Solver 2", "Assembly Solvers(1) = Integer 1")
LAGRANGE = "Use Lagrange Gauge = Logical True\nLagrange Gauge Penalization coefficient = Real 1e-9"
TRANSIENT = section("Simulation", "Simulation Type = Transient", "Timestep Intervals = 2", "Timestep Sizes = 1")


def given(form):
    wall = section("Boundary Condition 1", "Target Boundaries(1) = 1", form("Wall Flux Density"))
    return wall + section("Solver 1", form("Cut Flux Density"))


PARTS = given(lambda name: "\n".join(f"{name} {k} = Real {value}" for k, value in enumerate(B, 1)))
VECTOR = given(lambda name: f"{name}(3) = Real {B[0]} {B[1]} {B[2]}")
GROWING = given(lambda name: f'{name}(3) = Variable Time\nReal MATC "v = {B[0]} {B[1]} {B[2]}; v * tx / 2"')


def av(*lines):
    return section("Solver 2", *lines)


def block():
    """With a tunnel and a cavity."""
    bodies = np.ones((8, 5, 4), int)
    bodies[2, 2] = 0
    bodies[5, 2, 1] = 0
    return Mesh(bodies, shape="hexahedra")


def ring():
    bodies = np.ones((3, 3, 1), int)
    bodies[1, 1] = 0
    return Mesh(bodies)


def error(run):
    return abs(run.flux_density() - B).max()


def wall(line):
    return section("Boundary Condition 1", line)


REFUSED = {
    "Remove > av {e}": PARTS + wall("AV {e} = Real 0"),
    "Remove > Magnetic Flux Density": PARTS + wall("Magnetic Flux Density 1 = 1"),
    "gives H": PARTS + wall("Magnetic Field Strength 1 = Real 1"),
    "either as one vector": given(lambda name: f"{name} = Real 1"),
    "or by its components": PARTS + VECTOR,
    "in Boundary Condition 1 as one vector": given(lambda name: f"{name} {{n}} = Real 1"),
    "has handles": section("Boundary Condition 1", "Target Boundaries(1) = 1", "Wall Flux Density 1 = Real 1"),
    "read only once": GROWING + TRANSIENT + av("Constant Bulk System = True"),
    "only in a steady model": PARTS + TRANSIENT + av("Use Lagrange Gauge = Logical True"),
    "lowest order": PARTS + av("Linear System Solver = Direct", "Quadratic Approximation = True"),
    "eddy currents": PARTS
    + TRANSIENT
    + av("Linear System Solver = Direct")
    + section("Material 1", "Electric Conductivity = 1"),
}


class Walls(unittest.TestCase):
    @each(
        [
            av("Linear System Solver = Direct"),
            av("Use Tree Gauge = Logical True"),
            av("Linear System Solver = Direct", LAGRANGE),
            av("Linear System Solver = Direct") + P_ELEMENTS,
            av("Linear System Solver = Direct") + TRANSIENT,
        ]
    )
    def test_a_gauge_keeps_the_field(self, settings):
        self.assertLess(error(Run(block().but(shape="tetrahedra", warp=bend), SOLVER, PARTS, settings)), 1e-6)

    @each([VECTOR, GROWING + TRANSIENT])
    def test_b_may_be_one_vector(self, form):
        self.assertLess(error(Run(block(), SOLVER, form)), 1e-6)

    @each([*itertools.product(["tetrahedra", "prisms", "hexahedra"], ["corners", "sides"]), ("pyramids", "corners")])
    def test_second_order_is_served(self, shape, nodes):
        mesh = ring().but(shape=shape, nodes=nodes)
        self.assertLess(error(Run(mesh, SOLVER, PARTS, av("Quadratic Approximation = True"))), 1e-6)

    @each([("hexahedra", "Use Piola Transform = True"), ("tetrahedra", "Second Kind Basis = Logical True")])
    def test_other_edge_elements_are_served(self, shape, line):
        self.assertLess(error(Run(ring().but(shape=shape), SOLVER, PARTS, av(line))), 1e-6)

    @each([("tetrahedra", "sides"), ("hexahedra", "all")])
    def test_a_curved_wall_is_served_to_first_order(self, shape, nodes):
        """Each face has the exact flux, but spreads it evenly."""
        mesh = ring().but(shape=shape, nodes=nodes, warp=bend)
        run = Run(mesh, SOLVER, PARTS, av("Quadratic Approximation = True"))
        self.assertLess(distance(run.flux_density(), B), 0.06)

    @each(REFUSED)
    def test_what_is_not_served_is_refused(self, words):
        self.assertIn(words, Run(ring(), SOLVER, REFUSED[words]).error)

    def test_pyramids_with_mid_side_nodes_are_refused(self):
        run = Run(ring().but(shape="pyramids", nodes="sides"), SOLVER, PARTS, av("Quadratic Approximation = True"))
        self.assertIn("pyramid with mid-side nodes", run.error)

    def test_a_wall_without_a_field_is_told(self):
        self.assertIn("A is zero on the wall", Run(Mesh(np.ones((2, 2, 2), int)), SOLVER).warnings)

    def test_periodic_faces_are_refused(self):
        mesh = ring().but(boundary=lambda centre, body: {0: 2, 1: 3}.get(centre[2], 1))
        sides = section("Boundary Condition 2", "Target Boundaries(1) = 2", "Conforming BC = Integer 3")
        sides += section("Boundary Condition 3", "Target Boundaries(1) = 3")
        self.assertIn("Remove > Conforming BC", Run(mesh, SOLVER, PARTS, sides).error)
