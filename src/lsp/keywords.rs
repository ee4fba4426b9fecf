//! What hover and completion say of the language's own words.

const BUILT_INS: [(&str, &str); 8] = [
    ("abs", "`abs(x)` is the absolute value."),
    ("size", "`size(S)` is the number of members of a set."),
    ("min", "`min(a, b, ...)` or `min(e for x in D)` is the least value."),
    ("max", "`max(a, b, ...)` or `max(e for x in D)` is the greatest value."),
    ("all", "`all(c for x in D)` tells whether the condition holds for every value."),
    ("any", "`any(c for x in D)` tells whether the condition holds for some value."),
    ("sum", "`sum(e for x in D)` adds the values."),
    ("subsets", "`for x in subsets(S)` runs through all subsets of a set."),
];

const KEYWORDS: [(&str, &str); 14] = [
    ("start", "The arena is what can be reached from these vertices."),
    ("color", "An odd color is a request. A higher even color answers it."),
    ("request", "The vertices at which this pair is requested."),
    ("response", "The vertices that answer this pair's open requests."),
    ("parity", "Requests are odd colors, and a higher even color answers them."),
    ("streett", "Requests and responses are those of the pairs."),
    ("bounded", "One bound limits the waits of a play from its start."),
    ("finitary", "From some point of a play on, one bound limits the waits, counted in steps."),
    ("using", "The cost function that measures the waits."),
    ("bound", "The least bound on the waits that Player 0 can keep to from all start vertices."),
    ("wins", "From every start vertex, or from the vertices after `from`."),
    ("player0", "The player whose objective it is."),
    ("player1", "The opponent."),
    ("const", "A constant. `-D NAME=EXPR` on the command line replaces its value."),
];

pub fn explanation(word: &str) -> Option<&'static str> {
    BUILT_INS.iter().chain(&KEYWORDS).find(|&&(name, _)| name == word).map(|&(_, text)| text)
}
