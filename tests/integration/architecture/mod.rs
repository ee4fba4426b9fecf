//! The table of modules in `docs/architecture.md` is true: each imports only those above it. Nor
//! do the files of one folder import each other in a circle.

mod imports;

use std::collections::BTreeSet;
use std::fs;

use crate::support::project_path;
use imports::{Crate, Path};

fn product() -> Crate {
    Crate::read(&|module| {
        let path = if module.is_empty() { "lib".to_owned() } else { module.join("/") };
        let read = |file: String| fs::read_to_string(project_path(&file));
        read(format!("src/{path}.rs")).or_else(|_| read(format!("src/{path}/mod.rs"))).unwrap()
    })
}

/// The imports from one top module into another that `is_allowed` refuses.
fn forbidden_imports(code: &Crate, is_allowed: impl Fn(&str, &str) -> bool) -> Vec<String> {
    let is_forbidden = |(from, to): &(Path, Path)| match (from.first(), to.first()) {
        (Some(from), Some(to)) => from != to && !is_allowed(from, to),
        _ => false,
    };
    let forbidden = code.imports().into_iter().filter(is_forbidden);
    forbidden.map(|(from, to)| format!("{} -> {}", from.join("::"), to.join("::"))).collect()
}

fn circles(code: &Crate) -> Vec<String> {
    let names = |circle: BTreeSet<Path>| Vec::from_iter(circle.iter().map(|it| it.join("::")));
    code.circles().into_iter().map(|circle| names(circle).join(", ")).collect()
}

const NONE: [&str; 0] = [];

#[test]
fn a_module_imports_only_those_listed_before_it() {
    let page = fs::read_to_string(project_path("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| In `src/`")).skip(2);
    let cells = rows.map_while(|row| row.split('|').nth(1));
    let order = Vec::from_iter(cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)));
    let rank = |module: &str| {
        order
            .iter()
            .position(|it| *it == module)
            .unwrap_or_else(|| panic!("`{module}` is not listed"))
    };
    assert_eq!(forbidden_imports(&product(), |from, to| rank(to) < rank(from)), NONE);
}

#[test]
fn the_solvers_and_the_verifier_share_only_plain_data() {
    let is_allowed = |from: &str, to: &str| match from {
        "solve" => ["budget", "intern", "ir", "stack", "tuning"].contains(&to),
        "plays" | "verify" => ["budget", "ir", "plays", "verify"].contains(&to),
        _ => true,
    };
    assert_eq!(forbidden_imports(&product(), is_allowed), NONE);
}

#[test]
fn the_files_of_a_folder_do_not_import_each_other_in_a_circle() {
    // The public types hand each other out: a game gives a solution, which tells of the game.
    assert_eq!(
        circles(&product()),
        ["api::answer, api::game, api::loader, api::play, api::solution, api::vertex"]
    );
}

/// A crate with the modules `low`, `low::a`, `low::b`, `low::c`, `mid`, `high` and `high::inner`.
fn sample([a, b, c]: [&str; 3]) -> Crate {
    Crate::read(&|module| {
        let text = match module.join("::").as_str() {
            "" => "mod low; mod mid {} mod high { mod inner {} } pub use high::Top;",
            "low" => {
                "mod a; mod b; mod c; #[cfg(test)] mod tests; pub use a::A; pub struct Own(b::B);"
            }
            "low::a" => a,
            "low::b" => b,
            "low::c" => c,
            other => panic!("`{other}` has no file"),
        };
        text.to_owned()
    })
}

#[test]
fn an_import_is_seen_however_it_is_written() {
    for (text, imported) in [
        ("use crate::high::X;", &["high"][..]),
        ("use crate::{high, mid};", &["high", "mid"]),
        ("use crate::{low::Own, high::{self as h, inner::{X, Y}}};", &["high", "high::inner"]),
        ("use {std::fmt, crate::mid::*};", &["mid"]),
        ("use super::super::high::X;", &["high"]),
        ("use super::{b, super::{mid}};", &["mid"]),
        ("use crate::Top;", &["high"]),
        ("use crate as root; type T = root::mid::X;", &["mid"]),
        ("fn f() -> Vec<crate::mid::X> { super::super::high::f() }", &["high", "mid"]),
        ("fn f() { use crate::{mid::X}; }", &["mid"]),
        ("fn f() { assert!(g([crate::high::inner::X])); }", &["high::inner"]),
        ("#[cfg(test)] mod tests {} use crate::high;", &["high"]),
        ("use super::Own; use other::high; fn f(mid: u8) -> u8 { mid }", &[]),
        ("/// [`crate::high`]\nconst S: &str = concat!(\"crate::high\");", &[]),
        ("#[cfg(test)] use crate::mid; #[cfg(test)] mod tests { use crate::high; }", &[]),
    ] {
        let expected = Vec::from_iter(imported.iter().map(|to| format!("low::a -> {to}")));
        assert_eq!(forbidden_imports(&sample([text, "", ""]), |_, _| false), expected, "{text}");
    }
}

#[test]
fn a_circle_is_seen_however_it_is_closed() {
    for (files, expected) in [
        (["use super::b::B;", "use super::a::A;", "use super::a;"], &["low::a, low::b"][..]),
        (
            ["use super::{b, Own};", "use crate::low::c::C;", "use super::a::*;"],
            &["low::a, low::b, low::c"],
        ),
        (["use super::b::B;", "use super::A;", ""], &["low::a, low::b"]),
        (
            ["mod deep { use super::super::b; }", "fn f() { super::a::f() }", ""],
            &["low::a, low::b"],
        ),
        (["use super::{Own, b, c};", "use super::{Own, c};", "use super::Own;"], &[]),
    ] {
        assert_eq!(circles(&sample(files)), expected, "{files:?}");
    }
}
