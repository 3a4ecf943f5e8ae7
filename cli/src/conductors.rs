//! Conductors as the command line describes them, for cuts and for source fields alike.

use crate::arguments::{GivenPort, Parts};
use crate::failure::{Result, fail};
use crate::model::Model;
use crate::names::{bodies, conductor_tag, describe};
use hss::{Group, Port};

/// What the flags add to the conductors that are listed.
pub struct Description<'a> {
    /// Each further group, after the place of its conductor.
    pub further: Vec<(usize, &'a Group)>,
    pub joined: Vec<[i32; 2]>,
    pub ports: Vec<Port>,
}

impl Parts {
    /// The groups that `--join` adds.
    pub fn further_names(&self) -> impl Iterator<Item = String> {
        self.joins.iter().map(|join| join.1.clone())
    }

    pub fn describe<'a>(&self, model: &'a Model, conductors: &[&Group]) -> Result<Description<'a>> {
        let tag = |group: &Group| conductor_tag(model.file(), group);
        let mut description = Description { further: Vec::new(), joined: Vec::new(), ports: Vec::new() };
        for (listed, name) in &self.joins {
            let place = place_of(model, conductors, listed, "--join")?;
            let group = bodies(model.file(), std::slice::from_ref(name))?[0];
            description.further.push((place, group));
            description.joined.push([tag(group), tag(conductors[place])]);
        }
        for GivenPort { conductor, point, direction, current } in &self.ports {
            let owner = tag(conductors[place_of(model, conductors, conductor, "--port")?]);
            description.ports.push(Port::new(*point, *direction).conductor(owner).current(current.unwrap_or(1.0)));
        }
        Ok(description)
    }
}

impl<'a> Description<'a> {
    /// All groups of the conductor at a place, which is listed as `first`.
    pub fn groups(&self, place: usize, first: &'a Group) -> Vec<&'a Group> {
        let further = self.further.iter().filter(|further| further.0 == place).map(|further| further.1);
        std::iter::once(first).chain(further).collect()
    }
}

/// The place among the conductors of the group that a flag names.
pub fn place_of(model: &Model, conductors: &[&Group], name: &String, flag: &str) -> Result<usize> {
    let group = bodies(model.file(), std::slice::from_ref(name))?[0];
    match conductors.iter().position(|&conductor| std::ptr::eq(conductor, group)) {
        Some(place) => Ok(place),
        None => fail!(Input, "{flag} is given for {}, which is not among the conductors", describe(group)),
    }
}
