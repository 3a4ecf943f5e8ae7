//! Where the current of a coil may run: round it, or from one terminal to another.

use crate::algebra::chain::{Face, Signed};
use crate::algebra::sets::Marks;
use crate::conductor::{Body, OnlyCurrent};
use crate::domain::Domain;
use crate::geometry::Point;
use crate::ranks::Subdomain;
use crate::runtime::culprit::{self, gamma};
use crate::runtime::error::{Error, Result, error, fail};
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::Run;
use crate::team::common;

pub(super) struct Circuits<'a> {
    subdomain: &'a Subdomain,
    /// The faces that the caller named as terminals.
    terminals: Marks,
}

impl<'a> Circuits<'a> {
    /// `cells` are those of all coils.
    pub fn new(
        subdomain: &'a Subdomain,
        cells: &[u32],
        terminal_faces: &[Face],
        terminal_groups: &[i32],
    ) -> Result<Self> {
        let team = subdomain.team();
        let mesh = &subdomain.domain.mesh;
        let complex = subdomain.complex();
        let has_faces = team.any(!terminal_faces.is_empty())?;
        if !has_faces && terminal_groups.is_empty() {
            return Ok(Self { subdomain, terminals: Marks::default() });
        }
        let in_coil = Marks::new(complex.n_cells(), cells.iter().copied())?;
        let mut terminals = Vec::new();
        // A surface may run on across the air, so it is enough that some of its faces lie on a coil.
        let mut add = |faces: &[Face], name: &str| {
            let listed = mesh.names().checked("face", faces, mesh.face_count()).map_err(|error| error.about(name))?;
            let listed = subdomain.sharing().faces.listed_anywhere(team, mesh.face_count(), listed)?;
            let inner = listed.into_iter().filter_map(|face| complex.face_ids.inner(face)).map(Signed::id);
            let before = terminals.len();
            terminals.try_extend(inner.filter(|&f| complex.face_cells[f as usize].iter().any(|&c| in_coil.has(c))))?;
            if !team.any(terminals.len() > before)? {
                return Err(common(error!(Argument, "{name}: none of the faces lies on a coil")));
            }
            Ok(())
        };
        if has_faces {
            add(terminal_faces, "the terminals")?;
        }
        for &tag in terminal_groups {
            let faces = memory::collect(mesh.group_faces(tag)?.iter().map(|face| face.index))?;
            add(&faces, &format!("the terminals of physical surface {tag}"))?;
        }
        if let Some(&face) = terminals.iter().find(|&&face| !subdomain.is_wall(face)) {
            let (place, cure) = match subdomain.domain.gamma.faces.has(face) {
                true => (format!("on {}", gamma()), "find T on a tree without that wall"),
                false => ("inside the domain".into(), "lead the coil to the boundary"),
            };
            let face = complex.face_name(face);
            fail!(
                Argument,
                "the terminals: {face} lies {place}, where no current that has a source field can end; {cure}"
            );
        }
        Ok(Self { subdomain, terminals: Marks::new(complex.n_faces(), terminals.into_iter())? })
    }

    /// True if the caller named terminals of a coil, which then has no others.
    pub fn has_named(&self, is_closed: bool, coil: &Body) -> Result<bool> {
        let named = coil.team().any(coil.faces.iter().any(|&face| self.terminals.has(face)))?;
        if named && is_closed {
            return Err(common(error!(Argument, "it is said to be closed, but has faces among the terminals")));
        }
        Ok(named)
    }

    /// The circuit of one piece of a coil.
    pub fn of<'b>(&self, is_closed: bool, named: bool, body: Body<'b>, run: &Run) -> Result<Circuit<'b>> {
        let part = self.subdomain;
        let domain = &part.domain;
        let whole = domain.given_mesh().complex();
        let ends_mesh = |face: u32| {
            let in_whole = whole.face_ids.inner(domain.given(2, part.complex().face_ids.outer(face).id()));
            !is_closed && part.is_wall(face) && in_whole.is_some_and(|face| part.ends_mesh(whole, face.id()))
        };
        let is_terminal = |face: u32| if named { self.terminals.has(face) } else { ends_mesh(face) };
        let surface = memory::collect((0..body.faces.len() as u32).filter(|&k| body.is_surface(k)))?;
        let insulated = (0..body.faces.len() as u32).filter(|&k| domain.insulation.has(body.faces[k as usize]));
        let terminals = memory::collect(surface.iter().copied().filter(|&k| is_terminal(body.faces[k as usize])))?;
        let walls = surface.iter().copied().filter(|k| terminals.binary_search(k).is_err());
        let mut walls = Marks::new(body.faces.len(), walls.chain(insulated.clone()))?;
        let mut has_terminals = part.team().any(!terminals.is_empty())?;
        let mut current = body.only_current(&walls, run)?;
        // A ring may lie on the boundary, or be all that the mesh has.
        if has_terminals && !named && matches!(current, Err(0)) {
            has_terminals = false;
            walls = Marks::new(body.faces.len(), surface.into_iter().chain(insulated))?;
            current = body.only_current(&walls, run)?;
        }
        Ok(Circuit { body, walls, has_terminals, current })
    }
}

/// One connected piece of a coil.
pub(super) struct Circuit<'a> {
    pub body: Body<'a>,
    /// The faces that no current crosses.
    pub walls: Marks,
    pub has_terminals: bool,
    /// Its one current, or else the number of independent ones.
    pub current: std::result::Result<OnlyCurrent, usize>,
}

impl Circuit<'_> {
    pub fn count(&self) -> usize {
        self.current.as_ref().map_or_else(|&count| count, |_| 1)
    }
}

/// The refusal for a coil that can carry no current.
pub(super) fn no_current(named: bool, touches_gamma: bool) -> Error {
    match (named, touches_gamma) {
        (true, _) => error!(Argument, "its terminals touch each other, or no path joins two of them"),
        (_, true) => error!(
            Argument,
            "no current can flow in it: it has no loop, and no two separate terminals outside {0}, where T vanishes; if \
             it ends on a wall of {0}, find T on a tree without that wall",
            gamma()
        ),
        _ => error!(
            Argument,
            "no current can flow in it: it has no loop, and no two separate terminals on the mesh's boundary; name \
             its terminals, or put the planes of symmetry that its current runs along into {}",
            gamma()
        ),
    }
}

/// The refusal for a coil without ports that can carry `count` currents, with some `ports` that would do.
pub(super) fn several_currents(count: usize, has_terminals: bool, ports: &[[Point; 2]]) -> Error {
    let others = if has_terminals { " name just two terminals, say that it is closed," } else { "" };
    let words = |[[x, y, z], [u, v, w]]: [Point; 2]| format!("({x}, {y}, {z}), ({u}, {v}, {w})");
    let ports = Vec::from_iter(ports.iter().copied().map(words)).join("; ");
    error!(
        Argument,
        "it can carry {count} independent currents, which one number of ampere-turns does not fix;{others} give the \
         current density, or give a port for each current that is known, as a point and a direction such as: {ports}"
    )
}

/// The refusal for a current, on the caller's faces, that leads from one component of the boundary to another.
pub(super) fn crossing(domain: &Domain, tag: i32, current: &[(u32, f64)]) -> Result<Option<Error>> {
    let complex = domain.complex();
    let mut flux = memory::zeros::<f64>(domain.mesh.face_count())?;
    current.iter().for_each(|&(face, value)| flux[face as usize] = value);
    let outflow = |face: &Signed| {
        let outer = complex.face_ids.outer(face.id());
        face.apply(outer.apply(flux[outer.index()]))
    };
    let shells = domain.shells()?;
    let ends = shells.iter().filter(|shell| shell.iter().map(outflow).sum::<f64>().abs() > 0.5);
    let mut faces = ends.filter_map(|shell| shell.iter().find(|face| outflow(face) != 0.0));
    Ok(faces.next().zip(faces.next()).map(|(one, other)| {
        error!(
            NotSolenoidal,
            "{}: its terminals, at {} and at {}, lie on different components of the boundary{}, so no source field \
             exists; the current needs a way back through {}",
            domain.names().conductor(tag),
            complex.face_name(one.id()),
            complex.face_name(other.id()),
            if domain.is_relative() { format!(" outside {}", gamma()) } else { String::new() },
            culprit::regions()
        )
    }))
}
