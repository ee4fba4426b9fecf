//! The table of modules in `docs/architecture.md` is true: each imports only those above it.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::project_path;

fn product_files(path: &Path) -> Vec<PathBuf> {
    let name = path.file_stem().unwrap();
    if ["tests", "testing", "fuzzing", "figure_one"].iter().any(|it| name == *it) {
        return Vec::new();
    }
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| product_files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// Each file of the product with its module and the modules that it names.
fn imports() -> Vec<(PathBuf, String, Vec<String>)> {
    let source = project_path("src");
    let of_file = |path: PathBuf| {
        let top = path.strip_prefix(&source).unwrap().iter().next().unwrap();
        let module = top.to_str().unwrap().trim_end_matches(".rs").to_owned();
        let text = fs::read_to_string(&path).unwrap();
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let word =
            |rest: &str| rest.split(|it: char| !it.is_ascii_lowercase()).next().unwrap().to_owned();
        let named = code.split("crate::").skip(1).map(word).filter(|it| !it.is_empty()).collect();
        (path, module, named)
    };
    product_files(&source)
        .into_iter()
        .map(of_file)
        .filter(|it| it.1 != "lib" && it.1 != "main")
        .collect()
}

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
    for (path, module, named) in imports() {
        for other in named {
            assert!(rank(&other) <= rank(&module), "{} imports `{other}`", path.display());
        }
    }
}

#[test]
fn the_solvers_and_the_verifier_share_only_plain_data() {
    for (path, module, named) in imports() {
        let allowed: &[&str] = match module.as_str() {
            "solve" => &["budget", "intern", "ir", "stack", "tuning", "solve"],
            "plays" | "verify" => &["budget", "ir", "plays", "verify"],
            _ => continue,
        };
        assert!(named.iter().all(|it| allowed.contains(&it.as_str())), "{}", path.display());
    }
}
