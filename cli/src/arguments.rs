//! The command line. Every flag is part of the stable interface.

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use std::path::PathBuf;

/// Betti numbers, cuts, Seifert surfaces and source fields of Gmsh meshes.
#[derive(Parser)]
#[command(name = "hss", version)]
#[command(after_help = "Exit codes: 0 done, 1 bad input, 2 wrong usage, 3 any other failure.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show counts, groups, Betti numbers and the boundary, and look for volumes that were never joined
    Info(Info),
    /// Find a basis of cuts, thick cuts or loops, or one for the cavities
    Cuts(Cuts),
    /// Find a Seifert surface for each closed curve
    Surface(Surface),
    /// Find the source field T of coils, whose curl is their current density J
    Source(Source),
}

#[derive(Args, Clone)]
pub struct DomainArguments {
    /// A Gmsh mesh, MSH 2.2 or 4.1
    pub file: PathBuf,
    /// A physical volume to work in, by name or tag; repeat it for several. A surface beside volumes is insulation, and
    /// surfaces alone are a 2D domain [default: all cells]
    #[arg(short, long = "region", value_name = "GROUP")]
    pub regions: Vec<String>,
    /// A physical surface to which results are relative, such as a terminal, a symmetry plane or a film; in 2D a
    /// curve. May be repeated
    #[arg(long, value_name = "SURFACE")]
    pub relative: Vec<String>,
    /// A physical surface that is a conducting sheet, along which the domain is opened, or a crack that is open already;
    /// may be repeated
    #[arg(long = "sheet", value_name = "SURFACE")]
    pub sheets: Vec<String>,
    /// A physical surface, or in 2D a curve, whose periodic links are glued; may be repeated
    #[arg(long, value_name = "SURFACE")]
    pub periodic: Vec<String>,
    /// Likewise, but fields change their sign from one side to the other, as between the poles of a machine
    #[arg(long, value_name = "SURFACE")]
    pub antiperiodic: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// The most threads [default: HSS_NUM_THREADS, else OMP_NUM_THREADS, else all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
}

#[derive(Args)]
pub struct Info {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// How near nodes must come to touch, as a share of the shortest edge nearby [default: 1e-4]
    #[arg(long, value_name = "SHARE", value_parser = tolerance)]
    pub tolerance: Option<f64>,
}

#[derive(Args)]
pub struct Cuts {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// What to find; separate several by commas. Those with the same number belong together
    #[arg(short, long = "kind", value_name = "KIND", value_delimiter = ',', default_value = "cuts")]
    pub kinds: Vec<WantedKind>,
    /// A physical volume or sheet, or in 2D a surface, that gets a cut for each loop round it; may be repeated. Without
    /// --region, all other cells are the region
    #[arg(short, long = "conductor", value_name = "GROUP")]
    pub conductors: Vec<String>,
    /// A physical curve that becomes the next loop of the basis; may be repeated
    #[arg(short, long = "loop", value_name = "CURVE")]
    pub loops: Vec<String>,
    /// A vector for a conductor's current to follow: its magnetic moment, or the way from terminal to terminal; may be
    /// repeated [default: the largest component is positive]
    #[arg(long = "direction", value_name = "VOLUME=X,Y,Z", value_parser = direction)]
    pub directions: Vec<(String, [f64; 3])>,
    #[command(flatten)]
    pub parts: Parts,
    /// Bound the coefficients of cuts and thick cuts by N, or by the least that each class allows
    #[arg(long, value_name = "N|least", value_parser = bound)]
    pub largest_coefficient: Option<hss::Bound>,
    /// Take any basis of cuts, without matching loops; a pinch may leave no other
    #[arg(long, conflicts_with_all = ["conductors", "loops"])]
    pub unpaired: bool,
    #[command(flatten)]
    pub size: Size,
    #[command(flatten)]
    pub output: OutputArguments,
}

/// What cuts and source fields both take to describe their conductors.
#[derive(Args)]
pub struct Parts {
    /// A further group that is part of a conductor; may be repeated
    #[arg(long = "join", value_name = "CONDUCTOR=GROUP", value_parser = join)]
    pub joins: Vec<(String, String)>,
    /// A point in a conductor, the direction in which a current passes there, and for a coil that current; may be
    /// repeated
    #[arg(long = "port", value_name = "CONDUCTOR=X,Y,Z,U,V,W[,AMPERES]", value_parser = port)]
    pub ports: Vec<GivenPort>,
}

#[derive(Clone)]
pub struct GivenPort {
    pub conductor: String,
    pub point: [f64; 3],
    pub direction: [f64; 3],
    pub current: Option<f64>,
}

#[derive(Args)]
pub struct Surface {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// A physical curve, by name or tag; may be repeated [default: all, unless --paths is given]
    #[arg(short, long = "curve", value_name = "CURVE")]
    pub curves: Vec<String>,
    /// A text file with the node tags of one path on each line
    #[arg(short, long, value_name = "FILE")]
    pub paths: Option<PathBuf>,
    /// Use no boundary faces
    #[arg(long)]
    pub internal: bool,
    #[command(flatten)]
    pub size: Size,
    #[command(flatten)]
    pub output: OutputArguments,
}

#[derive(Args)]
pub struct Source {
    #[command(flatten)]
    pub domain: DomainArguments,
    /// A physical volume, and the ampere-turns through its section or a factor for its ports' currents; may be repeated
    #[arg(short, long = "coil", value_name = "VOLUME=AMPERES", value_parser = coil, required = true)]
    pub coils: Vec<(String, f64)>,
    /// A coil that is solid, and so has the current of least loss; may be repeated [default: stranded, with a density
    /// as uniform as the section allows]
    #[arg(long, value_name = "VOLUME")]
    pub massive: Vec<String>,
    /// A coil that has no terminals, although it reaches the boundary; may be repeated
    #[arg(long, value_name = "VOLUME")]
    pub closed: Vec<String>,
    /// A physical surface through which current enters or leaves; may be repeated [default: a coil's faces on the
    /// boundary, outside --relative]
    #[arg(long = "terminal", value_name = "SURFACE")]
    pub terminals: Vec<String>,
    /// A vector for a coil's current to follow: its magnetic moment, or the way from terminal to terminal; may be
    /// repeated [default: the largest component is positive]
    #[arg(long = "direction", value_name = "VOLUME=X,Y,Z", value_parser = direction)]
    pub directions: Vec<(String, [f64; 3])>,
    #[command(flatten)]
    pub parts: Parts,
    /// The conductivity of a coil's volume, for the current of a massive coil and for resistances; may be repeated
    /// [default: 1]
    #[arg(long = "conductivity", value_name = "VOLUME=SIGMA", value_parser = coil)]
    pub conductivities: Vec<(String, f64)>,
    /// FILE.msh: the mesh with J and T as views. FILE.vtu: the cells with J and T, for ParaView. May be repeated
    #[arg(short = 'o', long = "output", value_name = "FILE", value_parser = target, help_heading = "Output")]
    pub targets: Vec<Target>,
    /// The version of FILE.msh [default: that of the input]
    #[arg(long, value_name = "VERSION", help_heading = "Output")]
    pub msh_version: Option<MshVersion>,
    /// Put each coil's T into the JSON, as the nodes and the circulation of every edge where it is not zero
    #[arg(long, requires = "json", help_heading = "Output")]
    pub terms: bool,
}

#[derive(Args)]
pub struct Size {
    /// How hard to make each result small
    #[arg(short, long, value_name = "LEVEL", default_value = "local")]
    pub shrink: ShrinkLevel,
    /// What a face weighs when it is shrunk
    #[arg(long, default_value = "unit")]
    pub weights: FaceWeight,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// FILE.msh: the mesh with the results as physical groups. FILE.vtu: the results, for ParaView. May be repeated
    #[arg(short = 'o', long = "output", value_name = "FILE", value_parser = target)]
    pub targets: Vec<Target>,
    /// The version of FILE.msh; a GetDP built without Gmsh needs 2.2 [default: that of the input]
    #[arg(long, value_name = "VERSION")]
    pub msh_version: Option<MshVersion>,
    /// The physical tag of the first new group; the others count on [default: the file's largest plus one]
    #[arg(long, value_name = "TAG", value_parser = value_parser!(i32).range(1..), conflicts_with = "tags")]
    pub first_tag: Option<i32>,
    /// The physical tags of all new groups, separated by commas; fails if there are more or fewer results
    #[arg(long, value_delimiter = ',', value_parser = value_parser!(i32).range(1..))]
    pub tags: Vec<i32>,
    /// Put the nodes and the coefficient of every edge or face into the JSON
    #[arg(long, requires = "json")]
    pub terms: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum WantedKind {
    /// Surfaces of faces, or in 2D paths of edges
    Cuts,
    /// Integer fields on the edges, as Gmsh's cohomology solver gives them
    #[value(alias = "thick")]
    ThickCuts,
    /// Thick cuts, each with a scale, since antiperiodic sides may need halves
    Fields,
    /// Closed paths of edges
    Loops,
    /// For each cavity, a field of flux without sources, such as a tube to the outside
    Tubes,
    /// The closed surfaces that the tubes cross
    ClosedSurfaces,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ShrinkLevel {
    /// As elimination gives it
    None,
    /// As small as changes nearby make it
    Local,
    /// The proven least weight in its class
    Exact,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FaceWeight {
    Unit,
    Area,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MshVersion {
    #[value(name = "2.2")]
    Two,
    #[value(name = "4.1")]
    Four,
}

#[derive(Clone)]
pub enum Target {
    Msh(PathBuf),
    Vtu(PathBuf),
}

impl Size {
    pub fn level(&self) -> hss::Shrink {
        match self.shrink {
            ShrinkLevel::None => hss::Shrink::None,
            ShrinkLevel::Local => hss::Shrink::Local,
            ShrinkLevel::Exact => hss::Shrink::Exact,
        }
    }

    pub fn weights(&self) -> hss::Weights<'static> {
        match self.weights {
            FaceWeight::Unit => hss::Weights::Unit,
            FaceWeight::Area => hss::Weights::Area,
        }
    }
}

fn target(text: &str) -> Result<Target, &'static str> {
    let path = PathBuf::from(text);
    match path.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "msh" => Ok(Target::Msh(path)),
        Some(extension) if extension == "vtu" => Ok(Target::Vtu(path)),
        _ => Err("the name must end in .msh or .vtu"),
    }
}

fn coil(text: &str) -> Result<(String, f64), &'static str> {
    let parts = text.rsplit_once('=').and_then(|(name, amperes)| Some((name.into(), amperes.trim().parse().ok()?)));
    parts
        .filter(|coil: &(String, f64)| coil.1.is_finite())
        .ok_or("it must be a volume, an equals sign and a number, as in coil=100")
}

fn direction(text: &str) -> Result<(String, [f64; 3]), &'static str> {
    const FORM: &str =
        "it must be a conductor, an equals sign and three numbers that are not all zero, as in coil=0,0,1";
    let (name, vector) = text.rsplit_once('=').ok_or(FORM)?;
    let vector: Option<Vec<f64>> =
        vector.split(',').map(|x| x.trim().parse().ok().filter(|x: &f64| x.is_finite())).collect();
    let vector = vector.and_then(|vector| vector.try_into().ok()).filter(|vector| *vector != [0.0; 3]);
    Ok((name.into(), vector.ok_or(FORM)?))
}

fn join(text: &str) -> Result<(String, String), &'static str> {
    let names = text.split_once('=').ok_or("it must be a conductor, an equals sign and a group, as in coil=corner")?;
    Ok((names.0.into(), names.1.into()))
}

/// Brackets are skipped, so that a port can be pasted from a message.
fn port(text: &str) -> Result<GivenPort, &'static str> {
    const FORM: &str = "it must be a conductor, an equals sign, a point, a direction and perhaps a current, as in \
                        bar=0,4,3,1,0,0,100";
    let (name, numbers) = text.rsplit_once('=').ok_or(FORM)?;
    let number = |x: &str| x.trim_matches([' ', '(', ')']).parse().ok().filter(|x: &f64| x.is_finite());
    match *numbers.split(',').map(number).collect::<Option<Vec<f64>>>().ok_or(FORM)? {
        [x, y, z, u, v, w, ref current @ ..] if current.len() <= 1 && [u, v, w] != [0.0; 3] => Ok(GivenPort {
            conductor: name.into(),
            point: [x, y, z],
            direction: [u, v, w],
            current: current.first().copied(),
        }),
        _ => Err(FORM),
    }
}

fn bound(text: &str) -> Result<hss::Bound, &'static str> {
    match text.parse() {
        Ok(bound @ 1..) => Ok(hss::Bound::AtMost(bound)),
        _ if text == "least" => Ok(hss::Bound::Least),
        _ => Err("it must be a whole number from 1 on, or the word least"),
    }
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&share| share > 0.0 && share <= 0.25).ok_or("it must be above 0 and at most 0.25")
}

#[test]
fn the_flags_agree_with_each_other() {
    <Arguments as clap::CommandFactory>::command().debug_assert();
}
