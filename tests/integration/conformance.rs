//! Games on which the conditions disagree, against results from a separate program.

use std::path::Path;

use serde_json::Value;

use crate::support::{Test, project_files, project_path};

fn compare_all(flags: &str) {
    for game in project_files("tests/conformance", "game") {
        compare(&game, &game.with_extension("json"), flags);
    }
    for expected in project_files("tests/conformance/examples", "json") {
        let game = project_path("examples").join(expected.file_name().unwrap());
        compare(&game.with_extension("game"), &expected, flags);
    }
}

fn compare(game: &Path, expected: &Path, flags: &str) {
    let expected: Value = serde_json::from_slice(&std::fs::read(expected).unwrap()).unwrap();
    compare_results(game, &expected, flags);
    for (policy, expected) in expected["policies"].as_object().into_iter().flatten() {
        compare_results(game, expected, &format!("{flags} --policy {policy}"));
    }
}

fn compare_results(game: &Path, expected: &Value, flags: &str) {
    let run = Test::new(&format!("solve --format json {flags}")).arg(game.to_str().unwrap()).run();
    let found = run.json();
    let game = format!("{} {flags}", game.display());
    assert!(!run.stderr.contains("cannot vouch"), "{game}");
    assert_eq!(found["vertices"], expected["vertices"], "{game}");
    assert_eq!(found["edges"], expected["edges"], "{game}");
    let objectives = found["objectives"].as_array().unwrap();
    assert_eq!(objectives.len(), expected["objectives"].as_object().unwrap().len(), "{game}");
    for objective in objectives {
        let name = objective["name"].as_str().unwrap();
        let expected = &expected["objectives"][name];
        let region = sorted(&objective["regions"]["player0"]);
        assert_eq!(region, sorted(&expected["player0"]), "{game}, {name}");
        if flags.contains("--optimal") {
            assert_eq!(objective.get("bound"), expected.get("bound"), "{game}, {name}");
        }
    }
}

fn sorted(names: &Value) -> Vec<&str> {
    let mut names =
        Vec::from_iter(names.as_array().unwrap().iter().map(|name| name.as_str().unwrap()));
    names.sort_unstable();
    names
}

#[test]
fn default_algorithm() {
    compare_all("");
}

#[test]
fn reference_algorithm() {
    compare_all("--algorithm reference");
}

#[test]
fn optimal_bounds_with_verified_strategies() {
    compare_all("--optimal --verify");
}

#[test]
fn the_bounds_that_are_claimed_of_single_pairs() {
    let games = project_files("tests/conformance", "game").into_iter();
    let test = games.fold(Test::new("check"), |test, game| test.arg(game.to_str().unwrap()));
    test.run().stdout_has("deadlines_00.game: ok, 12 expectations hold");
}
