//! Large generated games.
//!
//! They are streamed to disk: a child's peak memory starts at its parent's, so this must stay low.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;
use flate2::read::MultiGzDecoder;

const PAIRS: u64 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One to four random successors, and 9 colors.
    Uniform,
    /// The same with 2,000 colors.
    Colors,
    /// Short edges and places to linger: many components, and the conditions disagree.
    Local,
    /// Requests and delays in turn, each of which takes a round of the paper's Algorithm 1.
    Chain,
}

impl Shape {
    pub const ALL: [Shape; 4] = [Shape::Uniform, Shape::Colors, Shape::Local, Shape::Chain];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Format {
    PgSolver,
    /// A `.game` file with the objectives `classical`, `finitary`, `bounded` and `cost`.
    Parity,
    /// The same objectives over six random pairs.
    Streett,
    /// The classical Streett game as an automaton for Spot.
    Hoa,
}

pub struct Games {
    folder: PathBuf,
    seed: u64,
}

impl Games {
    pub fn new() -> io::Result<Games> {
        let seed = std::env::var("BENCH_SEED")
            .map_or(Ok(1), |seed| seed.parse())
            .map_err(io::Error::other)?;
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("games-{seed}"));
        fs::create_dir_all(&folder)?;
        Ok(Games { folder, seed })
    }

    /// Writes the file unless an earlier run has.
    fn cached(
        &self,
        name: &str,
        write: impl FnOnce(File) -> io::Result<()>,
    ) -> io::Result<PathBuf> {
        let path = self.folder.join(name);
        if !path.exists() {
            write(File::create(path.with_extension("partial"))?)?;
            fs::rename(path.with_extension("partial"), &path)?;
        }
        Ok(path)
    }

    /// All formats of one shape and size have one arena.
    pub fn file(&self, shape: Shape, size: u32, format: Format) -> io::Result<PathBuf> {
        self.cached(&format!("{shape:?}-{size}.{format:?}").to_lowercase(), |file| {
            let game = Game { shape, size, seed: self.seed };
            let mut out = BufWriter::new(file);
            match format {
                Format::PgSolver => game.write_pgsolver(&mut out)?,
                Format::Parity => game.write_source("parity", 0, &mut out)?,
                Format::Streett => game.write_source("streett", PAIRS, &mut out)?,
                Format::Hoa => game.write_hoa(&mut out)?,
            }
            out.flush()
        })
    }

    pub fn output_of(&self, name: &str, generator: &mut Command) -> io::Result<PathBuf> {
        self.cached(name, |file| match generator.stdout(file).status()? {
            status if status.success() => Ok(()),
            status => Err(io::Error::other(format!("{generator:?} failed: {status}"))),
        })
    }

    /// A plain copy of a `.gz` file, so that unpacking is not measured. Any other file is itself.
    pub fn unpacked(&self, file: &Path) -> io::Result<PathBuf> {
        if file.extension().is_none_or(|extension| extension != "gz") {
            return Ok(file.to_owned());
        }
        let plain = self.folder.join(file.file_stem().unwrap_or_default());
        io::copy(&mut MultiGzDecoder::new(File::open(file)?), &mut File::create(&plain)?)?;
        Ok(plain)
    }
}

struct Record {
    id: u32,
    owner: u8,
    color: u32,
    successors: Vec<u32>,
}

struct Game {
    shape: Shape,
    size: u32,
    seed: u64,
}

fn joined(ids: &[u32], prefix: &str, separator: &str) -> String {
    Vec::from_iter(ids.iter().map(|id| format!("{prefix}{id}"))).join(separator)
}

impl Game {
    fn rng(&self, stream: u64) -> Rng {
        Rng::with_seed(self.seed << 8 | stream).fork()
    }

    fn records(&self) -> impl Iterator<Item = Record> {
        let mut rng = self.rng(0);
        (0..self.size).map(move |id| {
            let mut record = self.record(id, &mut rng);
            record.successors.sort_unstable();
            record.successors.dedup();
            record
        })
    }

    fn record(&self, id: u32, rng: &mut Rng) -> Record {
        let owner = if self.shape == Shape::Chain { 1 } else { rng.u8(..2) };
        let near = |step: i32| id.saturating_add_signed(step).min(self.size - 1);
        let (color, successors) = match self.shape {
            Shape::Uniform | Shape::Colors => {
                let color = rng.u32(..if self.shape == Shape::Uniform { 9 } else { 2000 });
                (color, (0..rng.u32(1..=4)).map(|_| rng.u32(..self.size)).collect())
            }
            Shape::Chain if id % 2 == 1 || id == self.size - 1 => (0, vec![id, near(1)]),
            Shape::Chain => (1, vec![near(1)]),
            Shape::Local => {
                let mut steps = vec![if rng.f64() < 0.8 { 1 } else { rng.i32(-4..0) }];
                steps.extend((rng.f64() < 0.55).then(|| rng.i32(-4..4)));
                steps.extend((owner == 1 && rng.f64() < 0.35).then_some(0));
                let colors: &[u32] =
                    if steps.contains(&0) { &[0, 0, 2] } else { &[0, 1, 1, 2, 2, 3, 4, 4, 5, 6] };
                (colors[rng.usize(..colors.len())], steps.into_iter().map(near).collect())
            }
        };
        Record { id, owner, color, successors }
    }

    /// The requests and the responses of a pair, each ascending.
    fn pair(&self, pair: u64) -> [Vec<u32>; 2] {
        let mut rng = self.rng(2 + pair);
        [0.05, 0.2].map(|share| (0..self.size).filter(|_| rng.f64() < share).collect())
    }

    fn write_pgsolver(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "parity {};", self.size - 1)?;
        self.records().try_for_each(|Record { id, owner, color, successors }| {
            writeln!(out, "{id} {color} {owner} {};", joined(&successors, "", ","))
        })
    }

    fn write_source(&self, family: &str, pairs: u64, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "arena {{")?;
        for Record { id, owner, color, successors } in self.records() {
            writeln!(
                out,
                "  player{owner} v{id} color {color} -> {};",
                joined(&successors, "v", ", ")
            )?;
        }
        writeln!(out, "}}\ncost time {{")?;
        let mut rng = self.rng(1);
        for Record { id, successors, .. } in self.records() {
            let costs =
                |&next: &u32| if self.shape == Shape::Chain { next == id } else { rng.f64() < 0.4 };
            successors
                .into_iter()
                .filter(costs)
                .try_for_each(|next| writeln!(out, "  v{id} -> v{next}: 1;"))?;
        }
        writeln!(out, "}}")?;
        for pair in 0..pairs {
            let [requests, responses] = self.pair(pair).map(|ids| joined(&ids, "v", ", "));
            writeln!(out, "pair p{pair} {{\n  request {requests};\n  response {responses};\n}}")?;
        }
        writeln!(out, "objective classical: {family};\nobjective finitary: finitary {family};")?;
        writeln!(out, "objective bounded: bounded cost {family} using time;")?;
        writeln!(out, "objective cost: cost {family} using time;")
    }

    fn write_hoa(&self, out: &mut impl Write) -> io::Result<()> {
        let clauses = Vec::from_iter(
            (0..PAIRS).map(|pair| format!("(Fin({})|Inf({}))", 2 * pair, 2 * pair + 1)),
        );
        writeln!(out, "HOA: v1\nStates: {}\nStart: {}\nAP: 0", self.size + 1, self.size)?;
        writeln!(out, "Acceptance: {} {}", 2 * PAIRS, clauses.join("&"))?;
        // In Spot, the player who wants the run accepted is number 1.
        let players = Vec::from_iter(self.records().map(|record| u32::from(1 - record.owner)));
        writeln!(out, "spot-state-player: {} 0\n--BODY--", joined(&players, "", " "))?;
        let sets = Vec::from_iter((0..PAIRS).flat_map(|pair| self.pair(pair)));
        for Record { id, successors, .. } in self.records() {
            let marks = (0..)
                .zip(&sets)
                .filter(|(_, set)| set.binary_search(&id).is_ok())
                .map(|(mark, _)| mark);
            writeln!(out, "State: {id} {{{}}}", joined(&Vec::from_iter(marks), "", " "))?;
            writeln!(out, "{}", joined(&successors, "[t] ", "\n"))?;
        }
        // Spot solves only what the first state reaches, so that state leads to all the others.
        writeln!(out, "State: {}", self.size)?;
        (0..self.size).try_for_each(|id| writeln!(out, "[t] {id}"))?;
        writeln!(out, "--END--")
    }
}
