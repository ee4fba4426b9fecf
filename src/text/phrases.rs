//! Numbers and lists in English.

use std::fmt::Display;

use num_bigint::BigUint;

/// A natural number of any size, with commas from 10,000 on.
pub fn number(count: impl Display) -> String {
    let digits = count.to_string();
    if digits.len() < 5 {
        return digits;
    }
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    Vec::from_iter(groups).join(",")
}

pub fn counted(count: impl Display, one: &str, many: &str) -> String {
    let number = number(count);
    format!("{number} {}", if number == "1" { one } else { many })
}

/// The first of `total` items, and as many more as fit in `width` bytes: `a, b and 5 more`.
/// A last item that is left alone is named, whatever the width.
pub fn some_of(
    items: impl Iterator<Item = String>,
    total: impl Into<BigUint>,
    width: usize,
) -> String {
    let total = total.into();
    let mut shown = Vec::new();
    let mut length = 0;
    for item in items {
        length += item.len() + 2;
        if length > width && !shown.is_empty() && total > (shown.len() + 1).into() {
            break;
        }
        shown.push(item);
    }
    match total > shown.len().into() {
        true => format!("{} and {} more", shown.join(", "), number(total - shown.len())),
        false => shown.join(", "),
    }
}

/// A name like `served(1)` as one identifier: `served_1`.
pub fn joined(name: &str) -> String {
    let name = name.replace('-', "minus").replace("{}", "empty");
    let words = name.split(['(', ')', '{', '}', '[', ']', ',', '=', ' ']);
    Vec::from_iter(words.filter(|word| !word.is_empty())).join("_")
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_more_is_named() {
        let some_of =
            |total: usize| super::some_of(('a'..).take(total).map(String::from), total, 6);
        assert_eq!([2, 3, 4].map(some_of), ["a, b", "a, b, c", "a, b and 2 more"]);
    }
}
