//! The editors' own engines test their highlighting in `.ci/editors`. These tests need no editor.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Test, project_path};

fn read(path: &str) -> String {
    fs::read_to_string(project_path(path)).unwrap()
}

/// The string literals of a grammar that are words.
fn keywords(grammar: &str) -> BTreeSet<String> {
    let mut keywords = BTreeSet::new();
    for line in grammar.lines().filter(|line| !line.trim_start().starts_with("//")) {
        let line = line.replace(r"\\", "").replace("\\\"", "");
        let literals = line.split('"').skip(1).step_by(2);
        let is_word = |it: &&str| it.len() > 1 && it.bytes().all(|byte| byte.is_ascii_lowercase());
        keywords.extend(literals.filter(is_word).map(str::to_owned));
    }
    keywords
}

/// The words in some code, where an escape like `\s` is no part of the word after it.
fn words(code: &str) -> BTreeSet<String> {
    let code = code.replace(r"\ze", " ");
    let words = code.split(|it: char| !it.is_ascii_alphanumeric() && !"\\-".contains(it));
    words.filter_map(|word| word.split('\\').next()).map(str::to_owned).collect()
}

fn textmate_patterns() -> String {
    let grammar = read("editors/vscode/syntaxes/costgame.tmLanguage.json");
    let patterns = ["\"match\": \"", "\"begin\": \""].into_iter().flat_map(|key| {
        grammar.split(key).skip(1).map(|rest| rest.split("\",").next().unwrap().to_owned())
    });
    Vec::from_iter(patterns).join(" ")
}

fn vim_patterns() -> String {
    let script = read("editors/vim/syntax/costgame.vim");
    let patterns = script.lines().filter(|line| !line.starts_with('"')).flat_map(|line| match line
        .starts_with("syntax keyword")
    {
        true => line.split(" contained ").skip(1).collect(),
        false => Vec::from_iter(line.split('/').skip(1).step_by(2)),
    });
    Vec::from_iter(patterns).join(" ")
}

fn emacs_strings() -> String {
    Vec::from_iter(keywords(&read("editors/emacs/costgame-mode.el").replace("\\\\_>", "")))
        .join(" ")
}

/// The words that `editors/test/scopes.txt` wants highlighted as part of the language.
fn tested_words() -> String {
    let table = read("editors/test/scopes.txt");
    let rows = table.lines().zip(table.lines().skip(1)).filter(|(_, it)| it.starts_with("= "));
    let marked = rows.flat_map(|(code, letters)| {
        let keep = |(character, letter)| if "ktfl".contains(letter) { character } else { ' ' };
        code.chars().zip(letters.chars()).map(keep)
    });
    marked.collect()
}

#[test]
fn every_editor_knows_every_keyword() {
    let keywords = keywords(&read("grammar/game.pest"));
    assert!(keywords.contains("arena") && keywords.contains("except"), "{keywords:?}");
    for (editor, code) in [
        ("VS Code", textmate_patterns()),
        ("Vim", vim_patterns()),
        ("Emacs", emacs_strings()),
        ("editors/test/scopes.txt", tested_words()),
    ] {
        let known = words(&code);
        let missing = Vec::from_iter(keywords.difference(&known));
        assert!(missing.is_empty(), "{editor} lacks {missing:?}");
    }
}

#[test]
fn the_games_that_the_editors_are_tested_on_compile() {
    for name in ["contextual", "layout", "objectives", "requirements"] {
        let source = read(&format!("editors/test/{name}.game"));
        Test::new("check --no-solve test.game").game(source).run();
    }
}

#[test]
fn the_extensions_have_the_version_of_the_crate() {
    let version = format!("version = \"{}\"", env!("CARGO_PKG_VERSION"));
    assert!(read("editors/zed/extension.toml").lines().any(|line| line == version));
    let manifest: serde_json::Value =
        serde_json::from_str(&read("editors/vscode/package.json")).unwrap();
    assert_eq!(manifest["version"], env!("CARGO_PKG_VERSION"));
}

/// A snippet's body with each placeholder's default, or its first choice.
fn expand(body: &str) -> String {
    let mut pieces = body.split("${");
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (placeholder, rest) = piece.split_once('}').unwrap();
        text.extend([placeholder.split([':', '|', ',']).nth(1).unwrap(), rest]);
    }
    text.replace("$0", "")
}

#[test]
fn every_snippet_parses() {
    let snippets: serde_json::Map<_, _> =
        serde_json::from_str(&read("editors/vscode/snippets.json")).unwrap();
    let expanded = snippets.values().map(|snippet| {
        let lines = snippet["body"].as_array().unwrap().iter().map(|it| it.as_str().unwrap());
        let text = expand(&Vec::from_iter(lines).join("\n"));
        let is_line = text.starts_with("player0") || text.starts_with("stop");
        if is_line { format!("arena {{ {text} }}") } else { text }
    });
    Test::new("fmt -").stdin(String::from_iter(expanded)).run().stdout_has("policy mine {");
}
