//! `costgame draw`.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::thread;
use std::time::Duration;

use super::failure::usage;
use super::{Console, Failure, GameArgs, Input, OutputArgs, files};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::formats::dot::{Drawing, Layout, Picture, Scene, graphviz, tikz};
use crate::ir::{Problem, Solution, VertexSet};
use crate::model::Extent;
use crate::solve::{Options, Strategies};
use crate::text::counted;

const IMAGE_FORMATS: [&str; 3] = ["svg", "png", "pdf"];
/// Nobody who names such a file wants DOT text in it.
const OTHER_FORMATS: [&str; 12] =
    ["jpg", "jpeg", "gif", "bmp", "webp", "tif", "tiff", "ps", "eps", "tikz", "pgf", "html"];
/// Graphviz gets slow with more, and the picture would be of no use.
const MOST_EDGES: usize = 1500;

/// Draw the arena, the winning regions and the strategies with Graphviz
///
/// Prints DOT, unless `-o` names a .svg, .png or .pdf file, or a .tex file for TikZ. Shows the
/// game's first objective, unless `--objective` names another.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  costgame draw delay.game --objective prompt -o delay.svg
  costgame draw arbiter.game -D N=2 --strategy --optimal -o arbiter.tex
  costgame draw arbiter.game -D N=8 --from 'ask({})' --depth 1 -o start.png")]
pub struct Args {
    /// Draw only what can be reached from this vertex
    #[arg(long, value_name = "VERTEX")]
    from: Option<String>,
    /// Draw only what is at most this many moves from `--from`, or from the start
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Draw only the plays of the winner's strategy, with its memory
    #[arg(long)]
    strategy: bool,
    /// Give Player 0 a strategy that keeps to the optimal bound
    #[arg(long)]
    optimal: bool,
    /// Draw no regions and no strategies
    #[arg(long, conflicts_with_all = ["strategy", "optimal"])]
    no_solve: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    game: GameArgs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Dot,
    Image(&'static str),
    Tikz,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    let destination = args.output.destination(&[&args.game.file])?;
    let format = args.output.output.as_deref().map_or(Ok(Format::Dot), format_of)?;
    let input = args.game.load_to(Extent::Everything, console)?;
    let (scene, solution) = args.scene(&input, format)?;
    let objective = input.objectives().ok().and_then(<[_]>::first);
    let solution = solution.as_ref();
    input.budget.begin_phase("drawing");
    let picture =
        &Picture::new(Drawing { model: &input.model, scene: &scene, objective, solution });
    let tool = Graphviz { budget: &input.budget, console };
    match format {
        Format::Dot => destination.write(console, |out| graphviz::write(out, picture))?,
        Format::Image(format) => {
            let mut image = tool.run(format, |out| graphviz::write(out, picture))?;
            destination.write(console, |out| io::copy(&mut image, out).map(drop))?;
        }
        Format::Tikz => destination.write_text(console, &tool.tikz(picture)?)?,
    }
    let stopped =
        solution.and_then(|solution| input.driver().stopped_search(input.selected.start, solution));
    stopped.map_or(Ok(()), |error| Err(error.into()))
}

impl Args {
    /// A scene that is too large is refused as early as possible.
    fn scene(
        &self,
        input: &Input,
        format: Format,
    ) -> Result<(Scene, Option<Solution>), Diagnostic> {
        let model = &input.model;
        let depth = self.depth.unwrap_or(usize::MAX);
        let count = model.arena.vertex_count();
        let starts = match &self.from {
            Some(name) => &VertexSet::of(count, [input.vertex(name)?]),
            None if self.depth.is_some() && !model.has_chosen_starts => {
                return Err(usage("`--depth` needs `--from`, since the game has no `start`"));
            }
            None => &model.starts,
        };
        if self.strategy || self.optimal {
            input.objectives()?;
        }
        if self.strategy {
            let solution = self.solve(input, starts)?;
            let problem = Problem { starts, ..input.driver().problem(input.selected.start) };
            let scene = Scene::of_strategies(problem, &solution, depth, &input.budget)?;
            self.require_small(&scene, format)?;
            return Ok((scene, Some(solution)));
        }
        let is_whole = self.from.is_none() && self.depth.is_none();
        let origins = if is_whole { &VertexSet::full(count) } else { starts };
        let scene = Scene::of_arena(&model.arena, origins, depth, &input.budget)?;
        self.require_small(&scene, format)?;
        let is_solved = !self.no_solve && !input.selected.is_empty();
        Ok((scene, is_solved.then(|| self.solve(input, starts)).transpose()?))
    }

    fn solve(&self, input: &Input, starts: &VertexSet) -> Result<Solution, Diagnostic> {
        let is_needed = self.strategy || self.optimal;
        let strategies = if is_needed { Strategies::Both } else { Strategies::Cheap };
        let options = Options {
            strategies,
            optimal: self.optimal,
            caveats: input.driver().has_caveats(),
            ..Options::default()
        };
        let solved = input.driver().solve_from(input.selected.start, starts, options);
        solved.map_err(|limit| Diagnostic::from(limit).help("`--no-solve` draws the arena alone"))
    }

    fn require_small(&self, scene: &Scene, format: Format) -> Result<(), Diagnostic> {
        let edges = scene.edge_count();
        if format == Format::Dot || edges <= MOST_EDGES {
            return Ok(());
        }
        let message = format!("{} are too many for a picture", counted(edges, "edge", "edges"));
        let or_plays = if self.strategy { "" } else { ", or the winner's plays with `--strategy`" };
        Err(Diagnostic::new(Code::TooMuchToDraw, message)
            .note(format!("the limit is {MOST_EDGES}; DOT output has none"))
            .help(format!("draw a part with `--from VERTEX --depth N`{or_plays}")))
    }
}

fn format_of(path: &Path) -> Result<Format, Diagnostic> {
    let extension = path.extension().unwrap_or_default();
    let is_named = |format: &&str| extension.eq_ignore_ascii_case(format);
    match OTHER_FORMATS.into_iter().find(is_named) {
        Some(other) => Err(usage(format!("`draw` does not make .{other} files"))
            .help("name a .svg, .png, .pdf, .tex or .dot file")),
        None if is_named(&"tex") => Ok(Format::Tikz),
        None => Ok(IMAGE_FORMATS.into_iter().find(is_named).map_or(Format::Dot, Format::Image)),
    }
}

struct Graphviz<'a> {
    budget: &'a Budget,
    console: &'a Console,
}

impl Graphviz<'_> {
    fn tikz(&self, picture: &Picture<'_>) -> Result<String, Diagnostic> {
        let unreadable =
            || Diagnostic::new(Code::GraphvizFailed, "Graphviz gave a layout that cannot be read");
        let json = self.run("json0", |out| graphviz::write_outline(out, picture))?;
        let layout = Layout::read(&io::read_to_string(json).map_err(cannot_run)?);
        let layout = layout.ok_or_else(unreadable)?;
        if !layout.fits_tex() {
            return Err(Diagnostic::new(Code::TooMuchToDraw, "the picture is too large for TeX")
                .help("draw a part with `--from VERTEX --depth N`, or name a .svg file"));
        }
        tikz::document(picture, &layout).ok_or_else(unreadable)
    }

    /// It works between temporary files, so that no pipe can fill up and a failure writes nothing.
    fn run(
        &self,
        format: &str,
        write_dot: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<File, Diagnostic> {
        let temporary = || tempfile::tempfile().map_err(cannot_run);
        let source = temporary()?;
        let mut result = temporary()?;
        let messages = temporary()?;
        let start = || {
            files::write_buffered(&source, write_dot)?;
            (&source).rewind()?;
            let mut command = Command::new("dot");
            command.arg(format!("-T{format}")).stdin(source.try_clone()?);
            command.stdout(result.try_clone()?).stderr(messages.try_clone()?).spawn()
        };
        let status = self.wait(start().map_err(not_started)?)?;
        let said = first_lines(messages).map_err(cannot_run)?;
        let quoting =
            |code, message| said.iter().fold(Diagnostic::new(code, message), Diagnostic::note);
        if !status.success() {
            return Err(quoting(Code::GraphvizFailed, format!("Graphviz failed ({status})")));
        }
        if !said.is_empty() {
            let message = "Graphviz complained, so the picture may have flaws".to_owned();
            self.console.report(&quoting(Code::GraphvizWarning, message));
        }
        result.rewind().map_err(cannot_run)?;
        Ok(result)
    }

    fn wait(&self, mut child: Child) -> Result<ExitStatus, Diagnostic> {
        loop {
            if let Some(status) = child.try_wait().map_err(cannot_run)? {
                return Ok(status);
            }
            if let Err(limit) = self.budget.check() {
                child.kill().and_then(|()| child.wait()).map_err(cannot_run)?;
                return Err(limit.into());
            }
            thread::sleep(Duration::from_millis(5));
        }
    }
}

/// The first few different ones, in any encoding.
fn first_lines(mut messages: File) -> io::Result<Vec<String>> {
    const MOST_LINES: usize = 5;
    let mut bytes = Vec::new();
    let mut lines = Vec::new();
    messages.rewind()?;
    io::copy(&mut messages, &mut bytes)?;
    for line in String::from_utf8_lossy(&bytes).lines().map(|line| line.trim().to_owned()) {
        if lines.len() < MOST_LINES && !line.is_empty() && !lines.contains(&line) {
            lines.push(line);
        }
    }
    Ok(lines)
}

fn not_started(error: io::Error) -> Diagnostic {
    if error.kind() != io::ErrorKind::NotFound {
        return cannot_run(error);
    }
    Diagnostic::new(
        Code::GraphvizFailed,
        "a picture needs Graphviz, and its `dot` is not on the PATH",
    )
    .help("install it, as with `apt install graphviz` or `brew install graphviz`")
    .help("or write the DOT text with `-o FILE.dot`")
}

fn cannot_run(error: io::Error) -> Diagnostic {
    Diagnostic::new(Code::GraphvizFailed, format!("cannot run Graphviz: {error}"))
}
