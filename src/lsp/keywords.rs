//! What hover and completion say of the language's own words.

use crate::compile::BUILT_IN_FUNCTIONS;

const BUILT_INS: [(&str, &str); 11] = [
    ("abs", "`abs(x)` is the absolute value."),
    ("size", "`size(S)` is the number of members of a set, or the length of an array."),
    (
        "min",
        "`min(a, b, ...)`, `min(e for x in D)` or `min` of a set or an array is the least value.",
    ),
    (
        "max",
        "`max(a, b, ...)`, `max(e for x in D)` or `max` of a set or an array is the greatest value.",
    ),
    ("all", "`all(c for x in D)` tells whether the condition holds for every value."),
    ("any", "`any(c for x in D)` tells whether the condition holds for some value."),
    ("sum", "`sum(e for x in D)` or `sum` of a set or an array adds the values."),
    ("subsets", "`for x in subsets(S)` runs through all subsets of a set."),
    (
        "arrays",
        "`for a in arrays(S for i in T)` runs through all arrays whose element `i` is in its `S`.",
    ),
    ("steps", "The cost function that charges 1 for every edge."),
    ("int", "Any integer, in the type of a constant or of a function's parameter."),
];

const PLAYERS: [(&str, &str); 2] =
    [("player0", "The player whose objective it is."), ("player1", "The opponent.")];

pub fn explanation(word: &str) -> Option<&'static str> {
    let own = BUILT_INS.iter().chain(&PLAYERS).find(|&&(name, _)| name == word);
    own.map(|&(_, text)| text).or_else(|| crate::syntax::keyword_help(word))
}

/// Whether it is the name of a function or a cost function that needs no declaration.
pub fn is_built_in(word: &str) -> bool {
    BUILT_IN_FUNCTIONS.contains(&word) || word == "steps"
}
