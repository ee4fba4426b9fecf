//! Stepping and verifying strategies.

use costgame::{Bound, Error, ErrorKind, Game, Loader, Options, Player, Value};

use super::builder::random_game;
use super::{ARBITER, DELAY};

fn with_strategies() -> Options {
    Options::new().strategies(true)
}

#[test]
fn the_arbiter_keeps_its_bound_against_random_clients() -> Result<(), Error> {
    let game = Loader::new().define("N", 3).load(ARBITER)?;
    let solution = game.solve_with("prompt", &with_strategies().optimal(true))?;
    let mut play = solution.play(game.starts().next().unwrap())?;
    let (rng, mut waits, mut longest) = (&mut fastrand::Rng::with_seed(1), [None::<u128>; 3], 0);
    for _ in 0..2000 {
        let here = play.vertex();
        match (here.family().as_str(), &here.values()[0].1) {
            ("decide", Value::Set(waiting)) => {
                for (client, wait) in (0..).zip(&mut waits) {
                    if waiting.contains(&Value::Integer(client)) {
                        longest = longest.max(*wait.insert(wait.unwrap_or(0) + 1));
                    }
                }
            }
            ("grant", &Value::Integer(client)) => waits[client as usize] = None,
            _ => {}
        }
        play.advance(
            play.choice().or_else(|| rng.choice(Vec::from_iter(here.successors()))).unwrap(),
        )?;
    }
    assert_eq!(solution.bound(), Bound::Optimal(longest));
    Ok(())
}

#[test]
fn a_winner_always_has_a_move_and_no_play_ends_badly() -> Result<(), Error> {
    let (rng, mut ended) = (&mut fastrand::Rng::with_seed(2), 0);
    for seed in 0..15 {
        let game = random_game(seed).0.build()?;
        for name in game.objectives() {
            let solution = game.solve_with(name, &with_strategies())?;
            for start in game.vertices() {
                let mut play = solution.play(start)?;
                for _ in 0..30 {
                    let here = play.vertex();
                    if play.is_over() {
                        assert_eq!(solution.winner_from(here)?, play.winner());
                        ended += 1;
                        break;
                    }
                    assert_eq!(
                        play.choice().is_some(),
                        here.owner() == play.winner(),
                        "{seed} {name}"
                    );
                    let any = rng.choice(Vec::from_iter(here.successors()));
                    play.advance(play.choice().or(any).unwrap())?;
                }
            }
        }
    }
    assert!(ended > 0);
    Ok(())
}

#[test]
fn a_restarting_strategy_makes_requests_wait_ever_longer() -> Result<(), Error> {
    let game = Game::parse(
        "arena { player1 ask color 1 -> wait; player1 wait -> wait, done; player1 done color 2 -> ask; }
         objective main: finitary parity;",
    )?;
    let solution = game.solve_with("main", &with_strategies())?;
    let (mut play, mut colors) = (solution.play(game.vertex_named("ask")?)?, Vec::new());
    for _ in 0..200 {
        colors.push(play.vertex().color());
        play.advance(play.choice().unwrap())?;
    }
    let mut rounds = Vec::from_iter(colors.split(|&color| color == 2).map(<[u32]>::len));
    rounds.pop();
    assert!(rounds.is_sorted() && rounds.last() > Some(&10), "{rounds:?}");
    Ok(())
}

#[test]
fn a_wrong_move_is_an_error_and_changes_nothing() -> Result<(), Error> {
    let text = "arena { player0 a -> a, b; player0 b -> b; player0 c -> c; } objective o: reach b;";
    let (game, other) = (Game::parse(text)?, Game::parse(text)?);
    let [a, b, c] = ["a", "b", "c"].map(|name| game.vertex_named(name).unwrap());
    assert_eq!(game.solve("o")?.play(a).unwrap_err().code(), "E0601");
    let solution = game.solve_with("o", &with_strategies())?;
    let mut play = solution.play(a)?;
    for (to, code) in [(a, "E0630"), (c, "E0630"), (other.vertex_named("b")?, "E0712")] {
        assert_eq!((play.advance(to).unwrap_err().code(), play.vertex()), (code, a));
    }
    play.advance(b)?;
    assert!(play.is_over() && play.choice().is_none() && play.advance(b).is_err());
    Ok(())
}

#[test]
fn a_stored_solution_is_verified_before_it_is_believed() -> Result<(), Error> {
    let game = Game::parse(ARBITER)?;
    let solution = game.solve_with("prompt", &with_strategies().optimal(true))?;
    let [read] = &game.verify(solution.to_json())?[..] else { panic!("one solution is expected") };
    assert_eq!((read.objective(), read.winner()), ("prompt", Some(Player::Zero)));
    assert_eq!((read.guarantee(), read.bound()), (solution.guarantee(), solution.bound()));
    let mut unproved: serde_json::Value = serde_json::from_str(&solution.to_json()).unwrap();
    unproved["objectives"][0].as_object_mut().unwrap().remove("lower_bound").unwrap();
    let read = &game.verify(unproved.to_string())?[0];
    assert_eq!(read.bound(), Bound::NotAsked);
    assert!(matches!(read.verify()?, Bound::Between { at_least: 0, at_most: Some(1..), .. }));

    let claim = |bound: u128| format!("\"guarantee\": {bound}");
    let actual = solution.guarantee().unwrap();
    let boast = solution.to_json().replace(&claim(actual), &claim(actual - 1));
    assert_eq!(game.verify(boast).unwrap_err().kind(), ErrorKind::Rejected);
    let bare = game.solve("prompt")?;
    assert_eq!(bare.verify().unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(game.verify(bare.to_json()).unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(game.verify("{\n ]").unwrap_err().diagnostics()[0].spans[0].line, 2);
    assert!(Game::parse(DELAY)?.verify(solution.to_json()).is_err());
    Ok(())
}

#[test]
fn a_missed_deadline_ends_a_play() -> Result<(), Error> {
    let game = Game::parse(
        "arena { start ask; player1 ask -> ask, done; player0 done -> ask; }
         pair served { request ask; response done; }
         objective timely: bounded streett of served within 2;",
    )?;
    let solution = game.solve_with("timely", &Options::new().strategies(true))?;
    assert_eq!((solution.waits().count(), solution.deadlines().count()), (0, 1));
    let mut play = solution.play(game.vertex_named("ask")?)?;
    for _ in 0..3 {
        assert!(!play.is_over());
        play.advance(play.choice().unwrap())?;
    }
    assert!(play.is_over() && play.choice().is_none());
    Ok(())
}
