//! `hss surface`: a Seifert surface for each physical curve or path. If any has none, nothing is written.

use crate::arguments::Surface;
use crate::failure::{Failure, Result, fail};
use crate::model::Model;
use crate::names::{describe, group_json, groups, label};
use crate::results::{Generator, Kind, Origin};
use crate::session::Session;
use crate::{Report, counted, joined, output, paths};
use hss::{Chains, Culprit, Edge, Group, SolveOptions, Term, Vertex};
use serde_json::json;
use std::collections::{HashMap, HashSet};

/// Each is solved again for its message.
const MOST_EXPLAINED: usize = 10;

struct Cycle {
    terms: Vec<Term<Edge>>,
    origin: Origin,
    /// How a message names it.
    culprit: String,
}

pub fn run(arguments: &Surface, session: &Session) -> Result<Report> {
    arguments.output.check()?;
    let paths = arguments.paths.as_deref().map(paths::read).transpose()?;
    let model = Model::read(&arguments.domain, &[], arguments.output.writes_msh(), session)?;
    let mut cycles = curves(&model, arguments)?;
    if let Some(paths) = paths {
        cycles.extend(follow(&model, paths)?);
    }

    let size = &arguments.size;
    let progress = session.progress();
    let options = SolveOptions::new().shrink(size.level()).weights(size.weights()).internal(arguments.internal);
    let options = options.progress(&progress);
    let batch = Chains::from_chains(cycles.iter().map(|cycle| &cycle.terms))?;
    let (surfaces, failures) = model.tree.surfaces_or_failures(&batch, &options)?;
    if !failures.is_empty() {
        let failed: Vec<&Cycle> = failures.iter().map(|failure| &cycles[failure.0]).collect();
        return Err(explain(&model, &failed, &options));
    }
    let generators = surfaces.iter().zip(cycles).enumerate().map(|(place, (surface, cycle))| {
        let mut generator = Generator::of_faces(&model, Kind::Surface, place, surface)?;
        generator.origin = Some(cycle.origin);
        Ok(generator)
    });
    output::deliver(&model, generators.collect::<Result<_>>()?, false, &arguments.output, session)
}

fn curves(model: &Model, arguments: &Surface) -> Result<Vec<Cycle>> {
    let mut chosen = groups(model.file(), 1, &arguments.curves)?;
    if chosen.is_empty() && arguments.paths.is_none() {
        chosen.extend(model.file().groups().iter().filter(|group| group.dimension() == 1));
        if chosen.is_empty() {
            fail!(Input, "the file has no physical curves; add one, or give the nodes of a path with --paths");
        }
    }
    let cycles = chosen.into_iter().map(|group| {
        let origin = Origin { label: label(group), entry: ("curve", group_json(group)) };
        Ok(Cycle { terms: model.curve(group)?, origin, culprit: format!("curve {}", describe(group)) })
    });
    cycles.collect()
}

/// A path returns to its first node, unless both its ends lie on the surfaces of `--relative`, or it closes
/// through a periodic face.
fn follow(model: &Model, paths: Vec<paths::Path>) -> Result<Vec<Cycle>> {
    let mesh = model.mesh().original();
    let split = model.split(1);
    let vertex_of: HashMap<u64, Vertex> = model.file().node_tags().iter().copied().zip((0..).map(Vertex)).collect();
    let relative = model.relative.iter().filter_map(|&tag| model.file().group(model.dimension() - 1, tag));
    let on_gamma = relative.flat_map(Group::elements);
    let may_end: HashSet<Vertex> = on_gamma.flatten().copied().map(Vertex).collect();
    let walk = |nodes: &[u64]| {
        let unknown = |node| Failure::Input(format!("node {node} is no corner of a cell in the region"));
        let vertices = nodes.iter().map(|node| vertex_of.get(node).copied().ok_or_else(|| unknown(node)));
        let vertices = vertices.collect::<Result<Vec<_>>>()?;
        let is_open = [vertices[0], vertices[vertices.len() - 1]].iter().all(|end| may_end.contains(end));
        let closed = || {
            mesh.cycle(&vertices)
                .or_else(|error| if model.periodic.is_empty() { Err(error) } else { mesh.path(&vertices) })
        };
        let terms = if is_open { mesh.path(&vertices) } else { closed() }?;
        if let Some(term) = terms.iter().find(|term| split.contains(&term.index.0)) {
            let nodes = joined(model.edge_nodes(term.index)?);
            fail!(Input, "the path runs along a sheet between the nodes {nodes}, and does not tell on which side");
        }
        if terms.is_empty() {
            fail!(Input, "the path only goes back the way it came; write all nodes of a path on one line");
        }
        Ok(terms)
    };
    let cycles = paths.into_iter().map(|path| {
        let terms = walk(&path.nodes).map_err(|failure| failure.about(&path.place))?;
        let entry = ("path", json!({ "line": path.line, "name": path.name }));
        let label = if path.name.is_empty() { format!("line {}", path.line) } else { path.name };
        Ok(Cycle { terms, origin: Origin { label, entry }, culprit: path.place })
    });
    cycles.collect()
}

/// One line for each cycle that has no surface.
fn explain(model: &Model, failed: &[&Cycle], options: &SolveOptions) -> Failure {
    let reason = |cycle: &&Cycle| {
        let alone = Chains::from_chains([&cycle.terms]).and_then(|alone| model.tree.surfaces(&alone, options));
        let name = |culprit| (culprit == Culprit::Cycle(0)).then(|| cycle.culprit.clone());
        Some(Failure::naming(&alone.err()?, name).message().to_owned())
    };
    let mut lines: Vec<String> = failed.iter().take(MOST_EXPLAINED).filter_map(reason).collect();
    if failed.len() > lines.len() {
        lines.push(format!("and {} without a surface", counted(failed.len() - lines.len(), "more curve")));
    }
    Failure::Input(lines.join("\n"))
}
