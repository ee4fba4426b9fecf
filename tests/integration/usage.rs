//! Help, flags that every command shares, messages and the ways that output can go.

use std::io::Read;
use std::process::{Command, Stdio};

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::support::{BINARY, Test};

const LOOP: &str = "arena { player0 a color 2 -> a; }\nobjective main: parity;\n";
const TYPO: &str = "arena { player0 idle color 2 -> idel; }\nobjective main: parity;\n";

pub fn command_names() -> Vec<String> {
    let help = Test::new("--help").run().stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let rows = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names = rows.filter_map(|line| line.split_whitespace().next());
    names.filter(|name| *name != "help").map(str::to_owned).collect()
}

/// A ring of `count` plain vertices.
pub fn ring(count: usize) -> String {
    let line =
        |at| format!("  player{} v{at} color {} -> v{}, v0;\n", at % 2, at % 5, (at + 1) % count);
    format!("arena {{\n{}}}\nobjective main: parity;\n", String::from_iter((0..count).map(line)))
}

#[test]
fn every_command_has_an_example_in_its_help() {
    let names = command_names();
    assert_eq!(names.len(), 13, "{names:?}");
    for name in names {
        let help = Test::new(&format!("{name} --help")).run().stdout;
        let (_, examples) = help.split_once("\nExample").expect(&name);
        assert!(examples.contains(&format!("costgame {name}")), "{help}");
    }
}

#[test]
fn completions_know_commands_and_conditions() {
    for shell in ["bash", "zsh", "fish"] {
        Test::new(&format!("completions {shell}"))
            .run()
            .stdout_has("positional")
            .stdout_has("cost-streett");
    }
}

#[test]
fn bad_flags_exit_with_2() {
    for flags in [
        "--timeout soon",
        "--timeout=-1",
        "--max-states 0",
        "--max-states 1.5",
        "--condition buchi",
    ] {
        Test::new(&format!("solve test.game {flags}"))
            .game(LOOP)
            .exit(2)
            .run()
            .stderr_has("invalid value");
    }
    Test::new("").exit(2).run().stderr_has("Usage");
}

#[test]
fn flags_that_do_not_fit_the_file() {
    let refused = |line: &str| {
        let test = Test::new(line).example("delay").hidden_file("a.pg", "0 0 0 0;\n");
        test.hidden_file("bare.game", "arena { player0 a -> a; }").stdin(LOOP).exit(2).transcript()
    };
    assert_snapshot!(String::from_iter(
        [
            "solve missing.game",
            "solve .",
            "solve bare.game",
            "solve delay.game --objective promt",
            "solve delay.game --write --format json",
            "solve delay.game --format pgsolver",
            "solve delay.game --format pgsolver --objective prompt",
            "solve delay.game -o nowhere/out.game",
            "solve - --write",
            "solve a.pg --write",
            "solve a.pg -D N=1",
        ]
        .map(refused)
    ));
}

#[test]
fn a_vertex_is_found_however_it_is_spaced() {
    let explain = |vertex| Test::new("explain arbiter.game --from").arg(vertex).example("arbiter");
    assert_eq!(explain("grant( 0,{1,2} )").run().stdout, explain("grant(0, {1, 2})").run().stdout);
    explain("grant(0, {1, 3})").exit(2).run().stderr_has("did you mean `grant(0, {1");
    explain("ask").exit(2).run().stderr_has("did you mean `ask({})`");
}

#[test]
fn output_goes_to_a_file_but_never_over_the_input() {
    let run = Test::new("solve test.game -o out.game").game(LOOP).run();
    assert_eq!(run.stdout, "");
    assert_eq!(run.read("out.game"), run.then("solve test.game").run().stdout_bytes);
    run.then("solve test.game --format json -o ./test.game").exit(2).run().stderr_has("E0704");
    assert_eq!(run.read("test.game"), LOOP.as_bytes());
}

#[test]
fn a_failed_run_leaves_the_output_file_alone() {
    let run = Test::new("solve test.game -o out").game(TYPO).file("out", "precious").exit(2).run();
    assert_eq!(run.read("out"), b"precious");
}

#[test]
fn a_closed_pipe_is_silent() {
    let folder = Test::new("check test.game").hidden_file("test.game", ring(20_000)).run();
    for format in ["annotated", "json", "pgsolver"] {
        let mut command = Command::new(BINARY);
        command.args(["solve", "--format", format]).arg(folder.path("test.game"));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()), "{format}");
    }
}

#[test]
fn color_is_for_terminals_unless_asked_for() {
    let solve = |flags: &str| Test::new(&format!("solve test.game {flags}")).game(LOOP);
    assert!(!solve("").run().stdout.contains('\x1b'));
    assert!(solve("--color always").run().stdout.contains("\x1b[36mplayer0 wins"));
    assert!(solve("").env("CLICOLOR_FORCE", "1").run().stdout.contains('\x1b'));
    assert!(
        !solve("").env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1").run().stdout.contains('\x1b')
    );
    assert!(!solve("--color always --write").run().read("test.game").contains(&0x1b));
    assert!(solve("--color always").game(TYPO).exit(2).run().stderr.contains('\x1b'));
}

#[test]
fn short_and_json_messages() {
    let check =
        |format| Test::new("check test.game --message-format").arg(format).game(TYPO).exit(2).run();
    let short = check("short").stderr;
    assert!(
        short.starts_with("test.game:1:33: error[E02") && short.lines().count() == 1,
        "{short}"
    );
    let message: Value = serde_json::from_str(&check("json").stderr).unwrap();
    assert_eq!(message["severity"], "error");
    assert_eq!(message["labels"][0]["column"], 33);
    let fix = json!({
        "file": "test.game", "line": 1, "column": 33, "end_line": 1, "end_column": 37, "replacement": "idle",
    });
    assert_eq!(message["fix"], fix);
}

#[test]
fn statistics_name_the_phases() {
    let run = Test::new("solve arbiter.game --stats").example("arbiter").run();
    run.stderr_has("reading").stderr_has("unfolding").stderr_has("solving").stderr_has("total");
    let run = run.then("solve arbiter.game --stats --message-format json").run();
    let statistics: Value = serde_json::from_str(&run.stderr).unwrap();
    assert_eq!(statistics["phases"][0]["name"], "reading");
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let name = "\"\x1b[2J\u{9b}\u{202e}\x07\"";
    let game =
        format!("arena {{ player0 {name} color 2 -> {name}, b; player0 b color 1 -> b; }}\n");
    let game = game + "objective main: parity;\nexpect main: player1 wins;\n";
    let is_clean = |text: &str| !text.contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']);
    for line in ["check -", "check - --message-format short", "check - --message-format json"] {
        assert!(is_clean(&Test::new(line).stdin(&game).exit(1).run().stderr), "{line}");
    }
    let summary = Test::new("solve - --format summary --strategy").stdin(&game).run();
    assert!(is_clean(&summary.stdout_has(r"\u{1b}[2J").stdout));
    let annotated = Test::new("solve -").stdin(&game).run().stdout;
    assert!(
        annotated.lines().filter_map(|line| line.split_once("//>")).all(|(_, it)| is_clean(it))
    );
}

#[test]
fn a_huge_line_is_quoted_in_part() {
    let padding = "/* é */ ".repeat(20_000);
    let game = format!("arena {{ {padding}player0 a -> missing; {padding}}}");
    assert_snapshot!(Test::new("check -").stdin(game).exit(2).transcript());
}

#[test]
fn help_and_usage_errors_heed_the_color_flag() {
    for line in ["{} --help", "--help {}", "solve {} --help", "solve --bogus {}", "solve {}"] {
        let is_colored = |flag: &str, force: &str| {
            let test = Test::new(&line.replace("{}", flag)).env("CLICOLOR_FORCE", force);
            test.run_unchecked().transcript().contains('\x1b')
        };
        assert!(is_colored("", "1") && is_colored("--color always", ""), "{line}");
        assert!(!is_colored("--color never", "1") && !is_colored("--color=never", "1"), "{line}");
    }
}

#[test]
fn the_server_takes_the_flags_that_editors_pass() {
    // It exits with 1 when its client leaves without a word, and a refused flag would give 2.
    for flags in ["--stdio --clientProcessId=4711", "--clientProcessId 4711"] {
        assert_eq!(Test::new(&format!("lsp {flags}")).exit(1).run().stderr, "");
    }
}

#[test]
fn an_objective_that_a_solution_leaves_out_gets_a_warning() {
    let line = "solve delay.game --objective strict --strategy --format json -o one.json";
    let folder = Test::new(line).example("delay").run();
    let run = folder.then("verify delay.game one.json").run();
    run.stderr_has("warning[W0601]: the solution leaves out `prompt`");
    assert_eq!(folder.then("verify delay.game one.json --objective strict").run().stderr, "");
}

#[test]
fn values_are_for_json() {
    let run = Test::new("solve jobs.game --format json --values").example("jobs").run();
    assert_eq!(run.json()["values"]["run(1, {0, 2})"]["family"], "run");
    run.then("solve jobs.game --values").exit(2).run().stderr_has("--format json");
}

#[test]
fn the_verifier_vouches_only_for_an_optimum_with_a_certificate() {
    let line = "--optimal --verify --strategy --format json -o found.json";
    let run = Test::new(&format!("solve jobs.game {line}")).example("jobs").run();
    assert!(!run.stderr_has("the proof that a bound is optimal").stderr.contains("cannot"));
    let verified = run.then("verify jobs.game found.json").run();
    assert!(!verified.stdout_has("bound 6, which is optimal").stdout.contains("cannot"));
    let run = Test::new(&format!("solve lift.game {line}")).example("lift").run();
    let mut bare: serde_json::Value = serde_json::from_slice(&run.read("found.json")).unwrap();
    bare["objectives"][2].as_object_mut().unwrap().remove("lower_bound").unwrap();
    let verified = run.then("verify lift.game -").stdin(bare.to_string()).run();
    assert!(
        !verified.stdout_has("no certificate for `frugal`").stdout.contains("which is optimal")
    );
}
