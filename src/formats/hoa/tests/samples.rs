//! Small automata as tables over all letters, their text in many styles, and their games built in
//! the plainest way, with none of the reader's code.

use std::sync::Arc;

use fastrand::Rng;

use crate::budget::Budget;
use crate::ir::{
    ArenaBuilder, Assumption, Color, Costs, Demand, Family, Objective, Pair, Player, Problem,
    Vertex, VertexSet, Wait,
};
use crate::solve::{Options, solve};

/// The marks as bits, and the target. Absent where a transition is missing.
pub type Step = Option<(u32, usize)>;
/// By state, the choices of Player 1, and for each the steps that are left to Player 0.
pub type Table = Vec<Vec<Vec<Step>>>;
/// The mark of its requests unless every transition is one, and that of its responses.
type MarkPair = (Option<u32>, u32);

const STREETT: [(&str, &[MarkPair], &[MarkPair]); 5] = [
    ("Inf(0) & Inf(1)", &[(None, 0), (None, 1)], &[]),
    ("(Fin(0)|Inf(1)) & (Inf(3)|Fin(2))", &[(Some(0), 1), (Some(2), 3)], &[]),
    ("Fin(0) | (Inf(2)&Inf(3)) | Fin(1)", &[(None, 2), (None, 3)], &[(None, 0), (None, 1)]),
    ("Inf(0)&Fin(1) | (Fin(2)|Inf(3))", &[(Some(2), 3)], &[(Some(0), 1)]),
    ("(Fin(2)|Inf(3))&Inf(0) | Fin(1)&Inf(0)", &[(Some(2), 3), (None, 0)], &[(Some(0), 1)]),
];

#[derive(Clone, Copy)]
enum Acceptance {
    Parity { is_max: bool, is_odd: bool },
    Streett(usize),
}

pub struct Sample {
    pub propositions: usize,
    /// As bits of a letter.
    pub outputs: usize,
    /// By state and letter.
    pub steps: Vec<Vec<Step>>,
    mark_count: u32,
    acceptance: Acceptance,
}

impl Sample {
    pub fn random(rng: &mut Rng) -> Sample {
        let propositions = rng.usize(..=4);
        let count = rng.usize(1..=6);
        let (mark_count, acceptance) = match rng.bool() {
            true => (rng.u32(..=4), Acceptance::Parity { is_max: rng.bool(), is_odd: rng.bool() }),
            false => (4, Acceptance::Streett(rng.usize(..STREETT.len()))),
        };
        let marks = |rng: &mut Rng| rng.u32(..1 << mark_count) & rng.u32(..);
        let mut state = |index: usize| {
            let shared = rng.bool().then(|| marks(rng));
            let is_complete = rng.u8(..4) > 0;
            // Loops let Player 1 stall, which tells the conditions apart.
            let mut step = || {
                let target = if rng.u8(..3) == 0 { index } else { rng.usize(..count) };
                Some((shared.unwrap_or_else(|| marks(rng)), target))
            };
            let mut pool = vec![step(), step(), step()];
            pool.extend((!is_complete).then_some(None));
            (0..1 << propositions).map(|_| pool[rng.usize(..pool.len())]).collect()
        };
        let steps = (0..count).map(&mut state).collect();
        Sample {
            propositions,
            outputs: rng.usize(..1 << propositions),
            steps,
            mark_count,
            acceptance,
        }
    }

    pub fn family(&self) -> Family {
        match self.acceptance {
            Acceptance::Parity { .. } => Family::Parity,
            Acceptance::Streett(_) => Family::Streett,
        }
    }

    /// The letters in which no output is set.
    pub fn inputs(&self) -> impl Iterator<Item = usize> + Clone {
        (0..1 << self.propositions).filter(|letter| letter & self.outputs == 0)
    }

    pub fn letters_with(&self, inputs: usize) -> impl Iterator<Item = usize> + Clone {
        (0..1 << self.propositions).filter(move |letter| letter & !self.outputs == inputs)
    }

    pub fn table(&self) -> Table {
        let choice =
            |steps: &[Step], inputs| self.letters_with(inputs).map(|it| steps[it]).collect();
        self.steps.iter().map(|steps| self.inputs().map(|it| choice(steps, it)).collect()).collect()
    }

    fn header(&self, rng: &mut Rng, mut items: Vec<String>) -> String {
        let all = 0..self.propositions;
        let names = String::from_iter(all.clone().map(|it| format!(" \"p\\\"{it}\"")));
        let outputs =
            all.clone().filter(|it| self.outputs >> it & 1 == 1).map(|it| format!(" {it}"));
        items.extend([
            "Start: 0".to_owned(),
            format!("AP: {}{names}", self.propositions),
            format!("controllable-AP:{}", String::from_iter(outputs)),
            format!("Acceptance: {} {}", self.mark_count, self.formula()),
            "acc-name: Rabin 7 /* a /* false */ hint ] */ tool: \"--BODY--\"".to_owned(),
        ]);
        items.extend(all.map(|it| format!("Alias: @not-{it} !({it} & t)")));
        rng.shuffle(&mut items);
        format!("HOA: v1\n{}\n--BODY--\n", items.join("\n"))
    }

    fn formula(&self) -> String {
        let (is_max, is_odd) = match self.acceptance {
            Acceptance::Streett(index) => return STREETT[index].0.to_owned(),
            Acceptance::Parity { is_max, is_odd } => (is_max, is_odd),
        };
        let innermost = ["t", "f"][self.color(0) as usize % 2].to_owned();
        (0..self.mark_count).fold(innermost, |inner, nth| {
            let mark = if is_max { nth } else { self.mark_count - 1 - nth };
            match (mark % 2 == 1) == is_odd {
                true => format!("Inf({mark}) | ({inner})"),
                false => format!("({inner}) & Fin({mark})"),
            }
        })
    }

    fn color(&self, marks: u32) -> Color {
        let Acceptance::Parity { is_max, is_odd } = self.acceptance else { return 0 };
        Color::from(is_odd)
            + match is_max {
                true => marks.checked_ilog2().map_or(1, |highest| highest + 2),
                false => 10 - marks.trailing_zeros().min(self.mark_count),
            }
    }

    fn label(&self, rng: &mut Rng, letters: &[usize]) -> String {
        let others = Vec::from_iter((0..1 << self.propositions).filter(|it| !letters.contains(it)));
        let (sign, listed) = if rng.bool() { ("!", &others[..]) } else { ("", letters) };
        let mut cube = |letter: &usize| {
            let literal = |proposition: usize| match letter >> proposition & 1 == 1 {
                true => format!("&{proposition}"),
                false if rng.bool() => format!(" & @not-{proposition}"),
                false => format!("&!{proposition}"),
            };
            format!("|t{}", String::from_iter((0..self.propositions).map(literal)))
        };
        format!("[{sign}(f{})]", String::from_iter(listed.iter().map(&mut cube)))
    }

    pub fn text(&self, rng: &mut Rng) -> String {
        let mut states = Vec::from_iter((0..self.steps.len()).map(|it| self.state_text(rng, it)));
        rng.shuffle(&mut states);
        let count = Vec::from_iter(rng.bool().then(|| format!("States: {}", self.steps.len())));
        let text = format!("{}{}--END--", self.header(rng, count), states.concat());
        text.replace('\n', ["\n", "\r\n", " ", " /* [0] 0 */ "][rng.usize(..4)])
    }

    fn state_text(&self, rng: &mut Rng, state: usize) -> String {
        let steps = &self.steps[state];
        let mut distinct = Vec::from_iter(steps.iter().flatten().copied());
        distinct.sort_unstable();
        distinct.dedup();
        let on_state =
            distinct.iter().fold(rng.u32(..1 << self.mark_count), |all, &(marks, _)| all & marks);
        let edge =
            |&(marks, target): &(u32, usize)| format!("{target}{}\n", braces(marks & !on_state));
        let letters = |step| Vec::from_iter((0..steps.len()).filter(|&it| steps[it] == Some(step)));
        let head = format!("{state} \"s{state}\"{}\n", braces(on_state));
        if steps.iter().all(Option::is_some) && rng.u8(..3) == 0 {
            return format!("State: {head}{}", String::from_iter(steps.iter().flatten().map(edge)));
        }
        if let [only] = distinct[..] {
            return format!("State: {} {head}{}", self.label(rng, &letters(only)), edge(&only));
        }
        let mut text = format!("State: {head}");
        for step in distinct {
            // Equal edges may overlap.
            let letters = letters(step);
            for part in [&letters[..], &letters[..rng.usize(..=letters.len())]]
                .iter()
                .take(rng.usize(1..=2))
            {
                text += &format!("{} {}", self.label(rng, part), edge(&step));
            }
        }
        text
    }

    /// As a game of Spot's, with a state of the controller for each state and inputs.
    pub fn split_text(&self, rng: &mut Rng) -> String {
        let mut his = String::new();
        let mut hers = String::new();
        let mut next = self.steps.len();
        for (state, steps) in self.steps.iter().enumerate() {
            his += &format!("State: {state}\n");
            for inputs in self.inputs() {
                his += &format!(
                    "{} {next}\n",
                    self.label(rng, &Vec::from_iter(self.letters_with(inputs)))
                );
                hers += &format!("State: {next}\n");
                next += 1;
                for letter in self.letters_with(inputs) {
                    let Some((marks, target)) = steps[letter] else { continue };
                    let letters =
                        Vec::from_iter(self.inputs().map(|it| it | letter & self.outputs));
                    hers += &format!("{} {target}{}\n", self.label(rng, &letters), braces(marks));
                }
            }
        }
        let owners = (0..next).map(|state| if state < self.steps.len() { " 0" } else { " 1" });
        let owners = format!("spot-state-player:{}", String::from_iter(owners));
        format!("{}{his}{hers}--END--", self.header(rng, vec![owners]))
    }

    /// Whether Player 0 wins from each state of `table`, and the optimal bound from the first.
    pub fn solve(&self, table: &Table, demand: Demand) -> (Vec<bool>, Option<Wait>) {
        const MOVES_PER_STEP: Wait = 3;
        let steps = Vec::from_iter(table.iter().flatten().flatten().copied());
        let mut arena = ArenaBuilder::default();
        let mut next = table.len() as u32;
        let first_step = table.len() + table.iter().flatten().count();
        let sizes = table.iter().map(|it| (Player::One, it.len()));
        for (owner, size) in sizes.chain(table.iter().flatten().map(|it| (Player::Zero, it.len())))
        {
            arena.push(owner, 0, (next..next + size as u32).map(Vertex));
            next += size as u32;
        }
        for (marks, target) in steps.iter().map(|step| step.unwrap_or_default()) {
            arena.push(Player::One, self.color(marks), [Vertex(target as u32)]);
        }
        let arena = arena.finish();
        let set = |has: &dyn Fn(Step) -> bool| {
            let members = (first_step as u32..).zip(&steps).filter(|(_, step)| has(**step));
            Arc::new(VertexSet::of(arena.vertex_count(), members.map(|(it, _)| Vertex(it))))
        };
        let with = |mark: Option<u32>| {
            set(&|step| {
                step.is_some_and(|(marks, _)| mark.is_none_or(|mark| marks >> mark & 1 == 1))
            })
        };
        let mut objective = match self.acceptance {
            Acceptance::Parity { .. } => Objective::parity(&arena, demand, Costs::FREE),
            Acceptance::Streett(index) => {
                let (_, goals, assumed) = STREETT[index];
                let goal = |&(request, response): &MarkPair| Pair {
                    request: with(request),
                    response: with(Some(response)),
                    costs: Costs::FREE,
                    deadline: None,
                };
                let assumption = |Pair { request, response, .. }| Assumption { request, response };
                let assumptions = assumed.iter().map(goal).map(assumption).collect();
                Objective {
                    assumptions,
                    ..Objective::streett(demand, goals.iter().map(goal).collect())
                }
            }
        };
        objective.avoided = Some(set(&|step| step.is_none()));
        let starts = &VertexSet::of(arena.vertex_count(), [Vertex(0)]);
        let options = Options { optimal: true, ..Options::default() };
        let problem = Problem { arena: &arena, starts, objective: &objective };
        let solution = solve(problem, options, &Budget::default()).unwrap();
        let winners = (0..table.len() as u32).map(|it| solution.region0.contains(Vertex(it)));
        (winners.collect(), solution.optimum().map(|it| it / MOVES_PER_STEP))
    }
}

fn braces(marks: u32) -> String {
    let listed = String::from_iter(
        (0..32).rev().filter(|it| marks >> it & 1 == 1).map(|it| format!(" {it}")),
    );
    if marks == 0 { listed } else { format!(" {{{listed} }}") }
}
