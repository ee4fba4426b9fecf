//! Words a missed deadline, by which Player 1 wins or which the condition forgives.

use super::phrases::{Remarks, cost_rules, headline, place, preface, raising, raising_again};
use super::script::{Explanation, Script};
use crate::diagnostic::Diagnostic;
use crate::ir::{Player, Wait};
use crate::plays::{OpenRequests, Overrun};
use crate::report::{Folding, Meter, Narrator};

/// `earliest` is the request's wait at the nearest answer, if there is a way to one.
pub fn tell(
    narrator: Narrator<'_>,
    miss: &Overrun,
    earliest: Option<Wait>,
    folding: Folding,
) -> Explanation {
    let Overrun { ref path, kind, wait, ref way_back, .. } = *miss;
    let name = narrator.request(kind);
    let amount = |wait| narrator.amount(kind, wait);
    let deadline = narrator.deadline(kind).expect("it is missed");
    let is_answered = narrator.problem().answers(path[path.len() - 1], kind);
    let by = match earliest {
        Some(earliest) if is_answered => format!(" by {}", earliest - deadline),
        Some(earliest) => format!(" by {} or more", earliest - deadline),
        None => String::new(),
    };
    let often = if way_back.is_some() { ", again and again" } else { "" };
    let why = format!("{name} misses its deadline of {}{by}{often}", amount(deadline));
    let reason = headline(narrator, Player::One, &place(narrator, path[0]), &why);
    let mut script = Script::new(narrator, folding);
    let first_stage = tell_wait(narrator, miss, &mut script);
    script.route("Back to the request", way_back.as_deref().unwrap_or_default());

    let outcome = match earliest {
        _ if is_answered => format!("The answer comes after {}", amount(wait)),
        Some(earliest) => format!("No answer can now come before {}", amount(earliest)),
        None => "No answer can come any more".to_owned(),
    };
    let conclusions = [
        Some(format!("{outcome}, and the deadline is {deadline}.")),
        way_back.as_ref().map(|_| {
            format!("And so on from step {first_stage}. Only finitely many requests may be late.")
        }),
        (!narrator.objective.assumed.is_empty())
            .then(|| "No assumption excuses a missed deadline.".to_owned()),
    ];
    let behavior = match narrator.is_excerpt() {
        true => "tries to keep to the\ndeadlines",
        false => "keeps to the deadlines as\nfar as a short search finds a way",
    };
    let reason = labelled(reason, narrator, miss);
    script.finish(reason, preface(narrator, behavior), conclusions.into_iter().flatten())
}

/// `miss` is a play of her winning strategy.
pub fn tell_forgiven(narrator: Narrator<'_>, miss: &Overrun, folding: Folding) -> Explanation {
    let deadline = narrator.deadline(miss.kind).expect("it is missed");
    let message = format!(
        "but {}, {} can at first miss its deadline of {} by {}",
        place(narrator, miss.path[0]),
        narrator.request(miss.kind),
        narrator.amount(miss.kind, deadline),
        miss.wait - deadline
    );
    let mut script = Script::new(narrator, folding);
    tell_wait(narrator, miss, &mut script);
    let controller = narrator.player(Player::Zero);
    let preface = format!("This is the same strategy of {controller}, in another play.");
    let verdict = format!("`{}` forgives finitely many late requests.", narrator.objective.name);
    script.finish(labelled(Diagnostic::remark(message), narrator, miss), preface, [verdict])
}

/// Points at the deadline, the request and what charges for its wait.
fn labelled(reason: Diagnostic, narrator: Narrator<'_>, miss: &Overrun) -> Diagnostic {
    let kind = miss.kind;
    let waiting = &miss.path[miss.request..];
    let mut reason = reason.at(narrator.deadline_span(kind), "this deadline is missed");
    if !narrator.is_standing(kind) {
        let label = format!("{} is requested", narrator.request(kind));
        reason = reason.see(narrator.request_span(kind, waiting[0]), label);
    }
    for rule in cost_rules(narrator, kind, waiting) {
        reason = reason.see(rule, "this charges for the wait");
    }
    reason
}

/// Tells the way in and the wait, and gives the number of the wait's stage.
fn tell_wait(narrator: Narrator<'_>, miss: &Overrun, script: &mut Script<'_>) -> usize {
    let Overrun { ref path, kind, request, wait, .. } = *miss;
    let waiting = &path[request..];
    script.route("The way in", &path[..=request]);
    let stage = script.next_number();
    let raised = match script.oldest_wait(kind) {
        0 => raising(narrator, kind, waiting[0]),
        older => raising_again(narrator, kind, waiting[0], older),
    };
    let title = format!("{raised} and waits {}", narrator.amount(kind, wait));
    let meter = Some(Meter::from_request(kind));
    script.route_with(&title, waiting, answers_meanwhile(narrator, miss), meter);
    stage
}

/// The other requests that are served while this one waits, with how pressing each was.
fn answers_meanwhile(narrator: Narrator<'_>, miss: &Overrun) -> Remarks {
    let problem = narrator.problem();
    let mut open = OpenRequests::at_start(problem, miss.path[0]);
    let mut remarks = Vec::new();
    for (position, &to) in miss.path.iter().enumerate().skip(1) {
        let answered = open.advance(problem, to).answered;
        for other in answered.iter().filter(|it| position > miss.request && it.kind != miss.kind) {
            let deadline = narrator.deadline(other.kind);
            let of = deadline.map_or(String::new(), |deadline| format!(" of {deadline}"));
            let remark = format!("answers {} after {}{of}", narrator.kind(other.kind), other.wait);
            remarks.push((position - miss.request, remark));
        }
    }
    remarks
}
