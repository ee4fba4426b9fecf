//! What the computer says.

use super::command::are_numbered;
use super::position::{Arrival, Position, Restart};
use crate::ir::{Caveat, Goal, Player, Vertex, Wait};
use crate::plays::{Events, Request, raised_at};
use crate::report::{Moves, Narrator, Style, Told, Tone, wording};
use crate::text::{MOST_LINES_UNFOLDED, counted, number, printable, some_of};

pub const HELP: &str = "  NAME or NUMBER  move to that vertex
  (empty line)    make your only move, or let the computer go on
  moves           list all your moves
  hint            suggest a move
  undo            take back your last move
  quit            stop; `:quit` works even where a vertex is called `quit`
";

const MOST_LINES: usize = 24;
pub const MOST_MOVES_UNFOLDED: usize = MOST_LINES + MOST_LINES_UNFOLDED;
const LIST_WIDTH: usize = 160;

pub struct Voice<'a> {
    narrator: Narrator<'a>,
    user: Player,
    style: Style,
    moves: Moves<'a>,
}

impl<'a> Voice<'a> {
    pub fn new(narrator: Narrator<'a>, user: Player, style: Style) -> Voice<'a> {
        Voice { narrator, user, style, moves: Moves::new(narrator) }
    }

    fn painted(&self, tone: Tone, text: &str) -> String {
        let mut painted = String::new();
        self.style.paint(tone, text, &mut painted);
        painted
    }

    fn player(&self, player: Player) -> String {
        self.painted(Tone::Player(player), self.narrator.player(player))
    }

    pub fn greeting(&self, winner: Player, caveats: &[Caveat], start: Vertex) -> String {
        let Narrator { model, objective } = self.narrator;
        let title = self.narrator.title();
        let condition = wording::condition(model, objective);
        let user = self.player(self.user);
        let computer = self.player(self.user.opponent());
        let winner = self.player(winner);
        let vertex = self.moves.whole(start);
        let caveat = |&caveat: &Caveat| format!(", {}", wording::caveat(model, objective, caveat));
        let caveats = String::from_iter(caveats.iter().map(caveat));
        let gap = if caveats.is_empty() { " " } else { "\n" };
        let engine = match self.narrator.is_excerpt() {
            true => "The game was solved on decision diagrams.\n",
            false => "",
        };
        let raised = self.requests(&Vec::from_iter(raised_at(self.narrator.problem(), start)));
        format!(
            "You are {user}, and the computer is {computer}. The objective is {title} ({condition}).\n\
             {engine}With best play, {winner} wins{caveats}.{gap}Type a move, `hint`, `undo`, `help` or `quit`.\n\n  \
             start at {vertex}{}\n",
            self.remarks(raised.filter(|_| !self.narrator.is_rejecting(start)))
        )
    }

    /// A line for each move, or for each run of one move that changes nothing.
    pub fn moves(&self, arrivals: &[Arrival]) -> String {
        let is_dull = |arrival: &Arrival| {
            arrival.from == arrival.to
                && arrival.events.opened.is_empty()
                && arrival.events.answered.is_empty()
                && arrival.events.late.is_empty()
        };
        let runs = Vec::from_iter(
            arrivals.chunk_by(|one, other| is_dull(one) && is_dull(other) && one.restart.is_none()),
        );
        let lines = |runs: &[&[Arrival]]| String::from_iter(runs.iter().map(|run| self.run(run)));
        if runs.len() <= MOST_LINES + MOST_LINES_UNFOLDED {
            return lines(&runs);
        }
        let (head, rest) = runs.split_at(MOST_LINES / 2);
        let (hidden, tail) = rest.split_at(rest.len() - MOST_LINES / 2);
        let count = number(hidden.iter().map(|run| run.len()).sum::<usize>());
        format!("{}  ({count} more moves)\n{}", lines(head), lines(tail))
    }

    fn run(&self, run: &[Arrival]) -> String {
        let Arrival { before, from, to, ref events, ref met, restart } = run[run.len() - 1];
        let mover = self.player(self.narrator.model.arena.owner(from));
        let times = (run.len() > 1).then(|| format!("{} times", number(run.len())));
        let restart = restart.filter(|_| self.user == Player::Zero).map(|why| match why {
            Restart::NewRecord => "new record, the computer restarts".to_owned(),
            Restart::MissedDeadline => "the computer restarts".to_owned(),
        });
        let effects = self.effects(to, events, met, |(kind, wait)| self.timed(kind, "after", wait));
        let remarks = self.remarks(times.into_iter().chain(effects).chain(restart));
        format!("  {mover} -> {}{remarks}\n", self.target(before, from, to))
    }

    fn target(&self, before: Option<Vertex>, from: Vertex, to: Vertex) -> String {
        match self.moves.tell(before, from, to) {
            Told { target, detail } if detail.is_empty() => target,
            Told { target, detail } => format!("{target}: {detail}"),
        }
    }

    /// What a move to `to` brings about. `name` words an answered kind with its wait.
    fn effects(
        &self,
        to: Vertex,
        events: &Events,
        met: &[usize],
        name: impl Fn((usize, Wait)) -> String,
    ) -> Vec<String> {
        if self.narrator.objective.objective.avoids(to) {
            return vec!["avoided".to_owned()];
        }
        if self.narrator.is_rejecting(to) {
            return vec!["no transition".to_owned()];
        }
        let answered = |is_standing| {
            let requests = events.answered.iter().map(|it| (it.kind, it.wait));
            requests
                .filter(move |&(kind, _)| self.narrator.is_standing(kind) == is_standing)
                .map(&name)
        };
        let verb = if self.narrator.is_reaching() { "reaches" } else { "meets" };
        let met = answered(true).chain(met.iter().map(|&index| self.assumption(index)));
        let late = events.late.iter().map(|request| self.narrator.kind(request.kind));
        let effects = [
            listed("misses the deadline of", late),
            listed("answers", answered(false)),
            listed(verb, met),
        ];
        effects.into_iter().chain([self.requests(&events.opened)]).flatten().collect()
    }

    fn assumption(&self, index: usize) -> String {
        self.narrator.model.pairs[self.narrator.objective.assumed[index]].name.to_string()
    }

    fn remarks(&self, remarks: impl IntoIterator<Item = String>) -> String {
        match Vec::from_iter(remarks).join("; ") {
            text if text.is_empty() => text,
            text => self.painted(Tone::Quiet, &format!("  ({text})")),
        }
    }

    fn requests(&self, kinds: &[usize]) -> Option<String> {
        let raised = kinds.iter().filter(|&&kind| !self.narrator.is_standing(kind));
        listed("requests", raised.map(|&kind| self.narrator.kind(kind)))
    }

    /// Like `color 1 after 3 steps`, if the objective measures waits.
    fn timed(&self, kind: usize, word: &str, wait: Wait) -> String {
        let name = self.narrator.kind(kind);
        match self.narrator.objective.objective.demand().measures_waits() {
            true => format!("{name} {word} {}", self.narrator.amount(kind, wait)),
            false => name,
        }
    }

    /// Sentences on what is still to come, each after a space.
    fn duties(&self, position: &Position) -> String {
        let problem = self.narrator.problem();
        let mut open = position.open.requests().to_vec();
        // A long list loses its end, so the nearest deadlines come first.
        open.sort_by_key(|request| request.time_left(problem).unwrap_or(i128::MAX));
        let waits = open.iter().map(|request| {
            let left = match request.time_left(problem) {
                Some(left @ 0..) => format!(" ({left} left)"),
                Some(left) => format!(" ({} late)", -left),
                None => String::new(),
            };
            self.timed(request.kind, "for", request.wait) + &left
        });
        let open = match (&self.narrator.objective.objective.goal, &open[..]) {
            (Goal::Reach { costs: Some(_), .. }, [request]) => {
                Some(format!("So far: {}", self.narrator.amount(0, request.wait)))
            }
            (Goal::Reach { .. } | Goal::Safety, _) => None,
            (Goal::Respond { .. }, _) => {
                listed("Open:", waits).or(Some("No request is open".into()))
            }
        };
        let owed = listed("A fair play owes:", position.owed.iter().map(|&it| self.assumption(it)));
        open.into_iter().chain(owed).map(|sentence| format!(" {sentence}.")).collect()
    }

    /// Where the play stands. `legal` has the first moves if it is the user's turn, and `moves` lists
    /// at `most` so many.
    pub fn situation(
        &self,
        position: &Position,
        legal: &[Vertex],
        lists_all: bool,
        most: usize,
    ) -> String {
        let here = self.painted(Tone::Heading, &self.moves.whole(position.vertex()));
        if let Some((victor, why)) = self.ending(position) {
            let victor = self.player(victor);
            return format!(
                "\nAt {here}{why}.\nThe play is over, and {victor} has won. Type `undo` or `quit`.\n"
            );
        }
        let mut text = format!("\nAt {here}.{}\n", self.duties(position));
        text.push_str(match legal {
            [] => "The computer is still to move. An empty line lets it go on.\n",
            [_] => "Your only move (an empty line makes it):\n",
            _ => "Your moves:\n",
        });
        if legal.is_empty() {
            return text;
        }
        let count = self.narrator.move_count(position.vertex());
        let is_folded = !lists_all && count > MOST_MOVES_UNFOLDED.into();
        let shown = if is_folded { MOST_LINES } else { legal.len() };
        let is_numbered = are_numbered(self.narrator.model, legal);
        for (&to, place) in legal[..shown].iter().zip(1..) {
            let mark = if is_numbered { format!("{place:>3}.") } else { "  -".to_owned() };
            text.push_str(&format!(
                "{mark} {}{}\n",
                self.target(position.before, position.vertex(), to),
                self.preview(position, to)
            ));
        }
        let way = match count > most.into() {
            false => "which `moves` lists".to_owned(),
            true if lists_all => "which you can type by name".to_owned(),
            true => format!("which you can type by name; `moves` lists the first {}", number(most)),
        };
        if count > shown.into() {
            text.push_str(&format!("  and {} more, {way}\n", number(count - shown)));
        }
        text
    }

    /// Who has won if the play is over, and why, to follow the name of the vertex.
    fn ending(&self, position: &Position) -> Option<(Player, String)> {
        let narrator = self.narrator;
        let here = position.vertex();
        if let Some(victor) = narrator.objective.objective.ends_at(here) {
            return Some((
                victor,
                format!(", which is {}", ["the goal", "avoided"][victor.index()]),
            ));
        }
        let why = match position.late {
            Some(Request { kind, wait, .. }) => format!(
                "{} has waited {}, and its deadline is {}",
                narrator.request(kind),
                narrator.amount(kind, wait),
                narrator.deadline(kind)?
            ),
            None if narrator.is_rejecting(here) => {
                narrator.missing_transition(position.before, here)
            }
            None => return None,
        };
        Some((Player::One, format!(": {why}")))
    }

    fn preview(&self, position: &Position, to: Vertex) -> String {
        let problem = self.narrator.problem();
        let events = position.open.clone().advance(problem, to);
        let mut met = position.owed.clone();
        met.retain(|&index| problem.objective.assumptions[index].response.contains(to));
        self.remarks(self.effects(to, &events, &met, |(kind, _)| self.narrator.kind(kind)))
    }

    /// `legal` has the first moves.
    pub fn hint(&self, position: &Position, legal: &[Vertex], to: Vertex, wins: bool) -> String {
        let target = self.target(position.before, position.vertex(), to);
        let name = match legal.iter().position(|&it| it == to) {
            Some(index)
                if target != self.narrator.name(to) && are_numbered(self.narrator.model, legal) =>
            {
                format!("move {} ({target})", index + 1)
            }
            Some(_) => target,
            None => printable(&self.narrator.model.vertices.typed(to)).into_owned(),
        };
        match wins {
            true => {
                format!("Hint: {name}, as the strategy of {} would play.\n", self.player(self.user))
            }
            false => format!("Hint: {name} looks best, but no winning move is known here.\n"),
        }
    }

    pub fn blunder(&self) -> String {
        let computer = self.narrator.player(self.user.opponent());
        self.painted(Tone::Bad, &format!("That move lets {computer} win."))
            + " `undo` takes it back.\n"
    }

    /// For a move after which her strategy cannot take over again.
    pub fn gamble(&self) -> String {
        "That move leaves the strategy, and it is not known whether the deadlines can still be met.\n"
            .to_owned()
    }

    pub fn farewell(&self, position: &Position) -> String {
        let moves = counted(position.moves, "move", "moves");
        match position.record.filter(|&(wait, _)| wait > 0 && !self.narrator.is_reaching()) {
            Some((wait, kind)) => {
                format!(
                    "Stopped after {moves}. The longest wait: {}.\n",
                    self.timed(kind, "for", wait)
                )
            }
            None => format!("Stopped after {moves}.\n"),
        }
    }
}

/// Like `answers a, b`, unless there is nothing to list.
fn listed(lead: &str, items: impl Iterator<Item = String>) -> Option<String> {
    let items = Vec::from_iter(items);
    let count = items.len();
    (count > 0).then(|| format!("{lead} {}", some_of(items.into_iter(), count, LIST_WIDTH)))
}
