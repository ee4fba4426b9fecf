//! Answers from the start, on either engine.

use costgame::{Algorithm, Bound, Cancellation, ErrorKind, Game, Loader, Options, Player};

use crate::engines::LAMPS;
use crate::support::example;

#[test]
fn each_engine_gives_the_answer_of_the_listed_game() {
    let source = example("jobs");
    for (loader, bound) in [(Loader::new(), 6), (Loader::new().policy("eager"), 7)] {
        let count = loader.load(&source).unwrap().vertex_count().to_string();
        for algorithm in [Algorithm::Auto, Algorithm::Explicit, Algorithm::Symbolic] {
            let options = Options::new().optimal(true).algorithm(algorithm);
            let answer = loader.answer(&source, "latency", &options).unwrap();
            assert_eq!(
                (answer.winner(), answer.bound()),
                (Some(Player::Zero), Bound::Optimal(bound))
            );
            assert_eq!(answer.vertex_count(), Some(&*count));
            assert_eq!(answer.is_symbolic(), algorithm == Algorithm::Symbolic);
        }
    }
}

#[test]
fn a_game_that_cannot_be_listed_has_an_answer() {
    let answer = Loader::new().answer(LAMPS, "lit", &Options::new()).unwrap();
    assert_eq!((answer.winner(), answer.bound()), (None, Bound::NotAsked));
    assert_eq!(answer.vertex_count(), Some(&*(1_u128 << 71).to_string()));
    assert!(answer.is_symbolic());
}

#[test]
fn an_answer_has_the_errors_of_loading_and_solving() {
    let kind = |loader: Loader, source: &str, objective, options| {
        loader.answer(source, objective, &options).unwrap_err().kind()
    };
    let symbolic = Options::new().algorithm(Algorithm::Symbolic);
    let parity = "parity 0;\n0 2 0 0;\n";
    assert_eq!(kind(Loader::new(), LAMPS, "none", Options::new()), ErrorKind::Input);
    assert_eq!(kind(Loader::new(), parity, "main", symbolic.clone()), ErrorKind::Input);
    assert_eq!(kind(Loader::new().max_states(9), LAMPS, "lit", Options::new()), ErrorKind::Limit);
    let cancelled = Cancellation::new();
    cancelled.cancel();
    let loader = Loader::new().cancellation(&cancelled);
    let options = Options::new().cancellation(&Cancellation::new());
    assert_eq!(kind(loader, LAMPS, "lit", options), ErrorKind::Cancelled);
    assert!(Game::parse(parity).unwrap().solve_with("main", &symbolic).is_err());
    let answer = Loader::new().answer(parity, "main", &Options::new()).unwrap();
    assert_eq!(answer.winner(), Some(Player::Zero));
}
