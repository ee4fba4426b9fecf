// Accepts all that grammar/game.pest does, and a little more, such as a reserved word for a name.
//
// Each role of a name has its own node, so that no two patterns of a query capture one node.
// Editors disagree on which of two such patterns wins.

/** From loosest to tightest. */
enum Level {
  Conditional = 1,
  Implies,
  Or,
  And,
  Not,
  Comparison,
  Range,
  Sum,
  Product,
  Negation,
  Postfix,
}

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
/** They may follow the trailing comma of a list of vertices or pairs. */
const OBJECTIVE_PARTS = ["using", "assuming", "avoid"];
/** They may stand where a vertex may. */
const BEFORE_VERTEX = [...OBJECTIVE_PARTS, "memory", "ties"];
/** They may begin a type, or a line of a function's body. */
const BEFORE_OPERAND = ["set", "array", "let"];

type Symbols = GrammarSymbols<string>;

const list = (element: RuleOrLiteral) => seq(element, repeat(seq(",", element)), optional(","));
const inParentheses = (element: RuleOrLiteral) => seq("(", optional(list(element)), ")");
const inBraces = (content: RuleOrLiteral) => seq("{", content, "}");

/**
 * A name in a role. The lexer prefers a keyword wherever one may stand, so `keywords` has to list
 * those that may stand in the same place.
 */
const name = ($: Symbols, role: SymbolRule<string>, keywords: string[] = []) =>
  choice(...[$._word, ...keywords].map((word) => alias(word, role)));

const vertex = ($: Symbols) =>
  choice(name($, $.vertex, BEFORE_VERTEX), alias($.number, $.vertex), alias($._quoted, $.vertex));

/** A list, or a comprehension. */
const elements = ($: Symbols) =>
  optional(choice(list($._expression), seq($._expression, repeat1($._clause), optional(","))));

export default grammar({
  name: "costgame",
  word: ($) => $._word,
  extras: ($) => [/[\s\p{White_Space}\u200B\uFEFF]/u, $.comment, $.result],
  conflicts: ($) => [[$._alternatives], [$._pair_entries], [$._expression, $._let]],

  rules: {
    source_file: ($) =>
      repeat(
        choice(
          $.const_item,
          $.type_item,
          $.enum_item,
          $.record_item,
          $.fn_item,
          $.players_item,
          $.arena_item,
          $.cost_item,
          $.pair_item,
          $.recurring_item,
          $.policy_item,
          $.monitor_item,
          $.objective_item,
          $.expect_item,
        ),
      ),

    const_item: ($) =>
      seq("const", name($, $.constant_name), optional(seq(":", $._type)), $._value),
    type_item: ($) => seq("type", name($, $.type_name), "=", $._type, ";"),
    enum_item: ($) => seq("enum", name($, $.type_name), $.variants),
    variants: ($) => inBraces(list(name($, $.constant_name))),
    record_item: ($) => seq("record", name($, $.type_name), $.fields),
    fields: ($) => inBraces(list(seq(name($, $.field_name), ":", $._type))),
    fn_item: ($) => seq("fn", name($, $.function_name), $.parameters, choice($._value, $.body)),
    _value: ($) => seq("=", $._expression, ";"),
    body: ($) => inBraces(seq(repeat($.let_line), $._expression)),
    let_line: ($) => seq($._let, ";"),
    players_item: ($) => seq("players", list(name($, $.player)), ";"),
    parameters: ($) => inParentheses($.parameter),
    parameter: ($) => seq(name($, $.parameter_name, BEFORE_OPERAND), ":", $._type),

    _type: ($) => choice($.set_type, $.array_type, $._expression),
    set_type: ($) => seq("set", "of", $._type),
    array_type: ($) => prec(Level.Postfix + 1, seq("array", "[", $._type, "]", "of", $._type)),

    arena_item: ($) => seq("arena", $.arena_lines),
    arena_lines: ($) => inBraces(repeat(choice($.start_line, $.stop_line, $.family_line))),
    start_line: ($) => seq("start", $.moves, ";"),
    stop_line: ($) => seq("stop", $.vertices, ";"),
    family_line: ($) =>
      seq(
        name($, $.player, ["start", "stop"]),
        vertex($),
        optional($.parameters),
        optional(seq("color", $._expression)),
        "->",
        $.moves,
        ";",
      ),
    moves: ($) => list($.move),
    move: ($) => seq(vertex($), optional($.arguments), repeat($._clause)),

    pattern: ($) => choice($.wildcard, seq(vertex($), optional($.pattern_arguments))),
    pattern_arguments: ($) => inParentheses(choice($.wildcard, $._expression)),
    vertices: ($) => seq(choice($.none, $._alternatives), optional(seq("except", $._alternatives))),
    _alternatives: ($) => list(seq($.pattern, optional($.if_clause))),
    _edges: ($) => seq($.pattern, "->", $.pattern, optional($.if_clause)),

    cost_item: ($) => seq("cost", name($, $.function_name), optional($.parameters), $.cost_rules),
    cost_rules: ($) => inBraces(repeat($.cost_rule)),
    cost_rule: ($) => seq($._edges, ":", $._expression, ";"),

    pair_item: ($) => seq("pair", name($, $.function_name), optional($.parameters), $.pair_lines),
    pair_lines: ($) => inBraces(repeat($.pair_line)),
    pair_line: ($) =>
      seq(choice(seq(choice("request", "response"), $.vertices), seq("cost", $.instance)), ";"),
    instance: ($) => seq(name($, $.function_name, OBJECTIVE_PARTS), optional($.arguments)),
    _pair_entries: ($) => list($.pair_entry),
    pair_entry: ($) => seq($.instance, optional($.deadline), repeat($._clause)),
    deadline: ($) => seq("within", $._expression),
    recurring_item: ($) =>
      seq("recurring", name($, $.function_name), optional($.parameters), ":", $.vertices, ";"),

    policy_item: ($) => seq("policy", name($, $.function_name), $.policy_lines),
    policy_lines: ($) => inBraces(repeat(choice($.memory_line, $.ties_line, $.policy_rule))),
    ties_line: ($) => seq("ties", name($, $.player), ";"),
    monitor_item: ($) => seq("monitor", name($, $.function_name), $.policy_lines),
    memory_line: ($) => seq("memory", $.parameter, $._value),
    policy_rule: ($) => seq($._edges, optional(seq(":", list($.assignment))), ";"),
    assignment: ($) => seq(name($, $.parameter_name), "=", $._expression),

    objective_item: ($) =>
      seq("objective", name($, $.function_name), ":", choice($._goal, $.avoid_part), ";"),
    _goal: ($) =>
      seq(
        choice(seq($.condition, optional(seq("of", $._pair_entries))), seq("reach", $.vertices)),
        optional($.using_part),
        optional(seq("assuming", $._pair_entries)),
        optional($.avoid_part),
      ),
    condition: () =>
      seq(
        optional(choice(seq(choice("bounded", "strict"), optional("cost")), "finitary", "cost")),
        choice("parity", "streett"),
      ),
    using_part: ($) => seq("using", $.instance),
    avoid_part: ($) => seq("avoid", $.vertices),

    expect_item: ($) =>
      seq(
        "expect",
        name($, $.function_name),
        optional(seq("under", name($, $.function_name))),
        ":",
        choice($.bound_claim, $.wins_claim),
        ";",
      ),
    bound_claim: ($) =>
      seq(
        "bound",
        optional(seq("of", $.instance)),
        choice(...COMPARISONS),
        $._expression,
        repeat($._clause),
      ),
    wins_claim: ($) => seq(name($, $.player, ["bound"]), "wins", optional(seq("from", $.vertices))),

    _expression: ($) =>
      choice(
        $.number,
        $.boolean,
        name($, $.name, BEFORE_OPERAND),
        $.call,
        $.record_value,
        $.set_value,
        $.array_value,
        $.parenthesized,
        $.postfix,
        $.unary,
        $.binary,
        $.conditional,
      ),
    call: ($) => seq(name($, $.called_name, BEFORE_OPERAND), $.call_arguments),
    call_arguments: ($) => seq("(", elements($), ")"),
    arguments: ($) => inParentheses($._expression),
    record_value: ($) => seq(name($, $.type_name, BEFORE_OPERAND), $.changes),
    set_value: ($) => inBraces(optional(list(seq($._expression, repeat($._clause))))),
    array_value: ($) => seq("[", elements($), "]"),
    parenthesized: ($) => seq("(", $._expression, ")"),

    postfix: ($) =>
      prec(Level.Postfix, seq($._expression, choice($._step, seq("with", $.changes)))),
    _step: ($) => choice(seq(".", name($, $.field_name)), $.index),
    index: ($) => seq("[", $._expression, "]"),
    changes: ($) => inBraces(optional(list($.change))),
    change: ($) => seq(choice(name($, $.field_name), $.index), repeat($._step), "=", $._expression),

    unary: ($) =>
      choice(
        prec(Level.Not, seq("not", $._expression)),
        prec(Level.Negation, seq("-", $._expression)),
      ),
    binary: ($) => {
      const operation = (operator: RuleOrLiteral) => seq($._expression, operator, $._expression);
      return choice(
        prec.right(Level.Implies, operation("implies")),
        prec.left(Level.Or, operation("or")),
        prec.left(Level.And, operation("and")),
        prec.left(Level.Comparison, operation(choice(...COMPARISONS, "in", seq("not", "in")))),
        prec.left(Level.Range, operation("..")),
        prec.left(Level.Sum, operation(choice("+", "-"))),
        prec.left(Level.Product, operation(choice("*", "/", "%", "&"))),
      );
    },
    conditional: ($) =>
      prec(
        Level.Conditional,
        seq("if", $._expression, "then", $._expression, "else", $._expression),
      ),

    _clause: ($) => choice($.for_clause, $.if_clause, $.let_clause),
    for_clause: ($) => seq("for", name($, $.local_name), "in", $._expression),
    if_clause: ($) => seq("if", $._expression),
    let_clause: ($) => $._let,
    _let: ($) => seq("let", name($, $.local_name, ["implies"]), "=", $._expression),

    boolean: () => choice("true", "false"),
    none: () => "none",
    wildcard: () => "_",
    number: () => /[0-9]+/,
    _word: () => /[_\p{XID_Start}][\p{XID_Continue}']*/u,
    _quoted: () => /"([^"\\\r\n]|\\["\\])*"/,
    result: () => /\/\/>[^\r\n]*/,
    comment: () => token(choice(/\/\/([^>\r\n][^\r\n]*)?/, /\/\*([^*]|\*+[^*/])*\*+\//)),
  },
});
