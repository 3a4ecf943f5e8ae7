"""Random domains with antiperiodic sides, against dense linear algebra on the caller's own tables."""

import unittest

import numpy as np
from grids import SIX_TETRAHEDRA, curl, gradient, grid, heard
from numpy.linalg import matrix_rank
from numpy.testing import assert_allclose
from scipy.linalg import null_space

import hss


class Model:
    """A shuffled block. Each side is a shift along an axis or "turn", a quarter turn about z, with its sign."""

    def __init__(self, seed, counts, sides, tag):
        self.random = np.random.default_rng(seed)
        cells, points = grid(*counts)
        tags = np.array([tag(*centre) for centre in points[cells].mean(1)])
        if seed % 2 and len(counts) == 3 and "turn" not in sides:
            cells, tags = cells[:, SIX_TETRAHEDRA].reshape(-1, 4), tags.repeat(6)
        order = self.random.permutation(len(points))
        self.cells, self.points, self.tags = np.argsort(order)[cells], points[order], tags
        self.mesh = hss.Mesh(self.cells, self.points, tags, dimension=len(counts))
        self.number = {tuple(point): v for v, point in enumerate(self.points)}
        pairs, maps, self.ties = [], [], [[], []]
        for direction, (side, sign) in enumerate(sides.items()):
            near = np.flatnonzero(self.points[:, 1 if side == "turn" else side] == 0)
            if side == "turn":
                images = self.points[near][:, [1, 0, 2][: len(counts)]]
            else:
                images = self.points[near] + np.eye(len(counts))[side] * counts[side]
            partner = np.full(len(points), -1)
            partner[near] = [self.number[tuple(image)] for image in images]
            pairs += [(partner[v], v) for v in near]
            maps += [direction] * len(near)
            edges = self.mesh.edges[(partner[self.mesh.edges] >= 0).all(1)]
            self.ties[0].append(np.eye(len(points))[near] - sign * np.eye(len(points))[partner[near]])
            self.ties[1].append((self.mesh.paths(edges) - sign * self.mesh.paths(partner[edges])).toarray())
        self.glue = {"periodic_pairs": pairs, "periodic_maps": maps, "periodic_signs": list(sides.values())}

    def round(self, *corners):
        return self.mesh.cycles([[self.number[corner] for corner in corners]]).toarray()[0]

    def spaces(self, floor):
        """The antiperiodic potentials and fields that vanish on the `floor`."""
        fixed = [floor, floor[self.mesh.edges].all(1)]
        return [
            null_space(np.vstack([*ties, np.eye(len(own))[own]])) for ties, own in zip(self.ties, fixed, strict=True)
        ]


SIDES = [{0: -1}, {0: -1, 1: 1}, {0: -1, 1: -1}, {"turn": -1}, {0: 1, 1: -1, 2: -1}, {"turn": -1, 2: 1}]


def porous(seed):
    """The air is what holes that lie away from the sides leave. Γ is on the floor, if that is no side."""
    random, sides = np.random.default_rng(seed), SIDES[seed // 2 % 6]
    holes = random.random((5, 5, 3)) < 0.6
    holes[..., 2] = holes[..., 0 if 2 in sides else 2]

    def tag(x, y, z):
        return 1 + (x in (1.5, 3.5) and y in (1.5, 3.5) and holes[int(x), int(y), int(z)])

    model = Model(seed, (5, 5, 3), sides, tag)
    floor = (model.points[:, 2] == 0) & (seed % 3 == 0 and 2 not in sides)
    gamma = np.flatnonzero(floor[model.mesh.faces].all(1))
    return model, floor, hss.Tree(model.mesh, [1], gamma_faces=gamma, **model.glue)


def cage(x, y, z):
    """An end ring along y with a bar below it, and beside them a straight bar."""
    return 2 if x == 1.5 and (z == 2.5 or (y == 1.5 and z < 2)) else 3 if (x, y) == (3.5, 2.5) else 1


class Laws(unittest.TestCase):
    def test_betti_numbers_fields_gauges_and_potentials(self):
        for seed in range(12):
            with self.subTest(seed):
                self.check(*porous(seed))

    def check(self, model, floor, tree):
        mesh, air = model.mesh, model.tags == 1
        faces, edges = (np.unique(table.indices[air]) for table in (mesh.cell_faces, mesh.cell_edges))
        potentials, space = model.spaces(floor)
        # Every vertex lies in the air, but not every edge.
        space = space @ null_space(np.delete(space, edges, 0), 1e-9) if len(edges) < len(space) else space
        inside = np.isin(np.arange(mesh.edge_count), edges)
        d, gradients = curl(mesh)[faces], inside[:, None] * (gradient(mesh) @ potentials)
        n_closed = space.shape[1] - matrix_rank(d @ space, 1e-8)
        n_exact = matrix_rank(gradients, 1e-8)
        self.assertEqual(tree.betti[:2], (potentials.shape[1] - n_exact, n_closed - n_exact))

        fields = tree.basis().fields.toarray().T
        assert_allclose(space @ (space.T @ fields), fields, atol=1e-9)
        self.assertFalse((d @ fields).any())
        self.assertEqual(matrix_rank(np.c_[gradients, fields], 1e-8), n_closed)
        self.assertEqual(matrix_rank(np.c_[gradients, fields][tree.full_gauge], 1e-8), n_closed)
        self.assertEqual(matrix_rank(space[tree.full_gauge], 1e-8), n_closed)

        flux = curl(mesh) @ (space @ model.random.normal(size=space.shape[1]))
        found = tree.vector_potential(flux)
        assert_allclose(d @ found, flux[faces], atol=1e-9)
        assert_allclose(space @ (space.T @ found), found, atol=1e-9)
        self.assertFalse(found[tree.gauge_edges].any())
        values = potentials @ model.random.normal(size=potentials.shape[1])
        assert_allclose(tree.nodal_potential(gradient(mesh) @ values), values, atol=1e-9)

    def test_a_cage_divides_its_current_between_the_sides(self):
        for seed in range(4):
            model = Model(seed, (5, 4, 4), {1: -1}, cage)
            mesh, port = model.mesh, hss.Port((1.5, 1.5, 0.3 * seed), (0, 0, 1))
            bars = [
                model.round((x, y, 1), (x + 1, y, 1), (x + 1, y + 1, 1), (x, y + 1, 1)) for x, y in [(1, 1), (3, 2)]
            ]
            ring = [model.round((1, y, 2), (1, y, 3), (2, y, 3), (2, y, 2)) for y in (0, 4)]
            rounds, right = np.array(bars + ring), np.array([[1, 0, -0.5, 0.5], [0, -1, 0, 0]])
            basis = hss.Tree(mesh, [1], **model.glue).basis(conductors=[2, 3], ports=port, directions=[(0, 0, -1)] * 2)
            assert_allclose(basis.fields @ rounds.T, right)
            self.assertEqual(basis.labels, [2, 3])
            self.assertRaisesRegex(hss.UnsupportedError, "fractions.* fields", lambda: basis.thick_cuts)  # noqa: B023

            tree = hss.Tree(mesh, **model.glue)
            coils = [hss.Coil(2, [6], ports=[port], massive=seed < 2), hss.Coil(3, 5, direction=(0, 0, -1))]
            source = tree.source_from_coils(coils)
            assert_allclose(rounds @ source.circulation, [6, 5] @ right)
            assert_allclose(curl(mesh) @ source.circulation, source.flux, atol=1e-12)
            assert_allclose(model.ties[1][0] @ source.circulation, 0, atol=1e-12)
            density = mesh.cell_fields(source.circulation)[1]
            if seed % 2:
                loss = 36 * source.resistances[0] + 25 * source.resistances[1]
                assert_allclose(loss, [[(density**2).sum() / 6]], rtol=1e-5)
                assert_allclose(tree.source_from_density(density).circulation, source.circulation, atol=1e-6)

    def test_the_ports_of_a_random_network_obey_kirchhoff(self):
        """Bars of two cubes join 2 x 3 joints, and those along y run on through the side."""
        for seed in range(16):
            random, sign = np.random.default_rng(seed), -1 if seed % 4 else 1
            joints = [(x, y) for x in (1, 4) for y in (1, 4, 7)]
            bars = [(joint, 1) for joint in joints] + [(joint, 0) for joint in joints[:3]]
            bars = [bars[k] for k in random.permutation(9)[: random.integers(7, 10)]]
            outflows, cubes = np.zeros((6, len(bars))), set(joints)
            for k, ((x, y), axis) in enumerate(bars):
                cubes |= {(x + step * (1 - axis), (y + step * axis) % 9) for step in (1, 2)}
                outflows[joints.index((x, y)), k] += 1
                outflows[joints.index((x + 3 * (1 - axis), (y + 3 * axis) % 9)), k] -= (
                    sign if (y, axis) == (7, 1) else 1
                )
            currents, chosen = null_space(outflows), []
            for k in range(len(bars)):
                chosen += [k] * int(matrix_rank(currents[[*chosen, k]], 1e-9) > len(chosen))
            right = currents @ np.linalg.inv(currents[chosen])

            model = Model(
                seed, (6, 9, 3), {1: sign}, lambda x, y, z, own=cubes: 1 + (z == 1.5 and (x // 1, y // 1) in own)
            )
            rounds, ports = [], []
            for (x, y), axis in bars:
                across = [(x, y + 1, 1), (x, y + 1, 2), (x + 1, y + 1, 2), (x + 1, y + 1, 1)]
                rounds.append(
                    model.round(*(across if axis else [(x + 1, y + j, z) for j, z in [(0, 1), (1, 1), (1, 2), (0, 2)]]))
                )
                ports.append(hss.Port((x + 1.4 - axis, y + 0.4 + axis, 1.5), np.eye(3)[axis]))
            ports, amperes = [ports[k] for k in chosen], random.normal(size=len(chosen))
            fields = hss.Tree(model.mesh, [1], **model.glue).basis(conductors=[2], ports=ports).fields
            assert_allclose(rounds @ fields[: len(ports)].T, right, atol=1e-12)
            source = hss.Tree(model.mesh, **model.glue).source_from_coils(hss.Coil(2, amperes, ports=ports))
            assert_allclose(np.array(rounds) @ source.circulation, right @ amperes, atol=1e-9)

    def test_in_2d_a_bar_may_lie_across_the_side(self):
        model = Model(0, (6, 4), {0: -1}, lambda x, y: 1 + (y == 1.5 and x in (0.5, 5.5)))
        port = hss.Port((0.5, 1.5), (0, 0, 1))
        source = hss.Tree(model.mesh, **model.glue).source_from_coils(hss.Coil(2, [8], ports=[port]))
        x = model.points[model.cells].mean(1)[:, 0]
        density = model.mesh.cell_fields(source.circulation)[1][:, 2]
        assert_allclose(density, 4 * (model.tags == 2) * np.sign(3 - x), atol=1e-12)
        assert_allclose(source.resistances[0], [[0.5]])

    def test_the_circulation_round_a_hole_is_given_or_warned_of(self):
        model = Model(1, (5, 4, 2), {1: -1}, lambda x, y, z: {(1.5, 1.5): 2, (3.5, 2.5): 3}.get((x, y), 1))
        tree = hss.Tree(model.mesh, [1, 2], **model.glue)
        hole = model.mesh.cycles([[model.number[at] for at in [(3, 2, 0), (4, 2, 0), (4, 3, 0), (3, 3, 0)]]])
        self.assertEqual(heard(lambda: tree.source_from_coils({2: 1.0}))[1], ["circulation"])
        source, warnings = heard(lambda: tree.source_from_coils({2: 1.0}, loops=hole, circulations=[7]))
        assert_allclose(hole @ source.circulation, 7)
        self.assertEqual(warnings, [])

    def test_what_has_no_antiperiodic_meaning_is_refused(self):
        model = Model(0, (5, 4, 4), {1: -1}, cage)
        mesh, glue = model.mesh, model.glue
        air, whole = hss.Tree(mesh, [1], **glue), hss.Tree(mesh, **glue)
        ring_only = Model(0, (3, 4, 3), {1: -1}, lambda x, y, z: 1 + (x == z == 1.5))
        along = hss.Port((1.5, 1.5, 1.5), (0, 1, 0))
        periodic = curl(mesh) @ (gradient(mesh) @ model.points[:, 2] * model.points[mesh.edges, 0].mean(1))
        for words, job in [
            ("give it a port", lambda: air.basis(conductors=[2])),
            ("give it a port", lambda: whole.source_from_coils({2: 1})),
            ("port 0", lambda: hss.Tree(ring_only.mesh, [1], **ring_only.glue).basis(conductors=[2], ports=along)),
            (
                "port 0",
                lambda: hss.Tree(ring_only.mesh, **ring_only.glue).source_from_coils(hss.Coil(2, [1], ports=[along])),
            ),
            ("its fields", lambda: air.basis().cuts),
            ("its fields", lambda: air.basis().loops),
            ("antiperiodic", lambda: whole.surfaces(mesh.cycles([mesh.faces[0]]))),
            ("antiperiodic", lambda: whole.repair_flux(periodic)),
            ("flux", lambda: whole.vector_potential(periodic)),
            ("must be 1 or -1", lambda: hss.Tree(mesh, **{**glue, "periodic_signs": [0]})),
            ("2 periodic signs for 1", lambda: hss.Tree(mesh, **{**glue, "periodic_signs": [1, -1]})),
        ]:
            with self.subTest(words):
                self.assertRaisesRegex(hss.Error, words, job)
