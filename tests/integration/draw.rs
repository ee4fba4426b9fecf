//! Pictures. Graphviz is not needed: a script stands in for it.

use std::fs;

use crate::support::{Test, example_names, project_path};

fn draw(example: &str, flags: &str) -> Test {
    Test::new(&format!("draw {example}.game {flags}")).example(example)
}

#[test]
fn colors_costs_regions_and_strategies() {
    insta::assert_snapshot!(draw("delay", "--objective prompt").transcript());
}

#[test]
fn a_cost_for_each_color_and_a_strategy_with_memory() {
    insta::assert_snapshot!(draw("two_meters", "").transcript());
}

#[test]
fn pairs_in_a_part_of_the_arena() {
    insta::assert_snapshot!(
        draw("arbiter", "-D N=2 --from 'decide({0,1})' --depth 1").transcript()
    );
}

#[test]
fn the_plays_of_an_optimal_strategy_with_its_memory() {
    insta::assert_snapshot!(draw("two_meters", "--strategy --optimal").transcript());
}

#[test]
fn a_strategy_leaves_out_what_its_plays_do_not_reach() {
    let run = draw("outage", "--objective in_the_end --strategy").run();
    assert!(run.stdout.contains("cable(") && !run.stdout.contains("radio("));
    draw("delay", "--objective prompt --strategy --from b").run().stdout_has("on 3 of 7 vertices");
    draw("arbiter", "--strategy --depth 1").run().stdout_has("on 9 of 27 vertices");
}

#[test]
fn a_long_name_is_a_rounded_box_of_whole_values() {
    draw("lift", "--depth 1 --no-solve").run().stdout_has(
        r#"style="filled,rounded", label="drive\nl.floor = 1\nl.door = closed\nl.calls = {2}"#,
    );
}

#[test]
fn every_example_is_drawn_with_all_its_vertices_and_edges() {
    for name in example_names() {
        let size =
            Test::new(&format!("solve {name}.game --format json")).example(&name).run().json();
        let dot = draw(&name, "").run().stdout;
        let statements = dot.lines().filter(|line| line.starts_with("  v"));
        let is_edge = |line: &&str| line.split_whitespace().nth(1) == Some("->");
        let (edges, vertices): (Vec<_>, Vec<_>) = statements.partition(is_edge);
        assert_eq!(size["vertices"], vertices.len(), "{name}");
        assert_eq!(size["edges"], edges.len(), "{name}");
    }
}

#[test]
fn the_arena_alone_needs_no_objective() {
    let game = "arena { player0 a -> b; player1 b -> a; }";
    insta::assert_snapshot!(Test::new("draw test.game").game(game).transcript());
    assert!(!draw("delay", "--no-solve").run().stdout.contains("wins"));
}

#[test]
fn names_stay_text() {
    let game = r#"arena { player0 "<b>\"x\"&lt;\\N\\" -> "<b>\"x\"&lt;\\N\\"; }"#;
    let run = Test::new("draw test.game").game(game).run();
    run.stdout_has(r#"label="<b>\"x\"&amp;lt;\\N\\"]"#);
    let run = Test::new("draw -").stdin("0 0 0 0 \"\u{1b}[2J\n\";").run();
    run.stdout_has(r#"label="0\n\\u{1b}[2J\\n\ncolor 0""#);
}

#[test]
fn depth_counts_moves_from_the_start() {
    let shown = |flags| draw("arbiter", flags).run();
    shown("--depth 0").stdout_has("showing 1 of").stdout_has("8 more");
    shown("--depth 1").stdout_has("showing 9 of");
    draw("delay", "--from d").run().stdout_has("showing 4 of 7 vertices");
}

#[test]
fn a_large_arena_gets_the_quick_layout() {
    let has_springs = |flags| draw("arbiter", flags).run().stdout.contains("layout=neato");
    assert_eq!(["-D N=4", "-D N=5", "-D N=5 --depth 1"].map(has_springs), [false, true, false]);
}

#[test]
fn refusals() {
    let refused = [
        draw("delay", "--depth 1").exit(2),
        draw("delay", "-o delay.jpg").exit(2),
        draw("delay", "--no-solve --strategy").exit(2),
        draw("arbiter", "-D N=7 -o arbiter.svg").exit(3),
        draw("delay", "-o delay.svg").env("PATH", "").exit(2),
    ];
    insta::assert_snapshot!(String::from_iter(refused.map(Test::transcript)));
}

#[test]
fn the_picture_in_the_manual_shows_the_example() {
    let picture = fs::read_to_string(project_path("docs/delay.svg")).unwrap();
    let dot = draw("delay", "--objective prompt").run().stdout;
    let count = |text: &str, piece| text.matches(piece).count();
    assert_eq!(count(&picture, "class=\"edge\""), count(&dot, " -> "));
    assert_eq!(count(&picture, "class=\"node\""), count(&dot, "[shape="));
}

#[cfg(unix)]
fn with_dot(script: &str, flags: &str) -> Test {
    use std::os::unix::fs::PermissionsExt;
    let test = draw("delay", flags).hidden_file("dot", format!("#!/bin/sh\n{script}"));
    fs::set_permissions(test.path("dot"), fs::Permissions::from_mode(0o755)).unwrap();
    let path = format!("{}:{}", test.path("").display(), std::env::var("PATH").unwrap());
    test.env("PATH", &path)
}

#[cfg(unix)]
#[test]
fn graphviz_makes_the_format_that_the_extension_names() {
    let dot = draw("delay", "").run().stdout;
    for (file, flag) in
        [("x.svg", "-Tsvg\n"), ("x.PNG", "-Tpng\n"), ("x.pdf", "-Tpdf\n"), ("x.dot", "")]
    {
        let run = with_dot("echo \"$@\"; cat", &format!("-o {file}")).run();
        assert_eq!(run.read(file), format!("{flag}{dot}").as_bytes());
    }
}

#[cfg(unix)]
#[test]
fn a_failure_of_graphviz_leaves_the_old_picture() {
    for (script, flags, exit, message) in [
        ("echo half; echo no fonts >&2; exit 1", "-o x.svg", 2, "no fonts"),
        ("exec sleep 600", "-o x.svg --timeout 0.3", 3, "--timeout"),
    ] {
        let run = with_dot(script, flags).file("x.svg", "old").exit(exit).run();
        assert_eq!(run.stderr_has(message).read("x.svg"), b"old");
    }
}

#[cfg(unix)]
#[test]
fn warnings_of_graphviz_are_passed_on() {
    let script = r"echo picture; printf 'Warning: no font \351\nWarning: no font \351\n' >&2";
    let run = with_dot(script, "-o x.svg").run();
    assert_eq!(run.stderr_has("warning[W0540]").stderr.matches("no font").count(), 1);
    assert_eq!(run.read("x.svg"), b"picture\n");
}

#[cfg(unix)]
#[test]
fn tikz_stands_where_graphviz_says_and_names_stay_text() {
    let game = r#"arena { player0 "$\\x_%{} ę–門" -> b; player1 b color 1 -> b; }
cost toll { b -> b: 7; }
objective o: cost parity using toll;"#;
    let layout = r#"{ "bb": "0,0,200,60", "objects": [
        { "name": "v0", "pos": "30,20", "width": "0.8", "height": "0.8" },
        { "name": "v1", "pos": "150,20", "width": "1", "height": "0.5" }],
      "edges": [
        { "tail": 0, "head": 1, "pos": "e,114,20 59,20 70,20 90,20 107,20" },
        { "tail": 1, "head": 1, "pos": "e,160,38 140,38 135,55 165,55 162,45", "lp": "150,60" }] }"#;
    let with_layout = |layout: &str| {
        let test = with_dot("cat layout", "-o x.tex").hidden_file("layout", layout);
        test.hidden_file("delay.game", game)
    };
    insta::assert_snapshot!(String::from_utf8(with_layout(layout).run().read("x.tex")).unwrap());
    with_layout(&layout.replace("v1", "v2")).exit(2).run().stderr_has("cannot be read");
    with_layout(&layout.replace("200", "20000")).exit(3).run().stderr_has("too large for TeX");
}
