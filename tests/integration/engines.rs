//! Results on decision diagrams, and how `auto` chooses.

use crate::support::{Run, Test};

/// Has 2^N vertices in each family. Player 0 wins once lamp 0 is on, and can switch on any other.
pub const LAMPS: &str = "const N = 70;
type Lamp = 0..N - 1;
arena {
  start rest(on) for on in subsets(Lamp);
  player1 rest(on: set of Lamp) -> act(on);
  player0 act(on: set of Lamp) -> rest(on + {lamp}) for lamp in 1..N - 1;
  player0 lost -> lost;
}
objective lit: reach rest(on) if 0 in on and 1 in on;
objective dark: avoid act(on) if 0 in on;
expect lit: player0 wins;
expect dark: player0 wins from act(on) if 1 in on;
";

/// Plays take a billion steps to get everywhere, and the noise leaves no short way to say where.
const COUNTER: &str = "const TOP = 999999999;
arena {
  start at(0, noise) for noise in 0..4092;
  player0 at(count: 0..TOP, noise: 0..4092) -> at(min(count + 1, TOP), 2 * noise % 4093);
}
objective safe: avoid at(0, 0);
";

/// Diagrams decline a game that has this line.
const DECLINED: &str = "player0 \"lost(1)\" -> lost;\n  player0 lost";

const SYMBOLIC: &str = "on decision diagrams";

fn is_symbolic(run: &Run) -> bool {
    run.stdout.contains(SYMBOLIC)
}

#[test]
fn a_small_game_is_listed() {
    let run = |flags| Test::new(&format!("solve lift.game {flags}")).example("lift").run();
    assert_eq!(run("").stdout, run("--engine explicit").stdout);
    assert!(is_symbolic(&run("--engine symbolic")));
}

#[test]
fn a_large_game_is_told_with_exact_counts() {
    let run = Test::new("solve test.game").game(LAMPS).run();
    insta::assert_snapshot!(run.transcript());
    let again = Test::new("solve test.game").game(&run.stdout).run();
    assert_eq!(again.stdout, run.stdout);
    insta::assert_snapshot!(run.then("solve test.game --format summary --verify").transcript());
    insta::assert_snapshot!(run.then("check test.game").exit(1).transcript());
}

#[test]
fn the_engines_give_the_same_counts() {
    let numbers = |command, engine| {
        let line = format!("{command} test.game -D N=7 --engine {engine} --message-format short");
        let run = Test::new(&line).game(LAMPS).run_unchecked();
        // Each engine names vertices of its own choice, so those count as one each.
        let count = |line: &str| {
            let named = line.matches("({").count();
            let more =
                line.strip_suffix(" more").and_then(|it| it.rsplit(' ').next()?.parse().ok());
            let start =
                line.split(['(', ':']).next().unwrap().replace(&format!(", {SYMBOLIC}"), "");
            (start, named + more.unwrap_or(0))
        };
        let text = run.stdout + &run.stderr;
        let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with("solved"));
        Vec::from_iter(lines.map(count))
    };
    for command in ["solve --format summary", "check"] {
        let listed = numbers(command, "explicit");
        assert!(listed.iter().any(|&(_, count)| count == 64), "{listed:?}");
        assert_eq!(numbers(command, "symbolic"), listed);
    }
}

#[test]
fn counts_are_left_out_where_the_vertices_are_not_found() {
    let run = Test::new("solve test.game --engine symbolic").game(COUNTER).run();
    insta::assert_snapshot!(run.transcript());
    insta::assert_snapshot!(
        run.then("solve test.game --engine symbolic --format summary").transcript()
    );
}

#[test]
fn each_policy_has_its_own_engine() {
    let source = LAMPS.replace("start rest(on) for on in subsets(Lamp)", "start rest({0})")
        + "policy first { act(before) -> rest(after) if after == before + {1}; }
policy greedy { ties player1; act(before) -> rest(after) if after != before or before == Lamp; }
";
    let run = Test::new("solve test.game --format summary --objective lit").game(source).run();
    insta::assert_snapshot!(run.stdout);
}

#[test]
fn what_needs_every_vertex_refuses_diagrams() {
    let listers = [
        "solve --format json",
        "solve --format pgsolver",
        "solve --strategy",
        "solve --algorithm reference",
        "export --to c --objective lit",
        "draw",
        "convert --to game",
    ];
    for command in listers {
        let run =
            Test::new(&format!("{command} test.game --engine symbolic")).game(LAMPS).exit(2).run();
        run.stderr_has("lists every vertex, which `--engine symbolic` does not");
        let run = Test::new(&format!("{command} test.game")).game(LAMPS).exit(3).run();
        run.stderr_has("`check` and a plain `solve` can do without");
        assert_eq!(run.stdout, "");
    }
    let test = Test::new("solve a.pg --engine symbolic").file("a.pg", "parity 0;\n0 2 0 0;\n");
    test.exit(2).run().stderr_has("takes only .game files");
}

#[test]
fn too_many_vertices_for_a_strategy_come_with_what_works() {
    let line = "solve lift.game -D FLOORS=9 --strategy --max-states 1000";
    let run = Test::new(line).example("lift").exit(3).run();
    run.stderr_has("more than 1000 vertices").stderr_has("`--strategy` lists every vertex");
}

/// So many objectives and pairs make a listing of few vertices look like much work.
fn seemingly_large() -> String {
    let mut source = "const N = 10; type Lamp = 0..N - 1;
        arena {
          player0 act(on: set of Lamp) -> act(on + {lamp}) for lamp in Lamp;
          player0 lost -> lost;
        }
        pair served(i: 0..31) { request lost; response lost; }\n"
        .to_owned();
    source.extend((0..400).map(|nth| format!("objective o{nth}: finitary streett;\n")));
    source
}

#[test]
fn a_game_that_diagrams_decline_is_listed() {
    let source = seemingly_large();
    let solve = |source: &str| Test::new("solve test.game --format summary").game(source).run();
    assert!(is_symbolic(&solve(&source)));
    let listed = solve(&source.replace("player0 lost", DECLINED));
    assert!(!is_symbolic(listed.stdout_has("o399 (finitary-streett): player0 wins everywhere")));
}

#[test]
fn a_game_that_neither_engine_takes_has_both_reasons() {
    let source =
        LAMPS.replace("player0 lost", DECLINED).replace("(on) for on in subsets(Lamp)", "({})");
    let run = Test::new("check test.game --max-states 1000").game(source).exit(3).run();
    run.stderr_has("more than 1000 vertices").stderr_has("decision diagrams decline a name");
}

#[test]
fn winners_stand_if_neither_engine_finds_the_bound() {
    let game = "arbiter.game -D N=16 --max-states 30000";
    let run = Test::new(&format!("solve {game} --optimal --format summary"))
        .example("arbiter")
        .exit(3)
        .run();
    run.then(&format!("check {game}")).exit(3).run().stdout_has("but 1 of 2 expectations holds");
    run.stdout_has("expect arbiter wins: holds").stdout_has("expect bound == N: undecided");
    assert!(is_symbolic(&run));
}

#[test]
fn diagrams_get_their_turn_if_a_product_is_too_large() {
    // Any set of requests may be open, which the arena does not remember.
    let source = "type Client = 0..13;
        arena {
          start idle;
          player1 idle -> ask(i) for i in Client, turn;
          player1 ask(i: Client) -> idle;
          player0 turn -> grant(i) for i in Client;
          player1 grant(i: Client) -> idle;
        }
        cost grants { turn -> grant: 1; }
        pair served(i: Client) { request ask(i); response grant(i); cost grants; }
        objective prompt: bounded cost streett;";
    let line = "solve test.game --max-states 20000 --format summary";
    Test::new(&format!("{line} --engine explicit")).game(source).exit(3).run();
    assert!(is_symbolic(
        Test::new(line).game(source).run().stdout_has("player1 wins from the start")
    ));
}

#[test]
fn a_sweep_goes_on_where_listing_ends() {
    let sweep = |flags| {
        let line = format!("sweep test.game --over N=3,70 --objective lit {flags}");
        Test::new(&line).game(LAMPS).run()
    };
    let count = (1_u128 << 71).to_string();
    let json = sweep("--format json");
    json.stdout_has(&format!("\"vertices\":{count},")).stderr_has(SYMBOLIC);
    let rows = json.json();
    assert_eq!(
        [&rows[0]["vertices"], &rows[0]["symbolic"]],
        [&16.into(), &serde_json::Value::Null]
    );
    assert_eq!(rows[1]["symbolic"], true);
    assert_eq!(rows[1]["guarantee"], rows[0]["guarantee"]);
    sweep("--format csv").stdout_has(&format!("70,lit,,{count},split,"));
    let table = sweep("").stdout;
    let [.., header, row] = Vec::from_iter(table.lines())[..] else { panic!("{table}") };
    assert_eq!(header.find("winner"), row.find("split"), "{table}");
    assert_eq!(sweep("--format json --engine symbolic").json()[0]["symbolic"], true);
}

#[test]
fn a_sweep_that_can_list_gives_the_guarantee_of_the_strategy() {
    let is_symbolic = |flags| {
        let line = format!("sweep test.game --over N=10 --format json {flags}");
        let rows = Test::new(&line).game(seemingly_large()).run().json();
        assert_eq!(rows[0]["guarantee"], 0);
        rows[0]["symbolic"] == true
    };
    assert_eq!(["", "--optimal"].map(is_symbolic), [false, true]);
}
