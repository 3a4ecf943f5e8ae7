//! Prints the paper's two tables beside ours, in Markdown. `make paper` builds the meshes and runs this.
//!
//! Each surface is checked against Algorithm 1 as written, and on a sample of its faces against the formula.

use hss::{Chains, DualTree, Edge, Face, Mesh, SolveOptions, Term, Tree, TreeKind, TreeOptions, Vertex};
use std::collections::HashMap;
use std::error::Error;
use std::path::Path;
use std::time::Instant;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// A benchmark with the figures that the paper gives for it.
struct Benchmark {
    name: &'static str,
    file: &'static str,
    /// Tetrahedra, faces, edges, vertices, and edges of the cycle.
    counts: [usize; 5],
    /// For BFS1 and BFS2: faces, milliseconds, and whether the surface intersects itself.
    surfaces: [(usize, u32, bool); 2],
}

#[rustfmt::skip]
const BENCHMARKS: [Benchmark; 5] = [
    Benchmark { name: "Toy cube", file: "toy", counts: [48, 120, 98, 27, 8],
                surfaces: [(24, 2, false), (8, 1, false)] },
    Benchmark { name: "Toy 2", file: "saddle", counts: [479_435, 973_963, 583_183, 88_656, 341],
                surfaces: [(15_089, 220, false), (15_023, 233, false)] },
    Benchmark { name: "Knot 8₂₁", file: "knot", counts: [87_221, 175_317, 102_212, 14_117, 170],
                surfaces: [(4188, 38, true), (2663, 37, true)] },
    Benchmark { name: "Hopf link", file: "hopf", counts: [800_020, 1_600_537, 937_631, 137_115, 235],
                surfaces: [(15_871, 378, true), (4841, 407, true)] },
    Benchmark { name: "Toric shell", file: "shell", counts: [1_851_494, 3_871_379, 2_419_350, 399_465, 176],
                surfaces: [(46_786, 986, false), (1662, 961, false)] },
];

fn main() -> Result<()> {
    let Some(folder) = std::env::var_os("HSS_PAPER_MESHES") else {
        println!("skipped: `make paper` builds the meshes for this benchmark and runs it");
        return Ok(());
    };
    let mut results = Vec::new();
    println!("| Benchmark | Source | Tetrahedra | Faces | Edges | Vertices | Edges of γ |");
    println!("|---|---|--:|--:|--:|--:|--:|");
    for benchmark in &BENCHMARKS {
        let (mesh, cycle) = read(&Path::new(&folder).join(benchmark.file))?;
        let ours = [mesh.cell_count(), mesh.face_count(), mesh.edge_count(), mesh.vertex_count(), cycle.len()];
        println!("| {} | paper | {} |", benchmark.name, benchmark.counts.map(grouped).join(" | "));
        println!("| | hss | {} |", ours.map(grouped).join(" | "));
        for (kind, (faces, time, crosses)) in [TreeKind::Bfs1, TreeKind::Bfs2].into_iter().zip(benchmark.surfaces) {
            let name = benchmark.name;
            let tree = format!("{kind:?}").to_uppercase();
            let paper = format!("{} | {} | {time}", grouped(faces), yes_or_no(crosses));
            results.push(format!("| {name} | {tree} | {paper} | {} |", measure(&mesh, &cycle, kind)?));
        }
    }
    println!(
        "\n| Benchmark | Tree | Paper: faces | self-intersecting | ms | hss: faces | self-intersecting | genus | stalls \
         | tree, ms | surface, ms | Algorithm 1, ms |"
    );
    println!("|---|---|--:|---|--:|--:|---|--:|--:|--:|--:|--:|\n{}", results.join("\n"));
    Ok(())
}

fn read(stem: &Path) -> Result<(Mesh, Vec<Term<Edge>>)> {
    let mesh = Mesh::read(stem.with_extension("msh"), &[])?;
    let vertex_of: HashMap<u64, u32> = mesh.file().ok_or("no file")?.node_tags().iter().copied().zip(0..).collect();
    let vertex = |tag: &str| -> Result<Vertex> { Ok(Vertex(*vertex_of.get(&tag.parse()?).ok_or("unknown node")?)) };
    let edge = |line: &str| {
        let (from, to) = line.split_once(' ').ok_or("two node tags on each line")?;
        Ok(mesh.find_edge(vertex(from)?, vertex(to)?)?)
    };
    let cycle = std::fs::read_to_string(stem.with_extension("cycle"))?.lines().map(edge).collect::<Result<_>>()?;
    Ok((mesh, cycle))
}

/// Our columns of one row.
fn measure(mesh: &Mesh, cycle: &[Term<Edge>], kind: TreeKind) -> Result<String> {
    let cycles = Chains::from_chains([cycle])?;
    // Asking for the stalls makes the plan.
    let planned = || Tree::deferred(mesh, &TreeOptions::new().kind(kind).threads(1)).inspect(|tree| _ = tree.stalls());
    let (tree, tree_time) = best_of_three(planned)?;
    let (surfaces, solve_time) = best_of_three(|| tree.surfaces(&cycles, &SolveOptions::new()))?;
    let dual = DualTree::new(&tree)?;
    let (mut reference, reference_time) = best_of_three(|| dual.eliminate(cycle))?;

    let mut surface = surfaces[0].to_vec();
    surface.sort();
    reference.surface.sort();
    let (faces, values): (Vec<Face>, Vec<i32>) =
        surface.iter().step_by(1 + surface.len() / 1000).map(|term| (term.index, term.coefficient)).unzip();
    if surface != reference.surface || dual.coefficients(cycle, &faces)? != values {
        return Err("the engine, Algorithm 1 and the formula disagree".into());
    }
    let report = mesh.report(&surface)?;
    Ok(format!(
        "{} | {} | {} | {} | {tree_time:.2} | {solve_time:.3} | {reference_time:.2}",
        grouped(report.faces),
        yes_or_no(report.self_intersecting),
        report.genus.map_or(String::new(), grouped),
        tree.stalls().max(reference.stalls),
    ))
}

/// The last result and the least time, in milliseconds.
fn best_of_three<T>(work: impl Fn() -> hss::Result<T>) -> Result<(T, f64)> {
    let timed = || {
        let start = Instant::now();
        work().map(|result| (result, 1e3 * start.elapsed().as_secs_f64()))
    };
    let first = timed()?.1;
    let second = timed()?.1;
    Ok(timed().map(|(result, third)| (result, first.min(second).min(third)))?)
}

fn grouped(n: usize) -> String {
    if n < 1000 { n.to_string() } else { format!("{},{:03}", grouped(n / 1000), n % 1000) }
}

fn yes_or_no(answer: bool) -> &'static str {
    if answer { "yes" } else { "no" }
}
