//! The Rust API.

mod answers;
mod builder;
mod plays;

use std::time::Duration;

use costgame::{
    Algorithm, Bound, Builder, Cancellation, Error, ErrorKind, Game, Loader, Options, Player,
    Solution, Value,
};

use crate::support::Test;

const DELAY: &str = include_str!("../../../examples/delay.game");
const ARBITER: &str = include_str!("../../../examples/arbiter.game");

#[test]
fn a_loader_gives_the_game_under_a_policy_without_the_whole_game() {
    let source = "const TOP = 5;
        arena { start at(0); player0 at(n: 0..TOP) -> at(n), at(min(n + 1, TOP)); }
        monitor moves { memory has_moved: bool = false; _ -> _: has_moved = true; }
        policy once { memory left: 0..1 = 1; at(n) -> at(n + left): left = 0; }";
    let names = |game: costgame::Game| Vec::from_iter(game.vertices().map(|it| it.to_string()));
    let expected = ["at(0) | has_moved = false, left = 1", "at(1) | has_moved = true, left = 0"];
    let loader = costgame::Loader::new().max_states(100);
    assert_eq!(names(loader.load(source).unwrap().under("once").unwrap()), expected);
    let loader = loader.define("TOP", 1_000_000_000);
    assert!(loader.load(source).is_err());
    assert_eq!(names(loader.clone().policy("once").load(source).unwrap()), expected);
    for content in [source, "parity 0; 0 0 0 0;"] {
        let error = loader.clone().policy("twice").load(content).unwrap_err();
        assert!(error.to_string().contains("there is no policy `twice`"), "{error}");
    }
}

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
    assert_eq!(
        game.solve_with("prompt", &Options::new().max_states(10)).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_stopped_search_brackets_the_optimum() {
    let jobs =
        Loader::new().define("N", 6).load(include_str!("../../../examples/jobs.game")).unwrap();
    let solve =
        |states| jobs.solve_with("latency", &Options::new().optimal(true).max_states(states));
    let mut bounds = (2..40).filter_map(|step| Some(solve(200 * step).ok()?.bound()));
    let stopped = bounds.find(|&bound| bound != Bound::Optimal(21)).unwrap();
    assert!(matches!(stopped, Bound::Between { at_least: ..=21, at_most: None | Some(21..), .. }));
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
    assert!(shared((Builder::new(), Cancellation::new())).contains("Builder"));
}

#[test]
fn options_and_errors_can_cross_a_caught_panic() {
    fn unwind_safe<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>(value: T) -> T {
        value
    }
    let (loader, options) = unwind_safe((Loader::new(), Options::new()));
    let error = unwind_safe(loader.load(DELAY).unwrap().solve_with("no", &options).unwrap_err());
    assert_eq!(error.code(), "E0711");
}

#[test]
fn a_bound_that_is_known_anyway_is_told_only_if_asked_for() -> Result<(), Error> {
    let game =
        Game::parse("arena { player0 a -> b; player0 b -> b; } objective o: reach b using steps;")?;
    assert_eq!(game.solve("o")?.bound(), Bound::NotAsked);
    assert_eq!(game.solve_with("o", &Options::new().strategies(true))?.bound(), Bound::NotAsked);
    assert_eq!(game.solve_with("o", &Options::new().optimal(true))?.bound(), Bound::Optimal(1));
    Ok(())
}

#[test]
fn diagnostics_have_their_places() {
    let loader = Loader::new().name("test.game");
    let error = loader.load(format!("const É = 1;\r\nconst É = 2;\n{DELAY}")).unwrap_err();
    let [twice] = error.diagnostics() else { panic!("{error}") };
    let places = twice.spans.iter().map(|it| (&*it.file, it.line, it.column, it.end_column));
    assert_eq!(Vec::from_iter(places), [("test.game", 2, 7, 8), ("test.game", 1, 7, 8)]);
    assert_eq!((twice.code, twice.to_string()), ("E0202", error.to_string()));

    let error = loader.load("parity 1;\n0 1 0 1;\n1 2 7 0;\n").unwrap_err();
    let span = &error.diagnostics()[0].spans[0];
    assert_eq!((span.line, span.column), (3, 5));
    let game = loader.load(format!("const UNUSED = 1;\n{DELAY}")).unwrap();
    assert_eq!((game.diagnostics()[0].code, game.diagnostics()[0].spans[0].column), ("W0105", 7));
}

#[test]
fn a_cancellation_stops_work_that_runs_and_work_to_come() {
    /// Cancels once the load is under way.
    struct Trigger(Cancellation, &'static [u8]);
    impl std::io::Read for Trigger {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.cancel();
            self.1.read(buffer)
        }
    }
    let cancellation = Cancellation::new();
    let (loader, options) =
        (Loader::new().cancellation(&cancellation), Options::new().cancellation(&cancellation));
    let game = loader.load(DELAY).unwrap();
    assert!(game.solve_with("prompt", &options).is_ok());
    let endless = b"arena { start v(0); player0 v(i: 0..1000000000) -> v(i + 1); }";
    assert_eq!(
        loader.read(Trigger(cancellation, endless)).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    assert_eq!(game.solve_with("prompt", &options).unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(game.solve("prompt").is_ok());
}

#[test]
fn a_policy_gives_another_game_whose_vertices_have_memory() -> Result<(), Error> {
    let game = Game::parse(
        "arena { start pick; player0 pick -> run(j) for j in 0..1; player1 run(j: 0..1) -> pick; }
         policy turns { memory last: 0..1 = 1; pick -> run(j) if j != last: last = j; }
         objective both: reach run(1) using steps;",
    )?;
    assert_eq!(Vec::from_iter(game.policies()), ["turns"]);
    assert_eq!(game.under("turn").unwrap_err().code(), "E0714");
    let turns = game.under("turns")?;
    let run = turns.starts().flat_map(|start| start.successors()).next().unwrap();
    assert_eq!((run.to_string(), run.family()), ("run(0) | last = 0".into(), "run".into()));
    assert_eq!(run.values(), [("j".to_owned(), Value::Integer(0))]);
    assert_eq!(run.memory(), [("last".to_owned(), Value::Integer(0))]);
    let solution = turns.solve_with("both", &Options::new().optimal(true))?;
    assert_eq!(solution.bound(), Bound::Optimal(3));

    let foreign = game.vertex(run.id()).unwrap();
    assert_ne!(foreign, run);
    assert_eq!(solution.winner_from(foreign).unwrap_err().code(), "E0712");
    assert_eq!(game.vertex(game.vertex_count()), None);
    Ok(())
}
