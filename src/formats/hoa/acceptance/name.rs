//! The formulas that the names in an `acc-name:` line stand for.

use crate::formats::hoa::errors::Checked;
use crate::formats::hoa::lexer::{Lexer, Token};

/// A name that the format defines, with its parameters.
pub enum Name {
    /// Each clause is a `Fin` if it has one, and then so many `Inf`. Each atom has a set of its own.
    Clauses {
        shape: Shape,
        has_fin: bool,
        inf_count: u32,
        count: u32,
    },
    /// By pair, the number of its `Inf`.
    GeneralizedRabin(Vec<u32>),
    Parity {
        is_max: bool,
        is_odd: bool,
        count: u32,
    },
}

#[derive(Clone, Copy)]
pub enum Shape {
    /// A conjunction of disjunctions, like Streett.
    Conjunctive,
    /// A disjunction of conjunctions, like Rabin.
    Disjunctive,
}

impl Name {
    /// Takes the rest of the line. Absent for an unknown name, since a tool may coin its own.
    pub fn read(lexer: &mut Lexer<'_>) -> Checked<Option<Name>> {
        let mut words = Vec::new();
        let mut numbers = Vec::new();
        while !matches!(lexer.token, Token::Header | Token::Body) {
            match lexer.token {
                Token::Number(number) => numbers.push(number),
                _ => words.push(lexer.text()),
            }
            lexer.advance()?;
        }
        let clauses =
            |shape, has_fin, inf_count, count| Name::Clauses { shape, has_fin, inf_count, count };
        Ok(Some(match (&words[..], &numbers[..]) {
            (["all"], []) => clauses(Shape::Conjunctive, false, 1, 0),
            (["none"], []) => clauses(Shape::Disjunctive, true, 0, 0),
            (["Buchi"], []) => clauses(Shape::Conjunctive, false, 1, 1),
            (["co-Buchi"], []) => clauses(Shape::Disjunctive, true, 0, 1),
            (["generalized-Buchi"], &[count]) => clauses(Shape::Conjunctive, false, 1, count),
            (["generalized-co-Buchi"], &[count]) => clauses(Shape::Disjunctive, true, 0, count),
            (["Streett"], &[count]) => clauses(Shape::Conjunctive, true, 1, count),
            (["Rabin"], &[count]) => clauses(Shape::Disjunctive, true, 1, count),
            (["generalized-Rabin"], [count, sizes @ ..]) if *count as usize == sizes.len() => {
                Name::GeneralizedRabin(sizes.to_vec())
            }
            (&["parity", order @ ("min" | "max"), wins @ ("even" | "odd")], &[count]) => {
                Name::Parity { is_max: order == "max", is_odd: wins == "odd", count }
            }
            _ => return Ok(None),
        }))
    }

    /// The formula depends on each of the sets below this number.
    pub fn set_count(&self) -> u64 {
        match *self {
            Name::Clauses { has_fin, inf_count, count, .. } => {
                (u64::from(has_fin) + u64::from(inf_count)) * u64::from(count)
            }
            Name::GeneralizedRabin(ref sizes) => {
                sizes.iter().map(|&size| 1 + u64::from(size)).sum()
            }
            Name::Parity { count, .. } => count.into(),
        }
    }

    /// As the format writes it. Its length grows with [`Name::set_count`].
    pub fn formula(&self) -> String {
        match *self {
            Name::Clauses { shape, has_fin, inf_count, count } => {
                clauses(shape, has_fin, &vec![inf_count; count as usize])
            }
            Name::GeneralizedRabin(ref sizes) => clauses(Shape::Disjunctive, true, sizes),
            Name::Parity { is_max, is_odd, count } => parity(is_max, is_odd, count),
        }
    }
}

fn clauses(shape: Shape, has_fin: bool, inf_counts: &[u32]) -> String {
    let (outer, inner, empty) = match shape {
        Shape::Conjunctive => (" & ", " | ", "t"),
        Shape::Disjunctive => (" | ", " & ", "f"),
    };
    let mut sets = 0_u64..;
    let clause = |&inf_count: &u32| {
        let words = has_fin.then_some("Fin").into_iter().chain((0..inf_count).map(|_| "Inf"));
        let atoms =
            Vec::from_iter(words.zip(&mut sets).map(|(word, set)| format!("{word}({set})")));
        let is_bare = atoms.len() == 1 || inf_counts.len() == 1;
        if is_bare { atoms.join(inner) } else { format!("({})", atoms.join(inner)) }
    };
    match inf_counts {
        [] => empty.to_owned(),
        _ => Vec::from_iter(inf_counts.iter().map(clause)).join(outer),
    }
}

fn parity(is_max: bool, is_odd: bool, count: u32) -> String {
    if count == 0 {
        // The largest of no colors counts as -1, and the smallest as 0.
        return if is_max == is_odd { "t" } else { "f" }.to_owned();
    }
    let level = |rank: u32| {
        let set = if is_max { count - 1 - rank } else { rank };
        let (word, junction) = if (set % 2 == 1) == is_odd { ("Inf", '|') } else { ("Fin", '&') };
        match count - rank {
            1 => format!("{word}({set})"),
            2 => format!("{word}({set}) {junction} "),
            _ => format!("{word}({set}) {junction} ("),
        }
    };
    String::from_iter((0..count).map(level)) + &")".repeat(count.saturating_sub(2) as usize)
}
