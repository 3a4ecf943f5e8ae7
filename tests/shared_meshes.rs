//! Meshes that other projects made have the Betti numbers listed beside them, and bases that are dual.

mod common;

use common::{Incidence, dot, vector, vectors};
use hss::{BasisOptions, Cell, ErrorKind, Mesh, SolveOptions, Tree, TreeOptions};
use std::collections::BTreeSet;
use std::path::Path;

/// From an entry such as "1,0,0; 2: 1,1,0", each region with its Betti numbers. The whole mesh has no tag.
fn listed(entry: &str) -> Option<Vec<(Option<&str>, Vec<usize>)>> {
    let parts = entry.split(" (").next()?.split(';').map(|part| {
        let (region, betti) = part.split_once(':').map_or((None, part), |(tag, betti)| (Some(tag.trim()), betti));
        Some((region, betti.split(',').map(|b| b.trim().parse().ok()).collect::<Option<_>>()?))
    });
    parts.collect()
}

fn check(tree: &Tree, cells: &[Cell], betti: &[usize], name: &str) {
    assert_eq!(tree.betti(), betti, "{name}");
    let mesh = tree.mesh();
    let options = BasisOptions::new();
    let incidence = Incidence::new(mesh);
    let faces: BTreeSet<u32> = cells.iter().flat_map(|&c| mesh.cell_faces(c).unwrap()).map(|f| f.index.0).collect();
    let cuts = tree.cuts(&options).unwrap();
    let loops = vectors(&tree.loops(&options).unwrap());
    assert!(loops.len() == betti[1] && loops.iter().all(|cycle| incidence.ends(cycle).is_empty()), "{name}");
    for thick_cuts in [tree.thick_cuts(&options), tree.thicken(&cuts)] {
        let thick_cuts = vectors(&thick_cuts.unwrap());
        assert_eq!(thick_cuts.len(), betti[1], "{name}");
        for (i, thick_cut) in thick_cuts.iter().enumerate() {
            assert!(faces.iter().all(|&f| dot(&incidence.d2[f as usize], thick_cut) == 0), "{name}");
            assert!(loops.iter().enumerate().all(|(j, cycle)| dot(cycle, thick_cut) == i64::from(i == j)), "{name}");
        }
    }
    let rims = tree.cut_boundaries(&options).unwrap();
    let surfaces = tree.surfaces(&rims, &SolveOptions::new()).unwrap();
    for i in 0..betti[1] {
        assert!([&cuts[i], &surfaces[i]].iter().all(|s| incidence.rim(&vector(s)) == vector(&rims[i])), "{name}");
    }
}

#[test]
fn public_meshes_have_their_listed_betti_numbers() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/meshes");
    let Ok(table) = std::fs::read_to_string(folder.join("README.md")) else {
        // The test harness would hide what `eprintln!` prints.
        let note = b"skipped: the Betti numbers of public meshes, since ../shared/meshes is absent\n";
        return std::io::Write::write_all(&mut std::io::stderr(), note).unwrap();
    };
    let rows = table.lines().filter(|line| line.starts_with("| ")).skip(1);
    let rows: Vec<Vec<&str>> = rows.map(|row| row.split('|').map(str::trim).collect()).collect();
    assert_eq!(rows.len() + 1, std::fs::read_dir(&folder).unwrap().count(), "each file has a row");
    for row in rows {
        let name = row[1];
        let path = folder.join(row[1]);
        let Some(regions) = listed(row[3]) else {
            let error = Mesh::read(&path, &[]).unwrap_err();
            assert!(row[3].starts_with("not a Gmsh file") && error.kind() == ErrorKind::Io, "{name}: {error}");
            continue;
        };
        let whole = Mesh::read(&path, &[]).unwrap();
        for (region, betti) in regions {
            let mesh = Mesh::read(&path, region.as_slice()).unwrap();
            let name = format!("{name}, region {region:?}");
            let all: Vec<_> = (0..mesh.cell_count() as u32).map(Cell).collect();
            check(&Tree::new(&mesh, &TreeOptions::new()).unwrap(), &all, &betti, &name);
            if let Some(tag) = region.map(|tag| tag.parse().unwrap()) {
                let tree = Tree::new(&whole, &TreeOptions::new().regions(&[tag])).unwrap();
                check(&tree, &whole.group_cells(tag).unwrap(), &betti, &name);
            }
        }
    }
}
