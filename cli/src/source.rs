//! `hss source`: the source field T of coils, and their current density J = curl T.

use crate::arguments::{OutputArguments, Source};
use crate::failure::{Result, fail};
use crate::model::Model;
use crate::names::{bodies, conductor_tag, describe, group_json, groups, label};
use crate::results::CellField;
use crate::session::Session;
use crate::{Report, directions, msh, output, printable, vtu};
use hss::{Coil, CoilOptions, CoilReport, Culprit, Edge, Group};
use serde_json::{Value, json};

pub fn run(arguments: &Source, session: &Session) -> Result<Report> {
    let Source { targets, msh_version, terms, .. } = arguments;
    let files = OutputArguments { targets: targets.clone(), msh_version: *msh_version, ..OutputArguments::default() };
    if msh_version.is_some() && !files.writes_msh() {
        fail!(Usage, "--msh-version needs -o FILE.msh");
    }
    files.check()?;
    let mut domain = arguments.domain.clone();
    if !domain.regions.is_empty() {
        let coils = arguments.coils.iter().map(|coil| coil.0.clone()).chain(arguments.parts.further_names());
        domain.regions.extend(coils.filter(|name| !arguments.domain.sheets.contains(name)));
    }
    let model = Model::read(&domain, &[], files.writes_msh(), session)?;
    let volumes = volumes(&model, arguments)?;
    let wanted = directions::wanted(&model, &volumes, &arguments.directions)?;
    let massive = flags(&model, &volumes, &arguments.massive, "--massive")?;
    let closed = flags(&model, &volumes, &arguments.closed, "--closed")?;
    let description = arguments.parts.describe(&model, &volumes)?;
    let members = Vec::from_iter(volumes.iter().enumerate().map(|(k, volume)| description.groups(k, volume)));
    let tag = |group: &Group| conductor_tag(model.file(), group);
    let mut conductivities = Vec::new();
    for (name, value) in &arguments.conductivities {
        conductivities.push((tag(bodies(model.file(), std::slice::from_ref(name))?[0]), *value));
    }
    let coil = |k: usize| {
        Coil::new(tag(volumes[k]), arguments.coils[k].1).massive(massive[k]).closed(closed[k]).direction(wanted[k])
    };
    let coils: Vec<Coil> = (0..volumes.len()).map(coil).collect();
    let terminals: Vec<i32> = groups(model.file(), 2, &arguments.terminals)?.into_iter().map(Group::tag).collect();

    // Only the terms need a field for each coil.
    let n_edges = model.mesh().edge_count();
    let progress = session.progress();
    let mut each = vec![0.0; n_edges * if *terms { coils.len() } else { 1 }];
    let options = CoilOptions::new().terminal_groups(&terminals).progress(&progress);
    let options = options.joined(&description.joined).ports(&description.ports).conductivities(&conductivities);
    let name = |culprit| {
        if let Culprit::Port(place) = culprit {
            return Some(format!("port {}", place + 1));
        }
        let volume = volumes.iter().find(|volume| culprit == Culprit::Conductor(tag(volume)));
        volume.map(|volume| format!("coil {}", describe(volume)))
    };
    let found = session.ask(name, || model.tree.source_with_resistances(&coils, &options, &mut each, None))?;
    let fields = in_cells(&model, &each)?;
    if *terms {
        model.check_opened_edges()?;
    }

    let (mut text, mut json) = model.homology();
    let mut results = Vec::new();
    for (k, (volume, (_, amperes))) in volumes.iter().zip(&arguments.coils).enumerate() {
        let name = format!("source {} ({})", k + 1, label(volume));
        let densities = members[k].iter().flat_map(|group| group.cells()).map(|&cell| fields[0].values[cell as usize]);
        let peak = densities.map(|[x, y, z]| x.hypot(y).hypot(z)).fold(0.0, f64::max);
        let winding = if massive[k] { "massive" } else { "stranded" };
        let spread = match volume.dimension() < model.dimension() {
            true => "in a sheet".into(),
            false => format!("{winding}, largest density {peak:.3e}"),
        };
        text += &format!("{}: {amperes} ampere-turns, {spread}\n", printable(&name));
        let mut result = json!({
            "kind": "source", "number": k + 1, "name": name, "coil": group_json(volume),
            "ampere_turns": amperes, "massive": massive[k], "largest_density": peak,
        });
        if members[k].len() > 1 {
            result["joined"] = members[k][1..].iter().copied().map(group_json).collect();
        }
        let has_conductivity = conductivities.iter().any(|given| given.0 == tag(volume));
        add_resistances(&found[k], has_conductivity.then_some(&mut text), &mut result);
        if *terms {
            add_terms(&model, &each[k * n_edges..][..n_edges], &mut result)?;
        }
        results.push(result);
    }
    json["results"] = results.into();
    let mut report = Report { text, json };
    if *terms && model.is_opened() {
        model.report_opening(&mut report);
    }
    directions::report(&volumes, &Vec::from_iter(found.iter().map(|coil| coil.direction)), false, &mut report);

    session.show("writing");
    let with_views = || msh::add_views(&model, &fields, *msh_version, session);
    output::write_files(targets, |file| vtu::write_fields(file, &model, &members, &fields), with_views)?;
    Ok(report)
}

/// The text gets them only where the user gave conductivities.
fn add_resistances(coil: &CoilReport, text: Option<&mut String>, result: &mut Value) {
    let rows = Vec::from_iter(coil.port_resistances.chunks(coil.ports.len().max(1)));
    result["resistance"] = coil.resistance.into();
    if !rows.is_empty() {
        result["ports"] = coil.ports.iter().map(|place| place + 1).collect();
        result["port_resistances"] = json!(rows);
    }
    let Some(text) = text else { return };
    if rows.is_empty() {
        *text += &format!("  resistance of one turn: {:.4e}\n", coil.resistance);
    }
    for (place, row) in coil.ports.iter().zip(rows) {
        *text += &format!(
            "  resistances of port {}: {}\n",
            place + 1,
            crate::joined(row.iter().map(|x| format!("{x:.4e}")))
        );
    }
}

/// The physical volume or sheet of each `--coil`.
fn volumes<'a>(model: &'a Model, arguments: &Source) -> Result<Vec<&'a Group>> {
    let mut volumes: Vec<&Group> = Vec::new();
    for (name, _) in &arguments.coils {
        let volume = bodies(model.file(), std::slice::from_ref(name))?[0];
        if volume.dimension() < model.dimension() && !model.sheets.contains(&volume.tag()) {
            fail!(Input, "--coil names the surface {}; give it as a --sheet too", describe(volume));
        }
        if volumes.iter().any(|&other| std::ptr::eq(other, volume)) {
            fail!(Input, "--coil is given twice for {}", describe(volume));
        }
        volumes.push(volume);
    }
    Ok(volumes)
}

/// For each coil, whether a flag names it.
fn flags(model: &Model, volumes: &[&Group], names: &[String], flag: &str) -> Result<Vec<bool>> {
    let named = groups(model.file(), model.dimension(), names)?;
    let among = |list: &[&Group], group: &Group| list.iter().any(|&other| std::ptr::eq(other, group));
    if let Some(stray) = named.iter().find(|group| !among(volumes, group)) {
        fail!(Input, "{flag} is given for {}, which is not among the coils", describe(stray));
    }
    Ok(volumes.iter().map(|volume| among(&named, volume)).collect())
}

/// J and T of the sum of some edge fields.
fn in_cells(model: &Model, each: &[f64]) -> Result<[CellField; 2]> {
    let mesh = model.mesh();
    let n_edges = model.mesh().edge_count();
    let sum: Vec<f64> = (0..n_edges).map(|edge| each[edge..].iter().step_by(n_edges).sum()).collect();
    let [mut j, mut t] = ["J", "T"].map(|name| CellField { name, values: vec![[0.0; 3]; mesh.cell_count()] });
    mesh.cell_fields(&sum, Some(&mut t.values), Some(&mut j.values))?;
    Ok([j, t])
}

/// The edges on which a field is not zero.
fn add_terms(model: &Model, field: &[f64], result: &mut Value) -> Result<()> {
    let terms = (0..).zip(field).filter(|term| *term.1 != 0.0);
    let nodes = |edge| Ok(json!(model.mesh().edge(edge)?.map(|vertex| model.opened_node(vertex))));
    result["nodes"] = terms.clone().map(|term| nodes(Edge(term.0))).collect::<Result<Value>>()?;
    result["values"] = terms.map(|term| *term.1).collect();
    Ok(())
}
