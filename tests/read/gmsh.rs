//! Files that Gmsh wrote. `write_fixtures.py` describes their model: three unit cubes in a row.

use crate::{cells, data, fixture, group, parse, text};
use hss::{MeshFile, Shape};
use std::path::Path;

const FORMS: [&str; 8] = [
    "text",
    "binary",
    "parametric-text",
    "parametric-binary",
    "quadratic-binary",
    "partitioned-text",
    "partitioned-binary",
    "views-binary",
];

fn every_form() -> impl Iterator<Item = String> {
    FORMS.into_iter().flat_map(|form| [format!("22-{form}"), format!("41-{form}")])
}

fn points(file: &MeshFile, vertices: &[u32]) -> Vec<[f64; 3]> {
    vertices.iter().map(|&vertex| file.coordinates()[vertex as usize]).collect()
}

/// The volume of some cells by the divergence theorem, which holds only if their corners are in Gmsh's order.
fn volume(file: &MeshFile, chosen: impl IntoIterator<Item = u32>) -> f64 {
    let all = cells(file);
    let of_cell = |cell: u32| {
        let corners = points(file, all[cell as usize]);
        let mut sum = 0.0;
        for face in file.shapes()[cell as usize].faces() {
            for next in face[1..].windows(2) {
                let [a, b, c] = [face[0], next[0], next[1]].map(|k| corners[usize::from(k)]);
                sum += (0..3)
                    .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
                    .sum::<f64>();
            }
        }
        (sum / 6.0).abs()
    };
    (chosen.into_iter().map(of_cell).sum::<f64>() * 1e9).round() / 1e9
}

fn whole_volume(file: &MeshFile) -> f64 {
    volume(file, 0..file.shapes().len() as u32)
}

/// The cells without their numbers.
fn geometry(file: &MeshFile) -> Vec<Vec<[i64; 3]>> {
    let rounded = |cell| points(file, cell).iter().map(|point| point.map(|x| (x * 1e9).round() as i64)).collect();
    let mut all: Vec<_> = cells(file).into_iter().map(rounded).collect();
    all.sort();
    all
}

#[test]
fn every_form_holds_the_same_mesh() {
    let reference = fixture("41-text", &[]);
    assert_eq!(whole_volume(&reference), 3.0);
    let count = |shape| reference.shapes().iter().filter(|&&other| other == shape).count();
    assert_eq!([Shape::Hexahedron, Shape::Prism, Shape::Pyramid].map(count), [1, 2, 1]);
    for name in every_form().chain(["22-all", "22-all-ghosts", "41-all"].map(String::from)) {
        let file = fixture(&name, &[]);
        assert_eq!(geometry(&file), geometry(&reference), "{name}");
        assert_eq!(file.coordinates().len(), reference.coordinates().len(), "{name}");
        assert!(!file.is_periodic());
    }
}

#[test]
fn every_form_holds_the_same_groups() {
    for name in every_form() {
        let file = fixture(&name, &[]);
        let listed: Vec<_> = file.groups().iter().map(|g| (g.dimension(), g.tag(), g.name(), g.left_out())).collect();
        let expected = [
            (0, 8, "origin", 0),
            (1, 5, "wire", 0),
            (1, 6, "wire reversed", 0),
            (2, 1, "end", 0),
            (2, 3, "end reversed", 0),
            (2, 4, "floor", 0),
            (3, 1, "iron core", 0),
            (3, 2, "air", 0),
            (3, 7, "", 0),
        ];
        assert_eq!(listed, expected, "{name}");
        let volumes = [1, 2, 7].map(|tag| volume(&file, group(&file, 3, tag).cells().iter().copied()));
        assert_eq!(volumes, [1.0, 2.0, 2.0], "{name}");

        let elements = |dimension, tag| -> Vec<_> {
            group(&file, dimension, tag).elements().map(|element| points(&file, element)).collect()
        };
        let [origin, y, yz, z] = [[0.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 1.0, 1.0], [0.0, 0.0, 1.0]];
        assert_eq!(elements(0, 8), [[origin]], "{name}");
        assert_eq!(elements(1, 5), [[origin, y]], "{name}");
        assert_eq!(elements(1, 6), [[y, origin]], "{name}");
        assert_eq!(elements(2, 1), [[origin, y, yz, z]], "{name}");
        assert_eq!(elements(2, 3), [[origin, z, yz, y]], "{name}");
        assert_eq!(elements(2, 4).len(), 7, "{name}");
    }
}

#[test]
fn regions_are_chosen_by_name_or_tag() {
    for name in every_form() {
        let air = fixture(&name, &["air"]);
        assert_eq!(air, fixture(&name, &["2", "air"]));
        assert_eq!(whole_volume(&air), 2.0, "{name}");
        assert!(air.coordinates().iter().all(|point| point[0] >= 1.0));
        let kept = |dimension, tag| {
            let group = group(&air, dimension, tag);
            (group.cells().len() + group.elements().count(), group.left_out())
        };
        assert_eq!([kept(1, 5), kept(2, 4), kept(3, 1), kept(3, 7)], [(0, 1), (6, 1), (0, 1), (2, 1)], "{name}");
        assert!(group(&air, 2, 4).elements().flat_map(|face| points(&air, face)).all(|point| point[2] == 0.0));

        assert_eq!(fixture(&name, &["iron core"]).shapes(), [Shape::Hexahedron]);
        assert_eq!(whole_volume(&fixture(&name, &["7"])), 2.0, "{name}");
        assert_eq!(fixture(&name, &["7", "air"]), fixture(&name, &[]), "{name}");
    }
}

#[test]
fn the_files_of_a_split_mesh_hold_each_cell_once() {
    for version in ["22", "41"] {
        let names = [1, 2].map(|part| format!("{version}-part_{part}"));
        let mut together = names.each_ref().map(|name| geometry(&fixture(name, &[]))).concat();
        together.sort();
        assert_eq!(together, geometry(&fixture("41-text", &[])));
        assert_eq!(together, geometry(&parse(names.map(|name| text(&name)).concat())));
    }
}

#[test]
fn every_type_that_gmsh_writes_is_taken_by_its_corners() {
    let table = std::fs::read_to_string(data("types.txt")).unwrap();
    assert!(table.lines().count() > 100);
    for row in table.lines().skip(1) {
        let row: Vec<u32> = row.split(' ').map(|word| word.parse().unwrap()).collect();
        let [kind, dimension, corners, nodes] = row[..] else { panic!("{row:?}") };
        let count = nodes.max(8);
        let points: String = (1..=count).map(|tag| format!("{tag} {tag} 0 0\n")).collect();
        let list: String = (1..=nodes).map(|tag| format!(" {tag}")).collect();
        let file = parse(format!(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{count}\n{points}$EndNodes\n\
             $Elements\n2\n1 5 1 9 8 7 6 5 4 3 2 1\n2 {kind} 1 9{list}\n$EndElements\n"
        ));
        let group = group(&file, dimension, 9);
        let found = if dimension == 3 { cells(&file)[1] } else { group.elements().next().unwrap() };
        assert_eq!(found, Vec::from_iter(0..corners), "type {kind}");
        assert_eq!(file.coordinates().len(), 8);
    }
}

#[test]
fn public_meshes_have_their_listed_cells() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/meshes");
    if !folder.is_dir() {
        // The test harness would hide what `eprintln!` prints.
        let note = b"skipped: the cells of public meshes, since ../shared/meshes is absent\n";
        return std::io::Write::write_all(&mut std::io::stderr(), note).unwrap();
    }
    // Tetrahedra, hexahedra, prisms and pyramids, and whether the mesh is periodic.
    for (name, counts, periodic) in [
        ("elmer_t3", [1380, 0, 782, 0], false),
        ("mfem_nested_cubes", [520, 0, 0, 0], false),
        ("mfem_periodic-torus-sector", [0, 36, 0, 0], true),
        ("palace_coaxial", [0, 256, 0, 0], false),
        ("palace_cpw_coax", [16233, 0, 0, 0], false),
        ("palace_cylinder_prism", [0, 0, 96, 0], false),
        ("palace_dielectric_grating", [0, 1728, 0, 0], true),
        ("palace_two_square_sheets", [10467, 0, 0, 0], false),
        ("petsc_gmsh-3d-binary-32", [364, 0, 0, 0], true),
        ("petsc_hybrid_tetwedge", [99, 0, 99, 0], false),
        ("petsc_pyr_tet", [186, 0, 0, 24], false),
        ("skfem_quadratic_sphere_tet", [722, 0, 0, 0], false),
        ("sparselizard_inductionheating", [30279, 0, 0, 0], false),
        ("topoprocessor_furch", [5691, 0, 0, 0], false),
    ] {
        let file = MeshFile::read(folder.join(format!("{name}.msh")), &[]).unwrap();
        crate::laws::check(&file);
        let count = |shape| file.shapes().iter().filter(|&&other| other == shape).count();
        assert_eq!([Shape::Tetrahedron, Shape::Hexahedron, Shape::Prism, Shape::Pyramid].map(count), counts, "{name}");
        assert_eq!(file.is_periodic(), periodic, "{name}");
    }
    let refusal = MeshFile::read(folder.join("mfem_toroid-wedge.mesh"), &[]).unwrap_err();
    assert!(refusal.message().contains("an MFEM mesh"), "{refusal}");
}
