//! The Rust API.

use std::time::Duration;

use costgame::{Algorithm, Bound, Error, ErrorKind, Game, Loader, Options, Player, Solution};

use crate::support::Test;

const DELAY: &str = include_str!("../../examples/delay.game");
const ARBITER: &str = include_str!("../../examples/arbiter.game");

#[test]
fn regions_by_name() -> Result<(), Error> {
    let game = Game::parse(DELAY)?;
    assert_eq!((game.vertex_count(), game.edge_count()), (7, 10));
    assert_eq!(Vec::from_iter(game.objectives()), ["eventually", "prompt", "strict"]);
    for algorithm in [Algorithm::Auto, Algorithm::Reference] {
        let solution = game.solve_with("prompt", &Options::new().algorithm(algorithm))?;
        assert_eq!(Vec::from_iter(solution.region(Player::Zero)), ["d", "e", "f", "g"]);
        assert_eq!((solution.winner(), solution.winner_at("a")?), (None, Player::One));
        assert_eq!((solution.bound(), solution.guarantee()), (Bound::NotAsked, None));
    }
    Ok(())
}

#[test]
fn defines_bounds_and_json() -> Result<(), Error> {
    let game = Loader::new().define("N", 2).load(ARBITER)?;
    assert_eq!(game.player_name(Player::One), "clients");
    let solution = game.solve_with("prompt", &Options::new().optimal(true).strategies(true))?;
    assert_eq!((solution.bound(), solution.guarantee()), (Bound::Optimal(2), Some(2)));
    assert_eq!(solution.winner_at("decide({0,1})")?, Player::Zero);
    let command = Test::new("solve - -D N=2 --format json --optimal --strategy").stdin(ARBITER);
    assert_eq!(solution.to_json(), command.run().stdout);
    Ok(())
}

#[test]
fn pgsolver_text_under_another_condition() -> Result<(), Error> {
    let text = "parity 2;\n0 1 1 1;\n1 0 1 1,2;\n2 2 1 0;\n";
    assert_eq!(Game::parse(text)?.solve("main")?.winner(), Some(Player::Zero));
    let finitary = Loader::new().condition("finitary-parity").load(text)?;
    assert_eq!(finitary.solve("main")?.winner_at("2")?, Player::One);
    Ok(())
}

#[test]
fn errors_read_like_the_commands() {
    let source = DELAY.replace("-> a, d", "-> a, dd");
    let error = Loader::new().name("test.game").load(&source).unwrap_err();
    let printed = Test::new("check test.game").game(&source).exit(2).run().stderr;
    assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Input, printed.trim_end()));
    let game = Game::parse(DELAY).unwrap();
    assert_eq!(game.solve("promt").unwrap_err().code(), "E0711");
    assert_eq!(game.solve("prompt").unwrap().winner_at("z").unwrap_err().code(), "E0712");
    assert_eq!(Loader::new().condition("buchi").load(DELAY).unwrap_err().code(), "E0710");
}

#[test]
fn warnings_are_kept() {
    let game = Game::parse(format!("{DELAY}const UNUSED = 1;")).unwrap();
    assert!(matches!(Vec::from_iter(game.warnings())[..], [only] if only.contains("UNUSED")));
}

#[test]
fn limits() {
    let large = Loader::new().define("N", 5);
    assert_eq!(large.clone().max_states(10).load(ARBITER).unwrap_err().kind(), ErrorKind::Limit);
    let endless = "arena { start v(0); player0 v(i: 0..1000000000) -> v(i + 1); }";
    assert_eq!(Loader::new().timeout(Duration::ZERO).load(endless).unwrap_err().code(), "E0902");
    let game = large.load(ARBITER).unwrap();
    let solve =
        |states| game.solve_with("prompt", &Options::new().optimal(true).max_states(states));
    assert_eq!(solve(10).unwrap_err().kind(), ErrorKind::Limit);
    assert!(matches!(solve(1500).unwrap().bound(), Bound::Between { at_least: ..=5, .. }));
}

#[test]
fn deep_nesting_needs_no_large_stack_of_the_caller() {
    let deep = format!("{}i{}", "(1 * ".repeat(90), ")".repeat(90));
    let source =
        format!("arena {{ player0 a(i: 0..1) color {deep} -> a(i); }} objective main: parity;");
    let work = move || Game::parse(source)?.solve("main")?.winner_at("a(1)");
    let winner = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join();
    assert_eq!(winner.unwrap().unwrap(), Player::One);
}

#[test]
fn all_types_can_cross_threads() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>(value: T) -> String {
        std::thread::spawn(move || format!("{value:?}")).join().unwrap()
    }
    let game = Game::parse(DELAY).unwrap();
    assert!(shared::<Solution>(game.solve("strict").unwrap()).contains("strict"));
    assert!(shared::<Error>(game.solve("none").unwrap_err()).contains("no objective"));
    assert!(shared(game).contains("vertices: 7"));
}
