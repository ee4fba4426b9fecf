//! Markdown tables, printed a row at a time, and their place in the manual.

use std::cell::RefCell;
use std::{fs, io};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/performance.md");

thread_local! {
    /// The lines of each table of the running section.
    static PRINTED: RefCell<Vec<Vec<String>>> = RefCell::default();
}

pub fn header(titles: &[&str]) {
    println!();
    PRINTED.with_borrow_mut(|tables| tables.push(Vec::new()));
    print(format!("| {} |", titles.join(" | ")));
    print(format!("|---{}|", "|--:".repeat(titles.len() - 1)));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    print(format!("| {} |", Vec::from_iter(cells).join(" | ")));
}

fn print(line: String) {
    println!("{line}");
    PRINTED.with_borrow_mut(|tables| tables.last_mut().expect("a header comes first").push(line));
}

/// Puts the tables printed since the last call in place of those under the section's heading.
pub fn write_into_manual(section: &str) -> io::Result<()> {
    let page = fs::read_to_string(PAGE)?;
    let heading = format!("## `{section}`");
    let mut tables = PRINTED.take().into_iter();
    let mut missing = 0;
    let mut text = String::new();
    let mut is_inside = false;
    let is_row = |line: &str| line.starts_with('|');
    for block in Vec::from_iter(page.lines()).chunk_by(|a, b| is_row(a) && is_row(b)) {
        if block[0].starts_with("## ") {
            is_inside = block[0].starts_with(&heading);
        }
        if !is_inside || !is_row(block[0]) {
            text += &block.join("\n");
        } else if let Some(table) = tables.next() {
            text += &table.join("\n");
        } else {
            missing += 1;
        }
        text.push('\n');
    }
    if missing + tables.len() > 0 {
        println!("\nThe manual has another number of tables here, so it is left as it is.");
        return Ok(());
    }
    fs::write(PAGE, text)
}
