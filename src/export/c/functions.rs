//! The C functions that read, compare and print each of the user's types.

use super::Names;
use crate::export::lines;
use crate::export::types::{Domain, Structure, Types};
use crate::model::{EnumType, Type};

/// C99 compilers need not take a longer string.
const LONGEST_STRING: usize = 4000;

pub fn of_enum(EnumType { name, variants }: &EnumType, names: &Names) -> String {
    let prefix = &names.prefix;
    let tag = names.types.of(name);
    let full_tag = names.tags.of(tag);
    let cases = lines(names.variants[name].iter().zip(variants), |(enumerator, variant)| {
        format!("    case {enumerator}: {} break;", put(variant, names).join(" "))
    });
    format!(
        "static inline void {prefix}_print_{tag}(struct {prefix}_text_buffer *text, enum {full_tag} it) {{
    switch (it) {{
{cases}    }}
}}
"
    )
}

pub fn of_structure(
    Structure { fields, pieces, .. }: &Structure,
    tag: &str,
    names: &Names,
) -> String {
    let mut bodies = Bodies::default();
    bodies.print.extend(put(&pieces[0], names));
    let members = names.members.of(fields.iter().map(|it| &it.name));
    for ((member, field), piece) in members.iter().zip(fields).zip(&pieces[1..]) {
        bodies.append(Bodies::of(&field.declared, "it->", member, 0, names));
        bodies.print.extend(put(piece, names));
    }
    bodies.functions(tag, names)
}

pub fn of_vertex(types: &Types, family_width: usize, names: &Names) -> String {
    let prefix = &names.prefix;
    let mut cases = Bodies::default();
    for ((family, tag), (enumerator, member)) in names.types.families(types).zip(&names.families) {
        let Bodies { read, same, print } = match family.fields.is_empty() {
            true => Bodies { print: put(&family.pieces[0], names), ..Bodies::default() },
            false => Bodies::of_struct(tag, "it->", &format!("as.{member}"), names),
        };
        let case = |mut statements: Vec<String>| {
            statements.insert(0, format!("case {enumerator}:"));
            vec![statements.join(" ") + " break;"]
        };
        cases.append(Bodies { read: case(read), same: case(same), print: case(print) });
    }
    let switch = |first: Option<String>, subject: &str, cases: Vec<String>| {
        let opening = first.into_iter().chain([format!("switch ({subject}->family) {{")]);
        Vec::from_iter(opening.chain(cases).chain(["}".to_owned()]))
    };
    let family = format!("it->family = (enum {prefix}_family){prefix}_take(bits, {family_width});");
    let bodies = Bodies {
        read: switch(Some(family), "it", cases.read),
        same: switch(Some("if (a->family != b->family) return false;".to_owned()), "a", cases.same),
        print: switch(None, "it", cases.print),
    };
    bodies.functions("vertex", names)
}

/// The statements that read a part of `*it`, compare it in `*a` and `*b`, and print it.
#[derive(Default)]
struct Bodies {
    read: Vec<String>,
    same: Vec<String>,
    print: Vec<String>,
}

impl Bodies {
    /// `part` is a path such as `queues[i0]`, inside `depth` loops. `root` leads up to it.
    fn of(declared: &Type, root: &str, part: &str, depth: usize, names: &Names) -> Bodies {
        match declared {
            Type::Bool | Type::Range(..) | Type::Enum(_) => {
                let domain = Domain::of(declared);
                let cast = names.scalar(declared);
                let first = integer(domain.first);
                let width = domain.width();
                Bodies {
                    read: vec![format!(
                        "{root}{part} = ({cast}){}_take_number(bits, {first}, {width});",
                        names.prefix
                    )],
                    same: vec![compare(part)],
                    print: vec![print_scalar(declared, &format!("{root}{part}"), names)],
                }
            }
            Type::Record { name, .. } => Bodies::of_struct(names.types.of(name), root, part, names),
            Type::Set(member) => Bodies::of_set(member, root, part, depth, names),
            // Compilers warn both of a loop that never runs and of an unused parameter.
            Type::Array { index, .. } if Domain::of(index).count() == 0 => Bodies {
                read: vec![format!("(void)bits, (void){root}{part};")],
                same: vec![format!("(void)a->{part}, (void)b->{part};")],
                print: [vec![format!("(void){root}{part};")], put("[]", names)].concat(),
            },
            Type::Array { index, element } => {
                let at = format!("i{depth}");
                let head = format!(
                    "for (uint32_t {at} = 0; {at} < {}; {at}++)",
                    Domain::of(index).count()
                );
                let Bodies { read, same, mut print } =
                    Bodies::of(element, root, &format!("{part}[{at}]"), depth + 1, names);
                print.insert(0, format!("if ({at} > 0) {}_put(text, \", \");", names.prefix));
                let print = [put("[", names), block(&head, print), put("]", names)].concat();
                Bodies { read: block(&head, read), same: block(&head, same), print }
            }
        }
    }

    fn of_struct(tag: &str, root: &str, part: &str, Names { prefix, .. }: &Names) -> Bodies {
        Bodies {
            read: vec![format!("{prefix}_read_{tag}(bits, &{root}{part});")],
            same: vec![format!("if (!{prefix}_same_{tag}(&a->{part}, &b->{part})) return false;")],
            print: vec![format!("{prefix}_print_{tag}(text, &{root}{part});")],
        }
    }

    fn of_set(member: &Type, root: &str, part: &str, depth: usize, names: &Names) -> Bodies {
        let prefix = &names.prefix;
        let domain = Domain::of(member);
        let mut bodies = Bodies::default();
        let count = domain.count();
        let word =
            |index: &str| if count > 64 { format!("{part}[{index}]") } else { part.to_owned() };
        let cast = if count > 32 { "" } else { "(uint32_t)" };
        for index in 0..count.div_ceil(64).max(1) {
            let word = word(&index.to_string());
            let width = (count - 64 * index).min(64);
            bodies.read.push(format!("{root}{word} = {cast}{prefix}_take(bits, {width});"));
            bodies.same.push(compare(&word));
        }
        let bit = format!("bit{depth}");
        let found = format!("found{depth}");
        let mut each = vec![
            format!(
                "if (({root}{} >> ({bit} % 64) & 1) == 0) continue;",
                word(&format!("{bit} / 64"))
            ),
            format!("if ({found}++ > 0) {prefix}_put(text, \", \");"),
        ];
        match names.types.table_of(member) {
            Some(table) => {
                let Bodies { read, print, .. } = Bodies::of(member, "", "member", depth + 1, names);
                each.extend([look_up(member, table, &bit, names), read, print].concat());
            }
            None => {
                let value =
                    format!("({})({} + {bit})", names.scalar(member), integer(domain.first));
                each.push(print_scalar(member, &value, names));
            }
        }
        let head = format!("for (int {bit} = 0, {found} = 0; {bit} < {count}; {bit}++)");
        Bodies { print: [put("{", names), block(&head, each), put("}", names)].concat(), ..bodies }
    }

    fn append(&mut self, Bodies { read, same, print }: Bodies) {
        self.read.extend(read);
        self.same.extend(same);
        self.print.extend(print);
    }

    fn functions(mut self, tag: &str, Names { prefix, tags, .. }: &Names) -> String {
        let subject = format!("struct {}", tags.of(tag));
        self.same.push("return true;".to_owned());
        let function =
            |head: String, body| lines(block(&format!("static inline {head}"), body), |line| line);
        [
            function(format!("void {prefix}_read_{tag}(struct {prefix}_bit_reader *bits, {subject} *it)"), self.read),
            function(format!("bool {prefix}_same_{tag}(const {subject} *a, const {subject} *b)"), self.same),
            function(format!("void {prefix}_print_{tag}(struct {prefix}_text_buffer *text, const {subject} *it)"), self.print),
        ]
        .join("\n")
    }
}

/// Declares `member`, and `bits` to read it from.
fn look_up(
    member: &Type,
    table: usize,
    bit: &str,
    names @ Names { prefix, .. }: &Names,
) -> Vec<String> {
    let row = format!("{prefix}_row(&{prefix}_members_{table}, (uint32_t){bit})");
    vec![
        format!("struct {prefix}_bit_reader row = {row}, *bits = &row;"),
        format!("{};", names.declaration(member, "member".to_owned())),
    ]
}

/// The public function that finds the bit of a record in a set.
pub fn bit_of(table: usize, member: &Type, names: &Names) -> Option<String> {
    let Type::Record { name, .. } = member else { return None };
    let prefix = &names.prefix;
    let tag = names.types.of(name);
    let mut each = look_up(member, table, "bit", names);
    each.push(format!("{prefix}_read_{tag}(bits, &member);"));
    each.push(format!("if ({prefix}_same_{tag}(&member, it)) return bit;"));
    let mut body =
        block(&format!("for (int bit = 0; bit < {}; bit++)", Domain::of(member).count()), each);
    body.push("return -1;".to_owned());
    let head =
        format!("static inline int {prefix}_bit_of_{tag}(const struct {} *it)", names.tags.of(tag));
    Some(lines(block(&head, body), |line| line))
}

fn block(head: &str, body: Vec<String>) -> Vec<String> {
    let indented = body.into_iter().map(|line| format!("    {line}"));
    [format!("{head} {{")].into_iter().chain(indented).chain(["}".to_owned()]).collect()
}

fn compare(part: &str) -> String {
    format!("if (a->{part} != b->{part}) return false;")
}

fn print_scalar(declared: &Type, value: &str, names @ Names { prefix, .. }: &Names) -> String {
    match declared {
        Type::Bool => format!("{prefix}_put(text, {value} ? \"true\" : \"false\");"),
        Type::Enum(it) => format!("{prefix}_print_{}(text, {value});", names.types.of(&it.name)),
        _ => format!("{prefix}_put_number(text, {value});"),
    }
}

fn integer(number: i64) -> String {
    match number {
        i64::MIN => "INT64_MIN".to_owned(),
        -9999..=9999 => number.to_string(),
        _ => format!("{number}LL"),
    }
}

/// The statements that print `text`.
fn put(text: &str, Names { prefix, .. }: &Names) -> Vec<String> {
    let escape = |&byte: &u8| match byte {
        b'"' | b'\\' | b'?' => format!("\\{}", byte as char),
        b' '..=b'~' => (byte as char).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    let statement = |bytes: &[u8]| {
        format!("{prefix}_put(text, \"{}\");", String::from_iter(bytes.iter().map(escape)))
    };
    let statements = Vec::from_iter(text.as_bytes().chunks(LONGEST_STRING).map(statement));
    if statements.is_empty() { vec!["(void)text;".to_owned()] } else { statements }
}
