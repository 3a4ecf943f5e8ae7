//! Delivers results: gives them their physical tags, writes the files and makes the report.
//!
//! Each file is written beside its place under another name, and renamed only once all are complete.

use crate::arguments::{OutputArguments, Target};
use crate::failure::{Failure, Result, fail};
use crate::model::Model;
use crate::names::{GROUP_KINDS, describe};
use crate::results::Generator;
use crate::session::Session;
use crate::{Report, counted, endings, getdp, msh, vtu};
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

impl OutputArguments {
    pub fn writes_msh(&self) -> bool {
        self.targets.iter().any(|target| matches!(target, Target::Msh(_)))
    }

    /// Finds what is wrong with the flags before the work is done.
    pub fn check(&self) -> Result<()> {
        if !self.writes_msh() && (self.msh_version.is_some() || self.first_tag.is_some() || !self.tags.is_empty()) {
            fail!(Usage, "--msh-version, --first-tag and --tags need -o FILE.msh");
        }
        let mut seen = HashSet::new();
        if let Some(tag) = self.tags.iter().find(|&tag| !seen.insert(tag)) {
            fail!(Usage, "--tags has {tag} twice");
        }
        for Target::Msh(path) | Target::Vtu(path) in &self.targets {
            if let Some(folder) = path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
                fail!(Other, "cannot write {}: there is no folder {}", path.display(), folder.display());
            }
            if path.exists() && !path.is_file() {
                fail!(Other, "cannot write {}: it exists, and is not a plain file", path.display());
            }
        }
        Ok(())
    }
}

/// `has_fields` says that thick cuts were asked for. They need the opened mesh, as does whatever runs along a sheet.
pub fn deliver(
    model: &Model,
    mut generators: Vec<Generator>,
    has_fields: bool,
    output: &OutputArguments,
    session: &Session,
) -> Result<Report> {
    session.show("writing");
    let split = [model.split(1), model.split(2)];
    let on_sheet =
        |generator: &Generator| generator.indices.iter().any(|index| split[generator.dimension - 1].contains(index));
    let is_opened = model.is_opened() && (has_fields || generators.iter().any(on_sheet));
    if !is_opened {
        generators.iter_mut().for_each(|generator| generator.close(model));
    } else if output.terms || !output.targets.is_empty() {
        model.check_opened_edges()?;
    }
    let generators = &generators;
    let mut tags = Vec::new();
    if output.writes_msh() {
        tags = choose_tags(model, generators, output, session)?;
        getdp::warn_of_overruns(model, generators, session)?;
    }

    let (mut text, mut json) = model.homology();
    let tagged = generators.iter().enumerate().map(|(k, generator)| (generator, tags.get(k).copied()));
    text.extend(tagged.clone().map(|(generator, tag)| generator.text(tag)));
    json["results"] = tagged.map(|(generator, tag)| generator.json(model, tag, output.terms)).collect();
    let mut report = Report { text, json };
    if is_opened {
        model.report_opening(&mut report);
    }

    let with_groups = || msh::add_groups(model, generators, &tags, is_opened, output.msh_version, session);
    write_files(&output.targets, |file| vtu::write(file, model, generators), with_groups)?;
    Ok(report)
}

/// Call it last, when nothing else can fail.
pub fn write_files<'a>(
    targets: &[Target],
    vtu: impl Fn(&mut BufWriter<File>) -> io::Result<()>,
    msh: impl Fn() -> Result<msh::Edited<'a>>,
) -> Result<()> {
    let mut drafts = Vec::new();
    for target in targets {
        drafts.push(match target {
            Target::Vtu(path) => Draft::new(path, drafts.len(), &vtu)?,
            Target::Msh(path) => {
                let edited = msh()?;
                Draft::new(path, drafts.len(), |file| edited.write(file))?
            }
        });
    }
    drafts.iter().try_for_each(Draft::publish)
}

/// As in Gmsh, new groups count on from the largest tag of any dimension, unless the user fixes their tags.
fn choose_tags(
    model: &Model,
    generators: &[Generator],
    output: &OutputArguments,
    session: &Session,
) -> Result<Vec<i32>> {
    let groups = model.file().groups();
    let mut tags = output.tags.clone();
    if tags.is_empty() {
        let largest = groups.iter().map(|group| i64::from(group.tag())).max().unwrap_or(0);
        for tag in (output.first_tag.map_or(largest + 1, i64::from)..).take(generators.len()) {
            let Ok(tag) = tag.try_into() else {
                fail!(Input, "the physical tag {tag} is too large; give a smaller --first-tag")
            };
            tags.push(tag);
        }
    } else if tags.len() != generators.len() {
        fail!(Input, "--tags gives {}, for {}", counted(tags.len(), "tag"), counted(generators.len(), "result"));
    }
    let taker: HashMap<i32, &Generator> = tags.iter().copied().zip(generators).collect();
    for group in groups {
        let Some(generator) = taker.get(&group.tag()) else { continue };
        let dimension = group.dimension() as usize;
        let clash = format!(
            "{} would get the tag of physical {} {}",
            generator.name(),
            GROUP_KINDS[dimension],
            describe(group)
        );
        if dimension == generator.dimension {
            fail!(Input, "{clash}");
        }
        session.warn(format!("{clash}; Gmsh tells them apart by their dimensions, but GetDP does not"));
    }
    Ok(tags)
}

/// A complete file under a temporary name. It is removed unless it is published.
struct Draft {
    temporary: PathBuf,
    path: PathBuf,
}

impl Draft {
    fn new(path: &Path, number: usize, write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) -> Result<Self> {
        let create = || {
            // A link keeps pointing to the file.
            let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
            let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
            let temporary = path.with_file_name(format!(".hss-{}-{now}-{number}.tmp", std::process::id()));
            endings::remove_on_signal(&temporary)?;
            let mut file = BufWriter::new(File::create_new(&temporary)?);
            let draft = Self { temporary, path };
            if let Ok(old) = fs::metadata(&draft.path) {
                file.get_ref().set_permissions(old.permissions())?;
            }
            write(&mut file)?;
            file.flush()?;
            file.get_ref().sync_all()?;
            Ok(draft)
        };
        create().map_err(|cause| unwritable(path, &cause))
    }

    fn publish(&self) -> Result<()> {
        fs::rename(&self.temporary, &self.path).map_err(|cause| unwritable(&self.path, &cause))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // After a rename there is nothing left to remove.
        let _ = fs::remove_file(&self.temporary);
    }
}

fn unwritable(path: &Path, cause: &io::Error) -> Failure {
    Failure::Other(format!("cannot write {}: {cause}", path.display()))
}
