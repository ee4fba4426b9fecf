//! The source with results in it.

use fastrand::Rng;
use insta::assert_snapshot;

use crate::support::{Test, example_names};
use crate::usage::ring;

fn annotated(source: &str, flags: &str) -> String {
    Test::new(&format!("solve - {flags}")).stdin(source).run().stdout
}

fn example(name: &str, flags: &str) -> String {
    Test::new(&format!("solve {name}.game {flags}")).example(name).transcript()
}

#[test]
fn positional_moves_stand_in_place_and_the_rest_in_tables() {
    assert_snapshot!(example("two_meters", "--strategy"));
    assert_snapshot!(example("blades", "--strategy -D D=2"));
    assert_snapshot!(example("arbiter", "--strategy -D N=2"));
}

#[test]
fn a_long_table_is_cut_short_but_the_summary_has_it_all() {
    let flags = "--strategy -D N=5";
    let (short, whole) =
        (example("arbiter", flags), example("arbiter", &format!("{flags} --format summary")));
    let last_line = "more rows, including the lists that `by list` refers to; `--format summary`";
    assert!(short.contains(last_line), "{short}");
    let rows = |text: &str| text.matches("  plays ").count() + text.matches("  sees ").count();
    assert!(rows(&short) == 200 && rows(&whole) > 200);
}

#[test]
fn summary() {
    assert_snapshot!(example("delay", "--format summary"));
    assert_snapshot!(example("queues", "--format summary --optimal"));
}

#[test]
fn a_condition_from_the_command_line_gets_its_result_at_the_end() {
    assert_snapshot!(example("delay", "--condition finitary-parity"));
}

#[test]
fn awkward_places() {
    let source = r#"arena {
  start d, a, "x //> y";
  player0 a color 1 -> a, b; player1 b color 2 -> a;
  player0 "x //> y" -> a, 漢字; // results look like //> this
  player1 漢字 -> 漢字, c;
  player1 c color 3 -> c; /* a comment
  //> that goes on
  */
  player0 lost -> lost; //> stale
  //> stale too

  player0 d -> d;  // alone in its block
}
objective main: parity; expect main: player0 wins;
"#;
    assert_snapshot!(annotated(source, ""));
}

#[test]
fn a_family_gets_a_count_and_a_few_examples() {
    let source = "arena {
  player0 v(i: 1..20000) color i % 2 -> v(i), v(i - 1) if i % 4 == 3;
  player1 w(i: 1..1) -> v(i), v(2);
}
objective main: parity;
";
    assert_snapshot!(annotated(source, ""));
}

#[test]
fn a_large_file_gets_a_result_on_each_line() {
    let source =
        ring(30_000) + "objective strict: bounded parity;\nobjective late: finitary parity;\n";
    let on_two_threads = annotated(&source, "");
    assert!(
        on_two_threads.lines().filter(|line| line.contains("->")).all(|line| line.contains("//>"))
    );
    assert_eq!(on_two_threads, annotated(&source, "--stats"));
}

#[test]
fn writing_replaces_all_earlier_results() {
    for name in example_names() {
        let plain = Test::new(&format!("solve {name}.game")).example(&name).run();
        let write = |flags| plain.then(&format!("solve {name}.game --write {flags}")).run().stdout;
        assert_eq!(write("--strategy"), "");
        write("");
        assert_eq!(plain.read(&format!("{name}.game")), plain.stdout_bytes, "{name}");
    }
}

#[test]
fn written_results_name_the_flags_that_changed_the_game() {
    let run =
        Test::new("solve lift.game --write -D FLOORS=2 --objective frugal").example("lift").run();
    let written = String::from_utf8(run.read("lift.game")).unwrap();
    assert!(
        written.contains("const FLOORS = 3;") && written.ends_with("//> solved with -D FLOORS=2\n")
    );
    assert!(!written.contains("//> punctual"));
    assert!(!run.then("solve lift.game").run().stdout.contains("solved with"));
}

/// A fixed game with random names, and random blanks and comments between its tokens.
fn scrambled_game(rng: &mut Rng) -> String {
    let line_ends = [&["\n"][..], &["\r\n"], &["\r"], &["\n", "\r\n"]][rng.usize(..4)];
    let mut names = [
        "a",
        "b'",
        "17",
        "漢字",
        "\"x //> y\"",
        "\"*/\"",
        "\"/*\"",
        r#""q\"\\""#,
        "\"\t\"",
        "start",
    ];
    rng.shuffle(&mut names);
    let text = "arena { player0 $0 color 1 -> $0 , $1 , f ( 0 ) ; player1 $1 color 2 -> $0 , $2 ; \
        player0 $2 color 3 -> $2 , $1 ; player0 f ( i : 0 .. 2 ) -> f ( i ) , $2 ; } \
        pair p { request $0 ; response $1 ; } objective one : parity ; objective two : bounded streett ; \
        objective three : finitary parity ; expect one : player0 wins ; expect two : bound == 1 ;";
    let busyness = rng.f32() / 2.0;
    let mut source = String::new();
    for token in text.split(' ') {
        source += token.strip_prefix('$').map_or(token, |at| names[at.parse::<usize>().unwrap()]);
        source += " ";
        while rng.f32() < busyness || (token == ";" && rng.bool()) {
            let fillers =
                ["\n", "\n", "\t", "  ", "// \" //> \n", "/* //> */", "/* \"\n//> x\n */", "//\n"];
            let line_end = line_ends[rng.usize(..line_ends.len())];
            source += &fillers[rng.usize(..fillers.len())].replace('\n', line_end);
        }
    }
    source
}

fn is_subsequence(short: &str, long: &str) -> bool {
    let mut rest = long.bytes();
    short.bytes().all(|wanted| rest.any(|byte| byte == wanted))
}

#[test]
fn annotating_adds_only_comments_and_leaves_no_trace_in_the_next_run() {
    let flags =
        ["", "--strategy", "--optimal", "--objective two", "--condition bounded-parity --strategy"];
    for seed in crate::support::seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let source = scrambled_game(rng);
        let [first, second] = [(); 2].map(|()| flags[rng.usize(..flags.len())]);
        let once = annotated(&source, first);
        assert!(once.contains(" wins ") && is_subsequence(&source, &once), "seed {seed}:\n{once}");
        assert_eq!(annotated(&once, second), annotated(&source, second), "seed {seed}");
        assert_eq!(
            annotated(&once, "--format json"),
            annotated(&source, "--format json"),
            "seed {seed}"
        );
    }
}

/// Enough lines that two threads share the work.
#[test]
fn a_long_file_keeps_its_lines_in_order() {
    let lines = (0..120_000).map(|n| format!("  player0 v{n} color {} -> v{n};\n", n % 7 / 6));
    let source = format!("arena {{\n{}}}\nobjective o: parity;\n", String::from_iter(lines));
    let run = Test::new("solve test.game").hidden_file("test.game", &source).run();
    assert_eq!(run.stdout.lines().count(), source.lines().count());
    for (line, annotated) in source.lines().zip(run.stdout.lines()).skip(1).take(120_000) {
        let winner = usize::from(line.contains("color 1"));
        let result = annotated.strip_prefix(line).map(str::trim_start);
        assert_eq!(result, Some(format!("//> player{winner} wins").as_str()));
    }
}

#[test]
fn a_policy_stands_beside_the_best_that_is_known() {
    let game = "arena {
  start ask;
  player1 ask -> choose;
  player0 choose -> quick, slow, choose, pit;
  player0 slow -> quick;
  player0 quick -> ask;
  player0 pit -> pit;
}
pair served { request ask; response quick; }
policy direct { choose -> quick; }
policy detour { choose -> slow; }
policy idle { choose -> choose; }
policy rash { choose -> pit; }
objective prompt: bounded streett avoid pit;
objective safe: avoid pit;
objective hopeless: avoid choose;
expect prompt under detour: bound == 2;
";
    let solve = |flags| Test::new(&format!("solve test.game {flags}"));
    let run = solve("--optimal").game(game).run();
    let again = run.then("solve - --optimal").stdin(&run.stdout).run();
    assert_eq!(again.stdout, run.stdout);
    let others = ["--optimal --format summary --objective prompt", "--optimal --policy detour"];
    let others = others.map(|flags| solve(flags).hidden_file("test.game", game).transcript());
    insta::assert_snapshot!(run.transcript() + &others.concat());
}
