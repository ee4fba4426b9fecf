//! Markdown tables, printed a row at a time.

pub fn header(titles: &[&str]) {
    println!("\n| {} |", titles.join(" | "));
    println!("|---{}|", "|--:".repeat(titles.len() - 1));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", Vec::from_iter(cells).join(" | "));
}
