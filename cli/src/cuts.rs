//! `hss cuts`: a basis of cuts, thick cuts or loops, each labelled with the loop or conductor that it belongs to.

use crate::arguments::{Basis, Cuts};
use crate::failure::{Failure, Result, fail};
use crate::model::{Model, describe, group_json, groups, label};
use crate::results::{Generator, Kind, Origin};
use crate::session::Session;
use crate::{Report, directions, output};
use hss::{BasisOptions, Chains, Culprit, ErrorKind, Group, Part};

pub fn run(arguments: &Cuts, session: &Session) -> Result<Report> {
    check(arguments)?;
    let model = Model::read(&arguments.domain, &arguments.conductors, arguments.output.writes_msh(), session)?;
    model.warn_of_defects(session)?;
    let (loops, conductors) =
        (groups(model.file(), 1, &arguments.loops)?, groups(model.file(), 3, &arguments.conductors)?);
    let cycles = Chains::from_chains(loops.iter().map(|group| model.curve(group)).collect::<Result<Vec<_>>>()?)?;
    let (tags, progress) = (conductors.iter().map(|group| group.tag()).collect::<Vec<_>>(), session.progress());
    let wanted = directions::wanted(&model, &conductors, &arguments.directions)?;
    let parts: Vec<Part> = arguments.kinds.iter().map(|&kind| part(kind)).collect();
    let options = BasisOptions::new()
        .shrink(arguments.size.level())
        .weights(arguments.size.weights())
        .unpaired(arguments.unpaired)
        .largest_coefficient(arguments.largest_coefficient.unwrap_or_default())
        .loops(&cycles)
        .conductors(&tags)
        .directions(&wanted)
        .parts(&parts)
        .progress(&progress);
    let named = |error: hss::Error| in_users_words(&error, &loops, &conductors);
    let basis = model.tree.basis(&options).map_err(named)?;

    let mut generators = Vec::new();
    for &kind in &arguments.kinds {
        generators.extend(find(&model, &basis, kind, named)?);
    }
    for (_, conductor) in conductors.iter().enumerate().filter(|(place, _)| !basis.labels().contains(&Some(*place))) {
        session.warn(format!("conductor {} has no loop of its own round it, and so no cut", describe(conductor)));
    }
    let origin = |key, group: &Group| Origin { label: label(group), entry: (key, group_json(group)) };
    for generator in &mut generators {
        let place = generator.number - 1;
        let conductor = || Some(origin("conductor", conductors[(*basis.labels().get(place)?)?]));
        generator.origin = loops.get(place).map(|group| origin("loop", group)).or_else(conductor);
    }
    let mut report = output::deliver(&model, &generators, &arguments.output, session)?;
    directions::report(&conductors, basis.directions(), true, &mut report);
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

fn part(kind: Basis) -> Part {
    match kind {
        Basis::Cuts => Part::Cuts,
        Basis::ThickCuts => Part::ThickCuts,
        Basis::Loops => Part::Loops,
    }
}

/// The generators of one kind.
fn find(
    model: &Model,
    basis: &hss::Basis,
    kind: Basis,
    named: impl Fn(hss::Error) -> Failure,
) -> Result<Vec<Generator>> {
    let refusal = |error: hss::Error| {
        // Only a bound that is missed blames a single cut.
        let advice = match error.kind() {
            ErrorKind::Unsupported if matches!(error.culprits().next(), Some(Culprit::Cut(_))) => {
                " (or give --largest-coefficient least)"
            }
            ErrorKind::Unsupported => " (--unpaired, or --kind thick-cuts)",
            _ => "",
        };
        named(error).reworded(|message| format!("{message}{advice}"))
    };
    let (kind, chains) = match kind {
        Basis::ThickCuts => (Kind::ThickCut, basis.thick_cuts().map_err(refusal)?),
        Basis::Loops => (Kind::Loop, basis.loops().map_err(refusal)?),
        Basis::Cuts => {
            let cuts = basis.cuts().map_err(refusal)?;
            return cuts
                .iter()
                .enumerate()
                .map(|(place, cut)| Generator::of_faces(model, Kind::Cut, place, cut))
                .collect();
        }
    };
    chains.iter().enumerate().map(|(place, chain)| Generator::of_edges(model, kind, place, chain)).collect()
}

/// The library counts from zero and knows only tags. The user counts from one, and knows physical groups.
fn in_users_words(error: &hss::Error, loops: &[&Group], conductors: &[&Group]) -> Failure {
    Failure::naming(error, |culprit| match culprit {
        Culprit::Loop(place) => loops.get(place as usize).map(|group| format!("curve {}", describe(group))),
        Culprit::Cut(place) => Some(format!("cut {}", place + 1)),
        Culprit::Conductor(tag) => {
            conductors.iter().find(|group| group.tag() == tag).map(|group| format!("conductor {}", describe(group)))
        }
        _ => None,
    })
}
