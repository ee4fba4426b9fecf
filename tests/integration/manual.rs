//! The snippets in the README and in `docs/` are true. A fence's first line says how to test it:
//!
//! - `game`: a whole file that passes `check`. If it has `//>` comments, `solve` prints exactly it,
//!   given the flags that follow the word.
//! - `game fragment`: items, or lines of an arena, without a syntax error.
//! - `game error CODE`: a file that fails `check` with this error, and with its exit code.
//! - `console`: `$ costgame` commands with their output, in which `...` stands for any lines, and
//!   `*` in a column or at the end of a line for one word, such as a time.
//!
//! A file name after the language saves the snippet for the later commands of the page.

use std::fs;
use std::path::Path;

use crate::support::{Run, Test, project_files, project_path};

struct Snippet {
    place: String,
    info: Vec<String>,
    body: String,
}

fn snippets(page: &Path) -> Vec<Snippet> {
    let text = fs::read_to_string(page).unwrap();
    let mut lines = text.lines().zip(1..);
    let mut snippets = Vec::new();
    while let Some((line, number)) = lines.next() {
        let Some((indent, info)) =
            line.split_once("```").filter(|(indent, _)| indent.trim().is_empty())
        else {
            continue;
        };
        let inside = lines.by_ref().map(|(line, _)| line).take_while(|line| line.trim() != "```");
        snippets.push(Snippet {
            place: format!("{}:{number}", page.display()),
            info: info.split_whitespace().map(str::to_owned).collect(),
            body: inside
                .flat_map(|line| [line.strip_prefix(indent).unwrap_or(line), "\n"])
                .collect(),
        });
    }
    snippets
}

/// A folder with a copy of `examples/`, in which the commands of one page run.
fn new_folder() -> Run {
    let folder = Test::new("--version").run();
    fs::create_dir(folder.path("examples")).unwrap();
    for example in fs::read_dir(project_path("examples")).unwrap().map(|it| it.unwrap().path()) {
        if example.is_dir() {
            continue;
        }
        fs::copy(&example, folder.path("examples").join(example.file_name().unwrap())).unwrap();
    }
    folder
}

fn test_game(Snippet { info, body, .. }: &Snippet) -> Result<(), String> {
    let run = |line: &str, source: &str| Test::new(line).game(source).run_unchecked();
    let require = |holds: bool, run: &Run| if holds { Ok(()) } else { Err(run.transcript()) };
    let check = run("check test.game", body);
    if info.iter().any(|word| word == "fragment") {
        let in_arena = run("check test.game", &format!("arena {{\n{body}}}\n"));
        let runs = [&check, &in_arena];
        return require(
            runs.iter().all(|run| matches!(run.code, Some(0 | 2)))
                && runs.iter().any(|run| !run.stderr.contains("error[E01")),
            &check,
        );
    }
    if let Some(position) = info.iter().position(|word| word == "error") {
        let code = info.get(position + 1).ok_or("`error` needs its code")?;
        let exit = match code.as_str() {
            "E0720" => 1,
            limit if limit.starts_with("E09") => 3,
            _ => 2,
        };
        return require(
            check.code == Some(exit) && check.stderr.contains(&format!("error[{code}]")),
            &check,
        );
    }
    require(check.code == Some(0), &check)?;
    if !body.contains("//>") {
        return Ok(());
    }
    let flags = Vec::from_iter(info.iter().skip_while(|word| !word.starts_with('-')).cloned());
    let solved = run(&format!("solve test.game {}", flags.join(" ")), body);
    require(solved.stdout == *body, &solved)
}

fn test_console(snippet: &Snippet, folder: &Run) -> Result<(), String> {
    for session in format!("\n{}", snippet.body).split("\n$ ").skip(1) {
        let (command, shown) = session.split_once('\n').unwrap_or((session, ""));
        let line = command.strip_prefix("costgame ").ok_or(format!("cannot run `{command}`"))?;
        let (line, saved) =
            line.rsplit_once(" > ").map_or((line, None), |(line, file)| (line, Some(file)));
        let (line, fed) =
            line.rsplit_once(" < ").map_or((line, None), |(line, file)| (line, Some(file)));
        let stdin = fed.map(|file| folder.read(file)).unwrap_or_default();
        let mut run = folder.then(line).stdin(stdin).run_unchecked();
        if let Some(file) = saved {
            fs::write(run.path(file), &run.stdout_bytes).unwrap();
            run.stdout.clear();
        }
        if !matches(&lines_of(shown), &lines_of(&format!("{}{}", run.stdout, run.stderr))) {
            return Err(run.transcript());
        }
    }
    Ok(())
}

fn lines_of(text: &str) -> Vec<&str> {
    text.trim_end().lines().map(str::trim_end).collect()
}

fn matches(shown: &[&str], real: &[&str]) -> bool {
    match shown.split_first() {
        None => real.is_empty(),
        Some((gap, rest)) if gap.trim() == "..." => {
            (0..=real.len()).any(|skip| matches(rest, &real[skip..]))
        }
        Some((line, rest)) => {
            real.first().is_some_and(|real| is_shown_as(real, line)) && matches(rest, &real[1..])
        }
    }
}

fn is_shown_as(real: &str, shown: &str) -> bool {
    let words = |line| Vec::from_iter(str::split_whitespace(line));
    let has_gap = shown.contains("  *") || shown.ends_with(" *");
    let fits = |(real, shown): (&str, &str)| real == shown || shown == "*";
    real == shown
        || has_gap
            && words(real).len() == words(shown).len()
            && words(real).into_iter().zip(words(shown)).all(fits)
}

#[test]
fn a_gap_stands_for_any_lines_and_nothing_else_does() {
    assert!(matches(&["a", "...", "d"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a", "...", "c"], &["a", "b", "c", "d"]));
    assert!(!matches(&["a"], &["a", "b"]));
    assert!(matches(&["a     *"], &["a 0.123"]) && !matches(&["a *"], &["a b 0.123"]));
    assert!(matches(&["a  *  3"], &["a 0.1 3"]) && !matches(&["a  *  3"], &["a 0.1 4"]));
}

#[test]
fn snippets_compile_and_show_real_output() {
    let (mut faults, mut tested) = (String::new(), 0);
    let pages = [project_path("README.md")].into_iter().chain(project_files("docs", "md"));
    for page in pages {
        let folder = new_folder();
        for snippet in snippets(&page) {
            let mut names = snippet.info.iter().skip(1).take_while(|word| !word.starts_with('-'));
            if let Some(name) = names.find(|word| word.contains('.')) {
                fs::write(folder.path(name), &snippet.body).unwrap();
            }
            let outcome = match snippet.info.first().map(String::as_str) {
                Some("game") => test_game(&snippet),
                Some("console") => test_console(&snippet, &folder),
                _ => continue,
            };
            tested += 1;
            if let Err(found) = outcome {
                faults += &format!("\n=== {}\n{found}", snippet.place);
            }
        }
    }
    assert!(tested > 0 && faults.is_empty(), "{faults}");
}

#[test]
fn the_commands_page_names_every_command_and_flag() {
    let page = fs::read_to_string(project_path("docs/commands.md")).unwrap();
    for command in crate::usage::command_names() {
        assert!(page.contains(&format!("`{command}")), "no `{command}`");
        let help = Test::new(&format!("{command} -h")).run().stdout;
        let words = help.split(|character: char| !character.is_alphanumeric() && character != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(page.contains(flag), "no `{flag}` of `{command}`");
        }
    }
}
