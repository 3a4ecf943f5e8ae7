//! `hss cuts`: a basis of cuts, thick cuts or loops, each labelled with the loop or conductor that it belongs to.

use crate::Report;
use crate::arguments::{Basis, Cuts};
use crate::failure::{Failure, Result, fail};
use crate::model::{Model, describe, group_json, groups, label};
use crate::output;
use crate::results::{Generator, Kind, Origin};
use crate::session::Session;
use hss::{BasisOptions, Chains, Culprit, ErrorKind, Group, Shrink};

/// For each generator, the place of its conductor among those that were named.
type Labels = Vec<Option<usize>>;

pub fn run(arguments: &Cuts, session: &Session) -> Result<Report> {
    check(arguments)?;
    let model = Model::read(&arguments.domain, &arguments.conductors, arguments.output.writes_msh(), session)?;
    model.warn_of_defects(session)?;
    let (loops, conductors) =
        (groups(model.file(), 1, &arguments.loops)?, groups(model.file(), 3, &arguments.conductors)?);
    let cycles = Chains::from_chains(loops.iter().map(|group| model.curve(group)).collect::<Result<Vec<_>>>()?)?;
    let (tags, progress) = (conductors.iter().map(|group| group.tag()).collect::<Vec<_>>(), session.progress());
    let options = BasisOptions::new()
        .shrink(arguments.size.level())
        .weights(arguments.size.weights())
        .unpaired(arguments.unpaired)
        .loops(&cycles)
        .conductors(&tags)
        .progress(&progress);

    let (mut generators, mut labels) = find(&model, arguments, &options, &loops)?;
    if labels.is_none() && !conductors.is_empty() {
        labels = labels_alone(&model, options, session)?;
    }
    if let Some(labels) = &labels {
        for (_, conductor) in conductors.iter().enumerate().filter(|(place, _)| !labels.contains(&Some(*place))) {
            session.warn(format!("conductor {} has no loop of its own round it, and so no cut", describe(conductor)));
        }
    }
    let origin = |key, group: &Group| Origin { label: label(group), entry: (key, group_json(group)) };
    for generator in &mut generators {
        let place = generator.number - 1;
        let conductor = || Some(origin("conductor", conductors[(*labels.as_ref()?.get(place)?)?]));
        generator.origin = loops.get(place).map(|group| origin("loop", group)).or_else(conductor);
    }
    let mut report = output::deliver(&model, &generators, &arguments.output, session)?;
    if model.tree.betti()[1] == 0 {
        report.text += "The region has no handles, so there is nothing to cut.\n";
    }
    Ok(report)
}

fn check(arguments: &Cuts) -> Result<()> {
    if arguments.unpaired && arguments.kinds != [Basis::Cuts] {
        fail!(Usage, "--unpaired is for cuts alone, since they then match no thick cuts or loops");
    }
    if (1..arguments.kinds.len()).any(|k| arguments.kinds[..k].contains(&arguments.kinds[k])) {
        fail!(Usage, "--kind names a kind twice");
    }
    arguments.output.check()
}

/// The generators of each kind in turn, and the labels if they come with them.
fn find(
    model: &Model,
    arguments: &Cuts,
    options: &BasisOptions,
    loops: &[&Group],
) -> Result<(Vec<Generator>, Option<Labels>)> {
    let (tree, mut generators, mut labels) = (&model.tree, Vec::new(), None);
    let named = |error| name_loops(&error, loops);
    for basis in &arguments.kinds {
        let (kind, chains) = match basis {
            Basis::ThickCuts => (Kind::ThickCut, tree.thick_cuts(options).map_err(named)?),
            Basis::Loops => (Kind::Loop, tree.loops(options).map_err(named)?),
            Basis::Cuts => {
                let cuts = match arguments.unpaired {
                    true => tree.cuts(options).map_err(named)?,
                    false => {
                        let (cuts, found) = tree.conductor_cuts(options).map_err(|error| advise(&error, loops))?;
                        labels = Some(found);
                        cuts
                    }
                };
                for (place, cut) in cuts.iter().enumerate() {
                    generators.push(Generator::of_faces(model, Kind::Cut, place, cut)?);
                }
                continue;
            }
        };
        for (place, chain) in chains.iter().enumerate() {
            generators.push(Generator::of_edges(model, kind, place, chain)?);
        }
    }
    Ok((generators, labels))
}

/// The library gives labels only with cuts. They are the same at every level, so the quickest serves.
fn labels_alone(model: &Model, options: BasisOptions, session: &Session) -> Result<Option<Labels>> {
    match model.tree.conductor_cuts(&options.shrink(Shrink::None)) {
        Ok((_, labels)) => Ok(Some(labels)),
        Err(error) if error.kind() == ErrorKind::Unsupported => {
            session.warn("the results follow the order of the conductors, but a pinch leaves them without labels");
            Ok(None)
        }
        Err(error) => Err(error.into()),
    }
}

fn advise(error: &hss::Error, loops: &[&Group]) -> Failure {
    let advice = if error.kind() == ErrorKind::Unsupported { " (--unpaired, or --kind thick-cuts)" } else { "" };
    name_loops(error, loops).reworded(|message| format!("{message}{advice}"))
}

/// The library counts the caller's loops from zero; the user knows them as physical curves.
fn name_loops(error: &hss::Error, loops: &[&Group]) -> Failure {
    Failure::naming(error, |culprit| match culprit {
        Culprit::Loop(place) => loops.get(place as usize).map(|group| format!("curve {}", describe(group))),
        _ => None,
    })
}
