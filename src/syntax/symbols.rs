//! Interned names.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Gives each distinct name a small number.
///
/// Generated files call their vertices `v0`, `v1`, ... and mention them in random order. A name
/// that is one of the first few stems followed by a modest number is therefore found in an array
/// by that number, which fits the cache far better than the hash table that holds all others.
#[derive(Debug)]
pub struct Symbols {
    text: String,
    /// The name of symbol `s` is `text[bounds[s]..bounds[s + 1]]`.
    bounds: Vec<u32>,
    hashed: HashTable<(Symbol, u32)>,
    series: Vec<Series>,
    series_length_limit: usize,
}

#[derive(Debug)]
struct Series {
    stem: Box<[u8]>,
    by_number: Vec<Symbol>,
}

const ABSENT: Symbol = Symbol(u32::MAX);
const MAX_SERIES: usize = 8;

impl Symbols {
    pub(super) fn for_text_of(length: usize) -> Symbols {
        Symbols {
            text: String::new(),
            bounds: vec![0],
            hashed: HashTable::new(),
            series: Vec::new(),
            series_length_limit: length / 16,
        }
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol.index()] as usize..self.bounds[symbol.index() + 1] as usize]
    }

    /// `name` is in canonical form.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        if let Some((stem, number)) = self.split(name)
            && let Some(series) = self.series_of(stem)
        {
            return self.series[series].by_number.get(number).copied().filter(|&it| it != ABSENT);
        }
        let hash = short_hash(name);
        let is_match =
            |&(symbol, other): &(Symbol, u32)| other == hash && self.text(symbol) == name;
        self.hashed.find(widened(hash), is_match).map(|&(symbol, _)| symbol)
    }

    /// `name` is in canonical form.
    #[inline]
    pub fn intern(&mut self, name: &str) -> Symbol {
        let Some((series, number)) = self.place_in_series(name) else {
            return self.find(name).unwrap_or_else(|| {
                let (symbol, hash) = (self.push(name), short_hash(name));
                self.hashed.insert_unique(widened(hash), (symbol, hash), |entry| widened(entry.1));
                symbol
            });
        };
        let by_number = &mut self.series[series].by_number;
        if by_number.len() <= number {
            by_number.resize(number + 1, ABSENT);
        }
        if by_number[number] == ABSENT {
            self.series[series].by_number[number] = self.push(name);
        }
        self.series[series].by_number[number]
    }

    fn push(&mut self, name: &str) -> Symbol {
        self.text.push_str(name);
        self.bounds.push(self.text.len() as u32);
        Symbol(self.count() as u32 - 1)
    }

    #[inline]
    fn place_in_series(&mut self, name: &str) -> Option<(usize, usize)> {
        let (stem, number) = self.split(name)?;
        let series = self.series_of(stem).or_else(|| {
            (self.series.len() < MAX_SERIES).then(|| {
                self.series.push(Series { stem: stem.into(), by_number: Vec::new() });
                self.series.len() - 1
            })
        })?;
        Some((series, number))
    }

    #[inline]
    fn series_of(&self, stem: &[u8]) -> Option<usize> {
        // Stems are a byte or two, for which a loop beats a call of `memcmp`.
        self.series.iter().position(|series| {
            series.stem.len() == stem.len() && series.stem.iter().zip(stem).all(|(a, b)| a == b)
        })
    }

    #[inline]
    fn split<'a>(&self, name: &'a str) -> Option<(&'a [u8], usize)> {
        let bytes = name.as_bytes();
        let (mut stem_length, mut number, mut weight) = (bytes.len(), 0, 1);
        while stem_length > 0 && bytes[stem_length - 1].is_ascii_digit() && weight < 1_000_000_000 {
            stem_length -= 1;
            number += usize::from(bytes[stem_length] - b'0') * weight;
            weight *= 10;
        }
        let (stem, digits) = bytes.split_at(stem_length);
        let is_canonical = !matches!(digits, [] | [b'0', _, ..]);
        (is_canonical && number < self.series_length_limit).then_some((stem, number))
    }
}

/// Kept in the table, so that growing it reads no names.
fn short_hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
