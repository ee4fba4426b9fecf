use insta::assert_snapshot;

use super::transcripts;
use crate::support::Test;

#[test]
fn unused_names() {
    assert_snapshot!(transcripts(
        0,
        &["const SPARE = 1;
const _KEPT = 2;
fn unused() = 1;
enum Door { closed, open }
arena { player0 v(d: Door) -> v(d); }
cost idle {
  v(opne) -> v(x): 1;
}"]
    ));
}

#[test]
fn parts_without_effect() {
    assert_snapshot!(transcripts(
        0,
        &[
            "arena {
  start a;
  player0 a -> a;
  player0 island -> a;
}
cost time {
  _ -> _: 1;
  a -> a: 2;
}
pair p(i: 0..2) {
  request a if i == 0;
  response island if i > 0, a if i < 2;
}
objective o: cost parity using time;",
            "arena { player0 a -> a; }\nobjective o: streett;",
        ]
    ));
}

#[test]
fn many_of_a_kind_are_cut_short() {
    let constants: String = (0..100).map(|it| format!("const C{it} = 0;\n")).collect();
    let test = Test::new("check test.game").game(constants + super::ARENA);
    let run = test.run();
    assert_eq!(run.stderr.matches("W0105").count(), 20);
    run.stderr_has("warnings like this left out: 80");
}
