//! `costgame play`.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::path::Path;
use std::slice;

use super::failure::usage;
use super::input::{Opened, suggest_a_policy};
use super::{Console, Destination, Failure, GameArgs, Status, files};
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::driver::walking::Walking;
use crate::interactive::{Board, Reply, Session};
use crate::ir::{Player, Vertex, VertexSet};
use crate::model::{Extent, Model};
use crate::report::Narrator;
use crate::symbolic::walk::Walker;
use crate::text::{clipped, printable};

/// Play against the computed strategy
#[derive(clap::Args)]
#[command(after_help = "\
Type a move by its name or number, or `hint`, `undo`, `moves`, `help` or `quit`.

Examples:
  costgame play arbiter.game --as clients
  costgame play delay.game --objective prompt --as player1 --from a < moves.txt")]
pub struct Args {
    /// Begin at this vertex [default: the first start vertex]
    #[arg(long, value_name = "VERTEX")]
    from: Option<String>,
    /// Your side: player0, player1 or a name from the file [default: the side that loses]
    #[arg(long = "as", value_name = "PLAYER")]
    side: Option<String>,
    /// Give Player 0 a strategy that keeps to the optimal bound
    #[arg(long)]
    optimal: bool,
    #[command(flatten)]
    game: GameArgs,
}

pub fn run(args: Args, console: &Console) -> Result<(), Failure> {
    if files::is_standard_stream(&args.game.file) {
        return Err(
            usage("`play` reads moves from standard input, so the game must be a file").into()
        );
    }
    let from = args.from.as_deref();
    let walking = Walking { engine: args.game.model.engine, from, optimal: args.optimal };
    let obtain = |question: &_, budget: &_| walking.prepare(question, budget);
    let (input, playable) = match args.game.open(Extent::Objectives, console, obtain)? {
        Opened::Game(input) => (*input, None),
        Opened::Symbolic(input) => input.split(),
        Opened::Policies(..) => return Err(suggest_a_policy(console)),
    };
    let model = &input.model;
    let objective = input.objective()?;
    let side = args.side.map(|name| player_named(model, &name)).transpose()?;
    let budget = &input.budget;
    let walk = |(game, plans)| {
        let walker = Walker::new(&game, plans)?;
        let starts = walker.starts();
        walker.check()?;
        let start = starts.iter().next().expect("a play has a start");
        play(Board::Walked(walker.into()), start, side, budget, console)
    };
    if let Some(playable) = playable {
        return walk(playable?);
    }
    let start = match from {
        Some(name) => input.vertex(name)?,
        None => model.starts.iter().next().expect("a game has a start vertex"),
    };
    let starts = VertexSet::of(model.arena.vertex_count(), [start]);
    let driver = input.driver();
    let stop = match driver.solve_for_plays(input.selected.start, &starts, args.optimal) {
        Err(limit) => limit.into(),
        Ok(solution) if let Some(stop) = driver.stopped_search(input.selected.start, &solution) => {
            stop
        }
        Ok(solution) => {
            let board = Board::Listed(Narrator { model, objective }, &solution);
            return play(board, start, side, budget, console);
        }
    };
    let prepare = |walking: Walking<'_>, question: &_| walking.prepare(question, budget);
    match walking.rescue(slice::from_ref(&stop), input.question.as_ref(), budget, prepare) {
        Some(Some(Ok(prepared))) => walk(prepared),
        _ => Err(stop.into()),
    }
}

fn play(
    board: Board<'_>,
    start: Vertex,
    side: Option<Player>,
    budget: &Budget,
    console: &Console,
) -> Result<(), Failure> {
    budget.end_phase();
    console.progress().hide();
    let mut session = Session::new(board, start, side, Destination::StandardOutput.style());
    let opening = session.begin()?;
    match converse(session, opening, console) {
        Ok(status) => status.into_result(),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Err(error) => Err(files::cannot_write(Path::new("<stdout>"), &error).into()),
    }
}

fn player_named(model: &Model, name: &str) -> Result<Player, Diagnostic> {
    let named = Player::BOTH.into_iter().find(|it| model.player_names[it.index()] == name);
    match (named, name.strip_prefix("player").unwrap_or(name)) {
        (Some(player), _) => Ok(player),
        (None, "0") => Ok(Player::Zero),
        (None, "1") => Ok(Player::One),
        (None, _) => {
            let [zero, one] = &model.player_names;
            Err(Diagnostic::new(Code::UnknownPlayer, format!("there is no player `{name}`"))
                .note(format!("the players are `{zero}` and `{one}`")))
        }
    }
}

/// A wrong move is a slip at a terminal, but bad input in a script.
fn converse(mut session: Session<'_>, mut text: String, console: &Console) -> io::Result<Status> {
    let is_typed = io::stdin().is_terminal();
    let mut out = anstream::stdout();
    let mut status = Status::Done;
    for number in 1_u64.. {
        write!(out, "{text}> ")?;
        out.flush()?;
        let line = read_line().unwrap_or_else(|error| {
            status = console.report(&files::cannot_read(Path::new("-"), &error));
            None
        });
        if !is_typed || line.is_none() {
            writeln!(out, "{}", printable(&clipped(line.as_deref().unwrap_or("quit"), 200)))?;
        }
        text = match line.map_or(Reply::Quit, |line| session.respond(&line)) {
            Reply::Say(text) => text,
            Reply::Refuse(error) if is_typed => {
                console.report(&error);
                String::new()
            }
            Reply::Refuse(error) => {
                status = console.report(&error.note(format!("on line {number} of the moves")));
                String::new()
            }
            Reply::Fail(error) => return Ok(console.report(&error)),
            Reply::Quit => break,
        };
    }
    out.write_all(session.end().as_bytes())?;
    Ok(status)
}

/// The next line without its end, or `None` when there are no more.
fn read_line() -> io::Result<Option<String>> {
    const LONGEST_LINE: u64 = 1 << 20;
    let mut bytes = Vec::new();
    if io::stdin().lock().take(LONGEST_LINE).read_until(b'\n', &mut bytes)? as u64 == LONGEST_LINE {
        return Err(io::Error::other("a line is too long to be a move"));
    }
    let line = String::from_utf8_lossy(&bytes);
    Ok((!bytes.is_empty()).then(|| line.trim_start_matches('\u{feff}').trim().to_owned()))
}
