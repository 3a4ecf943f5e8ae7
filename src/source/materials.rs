//! The conductivities of the coils' tags.

use crate::conductor::Description;
use crate::mesh::Names;
use crate::runtime::error::{Result, fail};
use crate::runtime::memory;

/// The iterations lose their digits beyond this ratio of conductivities in one coil.
const MOST_CONTRAST: f64 = 1e8;

pub(super) struct Materials {
    /// Sorted by tag.
    given: Vec<(i32, f64)>,
    /// The largest conductivity of each coil.
    pub best: Vec<f64>,
}

impl Materials {
    pub fn new(names: &Names, description: &Description, conductivities: &[(i32, f64)]) -> Result<Self> {
        let all_tags = description.all_tags()?;
        let mut this = Self { given: memory::copied(conductivities)?, best: memory::with_capacity(all_tags.len())? };
        this.given.sort_unstable_by_key(|given| given.0);
        let mut known = memory::copied(&all_tags.items)?;
        known.sort_unstable();
        for &(tag, value) in conductivities {
            if !(value.is_normal() && value > 0.0) {
                fail!(Argument, "the conductivity of the tag {tag} is {value}, and must be positive and finite");
            } else if known.binary_search(&tag).is_err() {
                fail!(Argument, "a conductivity is given for the tag {tag}, which no coil has");
            } else if this.of(tag) != value {
                fail!(Argument, "the tag {tag} is given the conductivities {} and {value}", this.of(tag));
            }
        }
        for tags in all_tags.iter() {
            let name = || names.conductor(tags[0]);
            let with = |wanted: bool| tags.iter().find(|&&tag| this.given(tag).is_some() == wanted);
            if let Some((one, other)) = with(true).zip(with(false)) {
                fail!(Argument, "{} has a conductivity for the tag {one}, but none for {other}", name());
            }
            let values = || tags.iter().map(|&tag| this.of(tag));
            let best = values().fold(0.0, f64::max);
            if best > MOST_CONTRAST * values().fold(best, f64::min) {
                fail!(
                    Argument,
                    "the conductivities of {} differ over {MOST_CONTRAST:e} times; leave the least out",
                    name()
                );
            }
            this.best.push(best);
        }
        Ok(this)
    }

    pub fn of(&self, tag: i32) -> f64 {
        self.given(tag).unwrap_or(1.0)
    }

    fn given(&self, tag: i32) -> Option<f64> {
        self.given
            .get(self.given.partition_point(|given| given.0 < tag))
            .filter(|given| given.0 == tag)
            .map(|given| given.1)
    }
}
