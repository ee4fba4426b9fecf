//! Games made in code.

use std::collections::BTreeSet;

use costgame::{Builder, Demand, Error, Game, Objective, Options, Player};

const DEMANDS: [(Demand, &str); 7] = [
    (Demand::Classical, ""),
    (Demand::Finitary, "finitary"),
    (Demand::Bounded, "bounded"),
    (Demand::Cost, "cost"),
    (Demand::BoundedCost, "bounded cost"),
    (Demand::Strict, "strict"),
    (Demand::StrictCost, "strict cost"),
];

/// Each objective in code and in words. `goal` and `trap` are vertices.
fn objectives(goal: usize, trap: usize) -> Vec<(Objective, String)> {
    let mut all = vec![
        (Objective::safety([trap]), format!("avoid v{trap}")),
        (Objective::reach([goal]).avoid([trap]), format!("reach v{goal} avoid v{trap}")),
        (Objective::reach([goal]).using("steps"), format!("reach v{goal} using steps")),
        (Objective::reach([goal]).assuming(["r"]), format!("reach v{goal} assuming r")),
        (
            Objective::streett(Demand::Strict, ["p"]).assuming(["r", "q"]),
            "strict streett of p assuming r, q".into(),
        ),
        (
            Objective::streett(Demand::Cost, ["p", "r"]).using("c"),
            "cost streett of p, r using c".into(),
        ),
    ];
    all.push((
        Objective::streett(Demand::Finitary, ["p", "q"]).within("q", 2).within("q", 5),
        "finitary streett of p, q within 2".into(),
    ));
    for (demand, words) in DEMANDS {
        all.push((Objective::streett(demand, ["p", "q"]), format!("{words} streett of p, q")));
        all.push(match words.ends_with("cost") {
            true => (Objective::parity(demand).using("c"), format!("{words} parity using c")),
            false => (Objective::parity(demand), format!("{words} parity")),
        });
    }
    all
}

/// One random game, built and written.
pub fn random_game(seed: u64) -> (Builder, String) {
    let rng = &mut fastrand::Rng::with_seed(seed);
    let (count, mut builder) = (rng.usize(3..8), Builder::new());
    let (mut arena, mut rules, mut charges) = (String::new(), String::new(), Vec::new());
    for from in 0..count {
        let (owner, color) = (usize::from(rng.u8(..3) > 0), rng.u32(..4));
        builder.vertex(format!("v{from}"), [Player::Zero, Player::One][owner], color);
        // Loops are what tells the demands apart.
        let targets = [(from + 1) % count, if rng.bool() { from } else { rng.usize(..count) }];
        builder.edges(targets.map(|to| (from, to)));
        arena +=
            &format!("player{owner} v{from} color {color} -> v{}, v{};\n", targets[0], targets[1]);
        let (to, cost) = (targets[rng.usize(..2)], rng.u64(..3));
        charges.push((from, to, cost));
        rules += &format!("v{from} -> v{to}: {cost};\n");
    }
    let [a, b, c, d, e, goal, trap] = [(); 7].map(|()| rng.usize(..count));
    builder.costs("c", charges).pair("p", [a], [b], Some("c")).pair("q", [c], [d], Some("steps"));
    builder.recurring("r", [e]);
    let mut text = format!(
        "arena {{ {arena} }} cost c {{ {rules} }}
         pair p {{ request v{a}; response v{b}; cost c; }}
         pair q {{ request v{c}; response v{d}; cost steps; }}
         recurring r: v{e};"
    );
    for (index, (objective, words)) in objectives(goal, trap).into_iter().enumerate() {
        builder.objective(format!("o{index}"), objective);
        text += &format!("objective o{index}: {words};\n");
    }
    (builder, text)
}

#[test]
fn a_built_game_means_what_its_text_means() -> Result<(), Error> {
    let options = Options::new().optimal(true).strategies(true);
    let mut results = vec![Vec::new(); objectives(0, 0).len()];
    for seed in 0..60 {
        let (builder, text) = random_game(seed);
        let (built, written) = (builder.build()?, Game::parse(&text)?);
        for (name, results) in built.objectives().zip(&mut results) {
            let (one, other) =
                (built.solve_with(name, &options)?, written.solve_with(name, &options)?);
            assert_eq!(one.to_json(), other.to_json(), "{name} in {text}");
            one.verify()?;
            results.push(format!(
                "{:?} {:?}",
                Vec::from_iter(one.region(Player::Zero)),
                one.bound()
            ));
        }
    }
    assert_eq!(BTreeSet::from_iter(&results).len(), results.len(), "two objectives never differ");
    Ok(())
}

#[test]
fn starts_and_any_names_are_kept() -> Result<(), Error> {
    let mut builder = Builder::new();
    let [odd, even] =
        [("a \"b\"\n", 1), ("", 2)].map(|(name, color)| builder.vertex(name, Player::Zero, color));
    builder.edge(odd, odd).edge(even, even).objective("main", Objective::parity(Demand::Classical));
    assert_eq!(builder.build()?.solve("main")?.winner(), None);
    let game = builder.start(even).build()?;
    let solution = game.solve_with("main", &Options::new().strategies(true))?;
    assert_eq!(
        (solution.winner(), solution.winner_at("a \"b\"\n")?),
        (Some(Player::Zero), Player::One)
    );
    assert_eq!(game.verify(solution.to_json())?[0].to_json(), solution.to_json());
    Ok(())
}

#[test]
fn what_does_not_fit_is_refused_by_name() {
    let mistakes: [fn(&mut Builder) -> &mut Builder; _] = [
        |it| it.edge(0, 2),
        |it| it.edge(usize::MAX, 0),
        |it| it.start(1 << 32),
        |it| {
            it.vertex("c", Player::One, 0);
            it
        },
        |it| {
            let again = it.vertex("e\u{301}", Player::One, 0);
            it.edge(again, 0)
        },
        |it| {
            let high = it.vertex("c", Player::One, u32::MAX);
            it.edge(high, 0)
        },
        |it| it.costs("time", [(0, 0, 1)]),
        |it| it.costs("time", [(0, 1, 1), (0, 1, 2)]),
        |it| it.pair("q", [5], [0], None),
        |it| it.pair("q", [1], [0], Some("time")),
        |it| it.recurring("p", [0]),
        |it| (0..1024).fold(it, |it, index| it.recurring(format!("r{index}"), [0])),
        |it| it.objective("o", Objective::parity(Demand::Cost)),
        |it| it.objective("o", Objective::parity(Demand::Finitary).using("steps")),
        |it| it.objective("o", Objective::streett(Demand::Cost, ["p"])),
        |it| it.objective("o", Objective::reach([0]).assuming(["q"])),
        |it| it.objective("o", Objective::safety([2])),
        |it| it.objective("o", Objective::safety([0]).assuming(["p"])),
        |it| it.objective("o", Objective::safety([0])).objective("o", Objective::reach([0])),
        |it| {
            *it = Builder::new();
            it
        },
    ];
    let refusals = mistakes.map(|mistake| {
        let mut builder = Builder::new();
        let [a, b] = ["a", "é"].map(|name| builder.vertex(name, Player::Zero, 1));
        builder.edges([(a, b), (b, a)]).pair("p", [a], [b], None).build().unwrap();
        mistake(&mut builder).build().unwrap_err().to_string()
    });
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn a_deadline_that_does_not_fit_is_refused() {
    let timed = Objective::streett(Demand::Bounded, ["p"]);
    for (objective, message) in [
        (timed.clone().within("other", 1), "unknown pair `other`"),
        (timed.clone().within("q", 1), "`q` has a deadline, but the goal does not cover it"),
        (timed.within("p", u64::MAX), "a deadline is too large"),
        (Objective::streett(Demand::Strict, ["p"]).within("p", 1), "takes no deadline"),
        (Objective::parity(Demand::Bounded).within("p", 1), "only for the pairs of a Streett goal"),
    ] {
        let error = random_game(0).0.objective("wrong", objective).build().unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}
