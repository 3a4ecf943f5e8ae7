//! The directions of the conductors' currents: those that the user wants, and those that the results have.

use crate::Report;
use crate::conductors::place_of;
use crate::failure::{Result, fail};
use crate::model::Model;
use crate::names::{describe, group_json};
use hss::{Direction, DirectionKind, Group};
use serde_json::json;

/// The vector of `--direction` for each conductor, or zero.
pub fn wanted(model: &Model, conductors: &[&Group], given: &[(String, [f64; 3])]) -> Result<Vec<[f64; 3]>> {
    let mut vectors = vec![[0.0; 3]; conductors.len()];
    for (name, vector) in given {
        let place = place_of(model, conductors, name, "--direction")?;
        if std::mem::replace(&mut vectors[place], *vector) != [0.0; 3] {
            fail!(Input, "--direction is given twice for {}", describe(conductors[place]));
        }
    }
    Ok(vectors)
}

/// `takes_loops` says whether the subcommand has `--loop`.
pub fn report(conductors: &[&Group], directions: &[Direction], takes_loops: bool, report: &mut Report) {
    let mut entries = Vec::new();
    for (conductor, direction) in conductors.iter().zip(directions) {
        let [x, y, z] = direction.vector.map(|x| (100.0 * x).round() / 100.0 + 0.0);
        let (kind, words) = match direction.kind {
            DirectionKind::Moment => ("moment", format!("has its magnetic moment along ({x}, {y}, {z})")),
            DirectionKind::Terminals => ("terminals", format!("runs from terminal to terminal along ({x}, {y}, {z})")),
            DirectionKind::Normal => ("normal", format!("runs across the mesh along ({x}, {y}, {z})")),
            DirectionKind::Port => ("port", format!("passes its first port along ({x}, {y}, {z})")),
            DirectionKind::Tie => ("tie", format!("has the direction ({x}, {y}, {z}), but that is not fixed")),
            DirectionKind::Vanishing => ("vanishing", "is not fixed".into()),
            DirectionKind::SeveralLoops => ("several_loops", "is not fixed".into()),
            DirectionKind::NoLoop => ("no_loop", "is not fixed".into()),
            _ => ("unknown", "is not fixed".into()),
        };
        let advice = direction.kind.advice().map(|advice| match direction.kind {
            DirectionKind::Tie => format!("{advice} (--direction)"),
            _ if takes_loops => format!("{advice} (--loop)"),
            _ => "no vector tells its two ways apart; look at J, and negate the ampere-turns if need be".into(),
        });
        if direction.kind != DirectionKind::NoLoop {
            let advice = advice.as_ref().map(|advice| format!(": {advice}")).unwrap_or_default();
            report.text += &format!("The positive current of {} {words}{advice}.\n", describe(conductor));
        }
        let vector = Some(direction.vector).filter(|&vector| vector != [0.0; 3]);
        entries.push(json!({
            "conductor": group_json(conductor), "kind": kind, "fixed": direction.is_fixed(), "vector": vector, "advice": advice,
        }));
    }
    if !entries.is_empty() {
        report.json["directions"] = entries.into();
    }
}
