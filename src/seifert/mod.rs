//! The system ∂S = γ on a domain, eliminated once. Surfaces replay it forwards, and vector potentials backwards.
//!
//! Its unknowns are the faces that a Seifert tree does not set to zero, and its equations are the edges outside Γ.

mod custom;
mod zero;

pub(crate) use custom::checked_zero_faces;
pub use zero::TreeKind;
pub(crate) use zero::zero_faces;

use crate::algebra::sets::{Marks, Sets};
use crate::domain::Domain;
use crate::plan::{Core, Plan, Replay};
use crate::runtime::counted::Counted;
use crate::runtime::error::Result;
use crate::runtime::memory::{self, Grow};
use crate::runtime::run::{Run, lock};
use std::ops::{Deref, DerefMut};
use std::sync::Mutex;

pub(crate) struct System {
    pub domain: Counted<Domain>,
    /// By face: true where the tree sets surfaces to zero.
    pub zero: Vec<bool>,
    pub plan: Plan,
    pub core: Core,
    /// A spanning forest among the edges that no step uses, with Γ as one vertex. Potentials vanish on it.
    pub forest: Marks,
    idle_replays: Mutex<Vec<Replay>>,
}

impl System {
    /// `zero` may mark fewer faces than a full tree does, but every cycle that bounds must still have a surface that
    /// avoids them.
    pub fn new(domain: &Counted<Domain>, mut zero: Vec<bool>, run: &Run) -> Result<Self> {
        let complex = domain.complex();
        let gamma = &domain.gamma;
        run.poll()?;
        // The faces of Γ are no unknowns either.
        gamma.faces.iter().for_each(|face| zero[face as usize] = true);
        let plan = Plan::new(&complex.face_edges, complex.n_edges(), &zero, |edge| gamma.edges.has(edge))?;
        gamma.faces.iter().for_each(|face| zero[face as usize] = false);
        run.poll()?;

        let ground = complex.n_vertices() as u32;
        let mut pieces = Sets::new(complex.n_vertices() + 1)?;
        let joins = plan.leftover.iter().copied().filter(|&edge| {
            let [tail, head] = complex.edges[edge as usize].map(|v| domain.node(v).min(ground));
            pieces.join(tail, head)
        });
        let forest = Marks::new(complex.n_edges(), joins)?;
        let mut replay = Replay::new(&plan)?;
        let core = Core::new(&plan, &complex.face_edges, &mut replay, |edge| !forest.has(edge))?;
        let idle_replays = Mutex::new(memory::collect([replay])?);
        Ok(Self { domain: Counted::clone(domain), zero, plan, core, forest, idle_replays })
    }

    /// The forest and b₁ further edges. Its values on these and on the edges of Γ fix a potential: the steps and the
    /// core give all other edges.
    pub fn full_gauge(&self) -> Result<impl Iterator<Item = u32>> {
        let fixed = self.core.rows.iter().zip(self.core.smith.independent_rows()?).filter(|row| row.1);
        let fixed = Marks::new(self.domain.complex().n_edges(), fixed.map(|row| *row.0))?;
        Ok(self.plan.leftover.iter().copied().filter(move |&edge| !fixed.has(edge)))
    }

    /// A clean workspace. It returns to `idle_replays` when it is dropped.
    pub fn replay(&self) -> Result<Lent<'_>> {
        let idle = lock(&self.idle_replays).pop();
        Ok(Lent { replay: Some(idle.map_or_else(|| Replay::new(&self.plan), Ok)?), home: &self.idle_replays })
    }
}

pub(crate) struct Lent<'a> {
    /// Taken only by `drop`.
    replay: Option<Replay>,
    home: &'a Mutex<Vec<Replay>>,
}

impl Deref for Lent<'_> {
    type Target = Replay;

    fn deref(&self) -> &Replay {
        self.replay.as_ref().expect("lent until dropped")
    }
}

impl DerefMut for Lent<'_> {
    fn deref_mut(&mut self) -> &mut Replay {
        self.replay.as_mut().expect("lent until dropped")
    }
}

impl Drop for Lent<'_> {
    fn drop(&mut self) {
        // After a panic the workspace may be dirty. Without memory to keep it, it is simply freed.
        if let Some(replay) = self.replay.take().filter(|_| !std::thread::panicking()) {
            let _ = lock(self.home).try_push(replay);
        }
    }
}
