//! Every file in `examples/`.

use crate::support::{Test, example_names};

#[test]
fn each_passes_check_without_a_warning() {
    for name in example_names() {
        let run = Test::new(&format!("check {name}.game")).example(&name).run();
        assert_eq!(run.stderr, "", "{name}");
        run.stdout_has(" hold");
    }
}

#[test]
fn annotated_output() {
    for name in example_names() {
        let run = Test::new(&format!("solve {name}.game --optimal")).example(&name).run();
        insta::assert_snapshot!(name, run.transcript());
    }
}
