//! Paths through an arena, like `a -> b -> c`, to follow a colon.

/// A fold takes a line itself, so it has to hide more lines than this.
pub const MOST_LINES_UNFOLDED: usize = 2;

/// A long path has a vertex on each line, so that the values which lead to a fault can be compared.
/// A very long one loses its middle.
pub fn route<T: Copy>(path: &[T], name: impl Fn(T) -> String) -> String {
    const HEAD: usize = 4;
    const TAIL: usize = 12;
    const INLINE_WIDTH: usize = 60;
    let named = |part: &[T]| Vec::from_iter(part.iter().map(|&vertex| name(vertex)));
    let names = match path.len().saturating_sub(HEAD + TAIL) {
        ..=MOST_LINES_UNFOLDED => named(path),
        hidden => {
            let fold = vec![format!("... {hidden} more ...")];
            [named(&path[..HEAD]), fold, named(&path[HEAD + hidden..])].concat()
        }
    };
    match names.join(" -> ") {
        inline if inline.len() <= INLINE_WIDTH => format!(" {inline}"),
        _ => format!("\n     {}", names.join("\n  -> ")),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_fold_hides_three_lines_or_more() {
        let route = |length| super::route(&Vec::from_iter(0..length), |index| format!("v{index}"));
        assert!(route(18).contains("v3\n  -> v4\n  -> v5\n  -> v6\n"));
        assert!(route(19).contains("v3\n  -> ... 3 more ...\n  -> v7\n"));
    }
}
