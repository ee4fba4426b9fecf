mod capabilities;
mod client;
mod editing;
mod monitors;
mod names;
mod objectives;
mod protocol;
mod requirements;
mod results;
mod waiting;

use crate::support::project_path;

fn example(name: &str) -> String {
    std::fs::read_to_string(project_path(&format!("examples/{name}.game"))).unwrap()
}

/// Has a name of every kind, and characters that are longer in UTF-8 than in UTF-16.
const DOOR: &str = r#"// How often one may knock.
const LIMIT = 1 + 1;
type Count = 0..LIMIT;
enum Side { inside, outside }
record Visitor { side: Side, knocks: Count }
fn knock(old: Visitor) = old with { knocks = min(old.knocks + 1, LIMIT) };
players porter, guest;
arena {
  start wait(Visitor { side = outside, knocks = 0 });
  guest wait(v: Visitor) -> wait(knock(v)) if v.knocks < LIMIT, "😀 door";
  porter "😀 door" -> /* é😀 */ request, wait(Visitor { side = s, knocks = 0 }) for s in Side;
  porter request -> "request";
}
cost time {
  wait(before) -> wait if before.side == outside: 1;
}
pair served {
  request wait;
  response request;
  cost time;
}
objective prompt: bounded cost streett of served;
expect prompt: porter wins;
expect prompt: bound == LIMIT;
"#;

/// Takes hours to unfold.
/// Diagrams decline its remainder, so it has to be listed.
const HUGE: &str = "const N = 1000000000;
arena {
  start a(0);
  player0 a(i: 0..N) -> a(min(i % (i + 1) + 1, N)) for j in 0..1000 if j == 0;
}
objective main: parity;
";

/// Uses each word of objectives, policies and bodies as a name too.
const WORDS: &str = include_str!("../../../editors/test/objectives.game");
