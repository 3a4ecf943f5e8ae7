//! `hss cuts`: a basis of cuts, thick cuts or loops, each labelled with the loop or conductor that it belongs to, or a
//! basis for the cavities.

use crate::arguments::{Cuts, WantedKind};
use crate::failure::{Failure, Result, fail};
use crate::model::Model;
use crate::names::{bodies, conductor_tag, describe, group_json, groups, label};
use crate::results::{Generator, Kind, Origin};
use crate::session::Session;
use crate::{Report, directions, output};
use hss::{BasisOptions, Chains, Culprit, Edge, Face, Group, Part, Reason};

pub fn run(arguments: &Cuts, session: &Session) -> Result<Report> {
    check(arguments)?;
    let names = Vec::from_iter(arguments.conductors.iter().cloned().chain(arguments.parts.further_names()));
    let model = Model::read(&arguments.domain, &names, arguments.output.writes_msh(), session)?;
    let loops = groups(model.file(), 1, &arguments.loops)?;
    let conductors = bodies(model.file(), &arguments.conductors)?;
    let cycles = Chains::from_chains(loops.iter().map(|group| model.curve(group)).collect::<Result<Vec<_>>>()?)?;
    let tags = conductors.iter().map(|group| conductor_tag(model.file(), group)).collect::<Vec<_>>();
    let progress = session.progress();
    let wanted = directions::wanted(&model, &conductors, &arguments.directions)?;
    let description = arguments.parts.describe(&model, &conductors)?;
    let parts: Vec<Part> = arguments.kinds.iter().filter_map(|&kind| part(kind)).collect();
    let options = BasisOptions::new()
        .shrink(arguments.size.level())
        .weights(arguments.size.weights())
        .unpaired(arguments.unpaired)
        .largest_coefficient(arguments.largest_coefficient.unwrap_or_default())
        .loops(&cycles)
        .conductors(&tags)
        .directions(&wanted)
        .joined(&description.joined)
        .ports(&description.ports)
        .parts(&parts)
        .progress(&progress);
    let name = |culprit| name_of(culprit, &loops, &conductors, &tags);
    let named = |error: hss::Error| Failure::naming(&error, name);
    let basis = session.ask(name, || model.tree.basis(&options))?;

    let mut generators = Vec::new();
    for &kind in &arguments.kinds {
        generators.extend(find(&model, &basis, kind, named)?);
    }
    if let Some(field) = generators.iter().find(|field| field.scale.is_some_and(|scale| scale != 1.0))
        && !arguments.output.targets.is_empty()
    {
        fail!(Input, "{} has fractions, and the files hold only whole numbers; use --json --terms", field.name());
    }
    for (_, conductor) in conductors.iter().enumerate().filter(|(place, _)| !basis.labels().contains(&Some(*place))) {
        session.warn(format!("conductor {} has no loop of its own round it, and so no cut", describe(conductor)));
    }
    let origin = |key, group: &Group| Origin { label: label(group), entry: (key, group_json(group)) };
    for generator in
        generators.iter_mut().filter(|generator| !matches!(generator.kind, Kind::Tube | Kind::ClosedSurface))
    {
        let place = generator.number - 1;
        let conductor = || Some(origin("conductor", conductors[(*basis.labels().get(place)?)?]));
        generator.origin = loops.get(place).map(|group| origin("loop", group)).or_else(conductor);
    }
    let mut report = output::deliver(&model, generators, parts.contains(&Part::ThickCuts), &arguments.output, session)?;
    directions::report(&conductors, basis.directions(), true, &mut report);
    if model.tree.betti()[1] == 0 && !parts.is_empty() {
        report.text += "The region has no handles, so there is nothing to cut.\n";
    }
    if model.tree.betti()[2] == 0 && parts.len() < arguments.kinds.len() {
        report.text += "The region has no cavities.\n";
    }
    Ok(report)
}

fn check(arguments: &Cuts) -> Result<()> {
    if arguments.unpaired && arguments.kinds != [WantedKind::Cuts] {
        fail!(Usage, "--unpaired is for cuts alone, since they then match no thick cuts or loops");
    }
    if (1..arguments.kinds.len()).any(|k| arguments.kinds[..k].contains(&arguments.kinds[k])) {
        fail!(Usage, "--kind names a kind twice");
    }
    if [WantedKind::ThickCuts, WantedKind::Fields].iter().all(|kind| arguments.kinds.contains(kind)) {
        fail!(Usage, "--kind names both thick cuts and fields, which are the same with a scale");
    }
    if arguments.parts.ports.iter().any(|port| port.current.is_some()) {
        fail!(Usage, "--port takes no current here, since each port gets a cut for one ampere");
    }
    arguments.output.check()
}

fn part(kind: WantedKind) -> Option<Part> {
    match kind {
        WantedKind::Cuts => Some(Part::Cuts),
        WantedKind::ThickCuts | WantedKind::Fields => Some(Part::ThickCuts),
        WantedKind::Loops => Some(Part::Loops),
        WantedKind::Tubes | WantedKind::ClosedSurfaces => None,
    }
}

/// The generators of one kind.
fn find(
    model: &Model,
    basis: &hss::Basis,
    kind: WantedKind,
    named: impl Fn(hss::Error) -> Failure,
) -> Result<Vec<Generator>> {
    let refusal = |error: hss::Error| {
        let advice = match error.reason() {
            _ if !model.antiperiodic.is_empty() => " (--kind fields)",
            Some(Reason::Bound) => " (or give --largest-coefficient least)",
            Some(Reason::Pinch) => " (--unpaired, or --kind thick-cuts)",
            Some(Reason::Undefined | Reason::Cells) => " (--kind thick-cuts)",
            _ => "",
        };
        named(error).reworded(|message| format!("{message}{advice}"))
    };
    let of_edges = |kind, chains: hss::Result<Chains<Edge>>| -> Result<Vec<Generator>> {
        chains
            .map_err(refusal)?
            .iter()
            .enumerate()
            .map(|(place, chain)| Generator::of_edges(model, kind, place, chain))
            .collect()
    };
    let of_faces = |kind, chains: hss::Result<Chains<Face>>| {
        chains
            .map_err(refusal)?
            .iter()
            .enumerate()
            .map(|(place, chain)| Generator::of_faces(model, kind, place, chain))
            .collect()
    };
    match kind {
        WantedKind::Cuts if model.dimension() == 2 => of_edges(Kind::Cut, basis.cut_paths()),
        WantedKind::Cuts => of_faces(Kind::Cut, basis.cuts()),
        WantedKind::ThickCuts => of_edges(Kind::ThickCut, basis.thick_cuts()),
        WantedKind::Fields => {
            let (chains, scales) = basis.fields().map_err(refusal)?;
            let fields: Vec<Generator> = of_edges(Kind::ThickCut, Ok(chains))?;
            Ok(fields
                .into_iter()
                .zip(scales)
                .map(|(mut field, scale)| {
                    field.scale = Some(scale);
                    field
                })
                .collect())
        }
        WantedKind::Loops => of_edges(Kind::Loop, basis.loops()),
        WantedKind::Tubes => of_faces(Kind::Tube, basis.tubes()),
        WantedKind::ClosedSurfaces => of_faces(Kind::ClosedSurface, basis.closed_surfaces()),
    }
}

/// The library counts from zero and knows only tags. The user counts from one, and knows physical groups.
fn name_of(culprit: Culprit, loops: &[&Group], conductors: &[&Group], tags: &[i32]) -> Option<String> {
    match culprit {
        Culprit::Loop(place) => loops.get(place as usize).map(|group| format!("curve {}", describe(group))),
        Culprit::Port(place) => Some(format!("port {}", place + 1)),
        Culprit::Cut(place) => Some(format!("cut {}", place + 1)),
        Culprit::Conductor(tag) => {
            tags.iter().position(|&own| own == tag).map(|place| format!("conductor {}", describe(conductors[place])))
        }
        _ => None,
    }
}
