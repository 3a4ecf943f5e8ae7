//! From the names on the command line to physical groups, and back.

use crate::failure::{Result, fail};
use crate::joined;
use hss::{Group, MeshFile};
use serde_json::{Value, json};

pub const GROUP_KINDS: [&str; 4] = ["point", "curve", "surface", "volume"];

/// That of the cells that were read.
pub fn dimension(file: &MeshFile) -> u32 {
    file.shapes().first().map_or(3, |shape| shape.dimension())
}

pub fn tags(groups: &[&Group]) -> Vec<i32> {
    groups.iter().map(|group| group.tag()).collect()
}

/// The groups of cells with these names. In 3D, a name that no volume has may be that of a surface.
pub fn bodies<'a>(file: &'a MeshFile, wanted: &[String]) -> Result<Vec<&'a Group>> {
    let mut found = Vec::new();
    for name in wanted.chunks(1) {
        match groups(file, dimension(file), name).or_else(|failure| groups(file, 2, name).or(Err(failure))) {
            Ok(groups) => found.extend(groups),
            Err(_) if groups(file, 1, name).is_ok() => fail!(
                Input,
                "{:?} is a physical curve, and a conductor must have a section; `hss surface` gives the surface that a \
                 curve bounds, across which the potential of its current jumps",
                name[0]
            ),
            Err(failure) => return Err(failure),
        }
    }
    Ok(found)
}

/// The tag by which the library knows a conductor. A sheet may have the tag of a volume, but never minus that.
pub fn conductor_tag(file: &MeshFile, group: &Group) -> i32 {
    if group.dimension() == dimension(file) { group.tag() } else { -group.tag() }
}

/// The physical group of a dimension with each name or, failing that, tag. Groups that share a name count as one.
pub fn groups<'a>(file: &'a MeshFile, dimension: u32, wanted: &[String]) -> Result<Vec<&'a Group>> {
    let mut found = Vec::new();
    for name in wanted {
        let Some(group) = file.group_named(dimension, name) else {
            let all = file.groups().iter().filter(|group| group.dimension() == dimension);
            let known = Some(joined(all.map(describe))).filter(|known| !known.is_empty());
            let kind = GROUP_KINDS[dimension as usize];
            fail!(Input, "there is no physical {kind} {name:?}; the file has {}", known.as_deref().unwrap_or("none"));
        };
        found.push(group);
    }
    Ok(found)
}

/// The tags of all groups of cells that share no cell with the conductors.
pub fn air(file: &MeshFile, conductors: &[&Group]) -> Result<Vec<i32>> {
    let mut covered = vec![false; file.shapes().len()];
    conductors.iter().flat_map(|group| group.cells()).for_each(|&cell| covered[cell as usize] = true);
    let is_air =
        |group: &&Group| !group.cells().is_empty() && group.cells().iter().all(|&cell| !covered[cell as usize]);
    let air: Vec<&Group> = file.groups().iter().filter(is_air).collect();
    air.iter().flat_map(|group| group.cells()).for_each(|&cell| covered[cell as usize] = true);
    if let Some(cell) = covered.iter().position(|&covered| !covered) {
        let element = file.element_tags()[cell];
        fail!(
            Input,
            "element {element} is in no conductor and in no {} apart from them; give the air with --region",
            GROUP_KINDS[dimension(file) as usize]
        );
    }
    if air.is_empty() {
        fail!(Input, "the conductors fill the mesh; cuts round them need the air too");
    }
    Ok(air.into_iter().map(Group::tag).collect())
}

/// Such as `7 "air"`, or `7+9 "air"` for groups that share their name. It is safe to print.
pub fn describe(group: &Group) -> String {
    let tags = group.file_tags().iter().map(i32::to_string).collect::<Vec<_>>().join("+");
    if group.name().is_empty() { tags } else { format!("{tags} {:?}", group.name()) }
}

/// The name of a group, or else such as `volume 7`.
pub fn label(group: &Group) -> String {
    match group.name() {
        "" => format!("{} {}", GROUP_KINDS[group.dimension() as usize], group.tag()),
        name => name.into(),
    }
}

pub fn group_json(group: &Group) -> Value {
    match group.file_tags() {
        [tag] => json!({ "tag": tag, "name": group.name() }),
        tags => json!({ "tag": tags[0], "tags": tags, "name": group.name() }),
    }
}
