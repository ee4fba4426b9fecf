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
/// Generated files call their vertices `v0`, `v1`, ... and mention them in random order, which
/// costs a hash table a cache miss each time. So names that are one of the first few stems and a
/// modest number are interned a block at a time, and found by arithmetic.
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
    stem: String,
    /// The first symbol of each block of consecutive numbers.
    blocks: Vec<Option<Symbol>>,
}

const BLOCK_LENGTH: usize = 256;
const MAX_SERIES: usize = 8;
const MAX_SERIES_LENGTH: usize = 1 << 23;
const MAX_STEM_LENGTH: usize = 12;
/// No line that declares a vertex of a long series is shorter.
const BYTES_PER_LINE: usize = 16;

impl Symbols {
    pub(super) fn for_text_of(length: usize) -> Symbols {
        Symbols {
            text: String::new(),
            bounds: vec![0],
            hashed: HashTable::new(),
            series: Vec::new(),
            series_length_limit: (length / BYTES_PER_LINE).min(MAX_SERIES_LENGTH),
        }
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol.index()] as usize..self.bounds[symbol.index() + 1] as usize]
    }

    /// `name` is in canonical form. It may be found although the text does not have it.
    pub fn find(&self, name: &str) -> Option<Symbol> {
        if let Some((stem, number)) = self.split(name)
            && let Some(series) = self.series_of(stem)
        {
            let first = (*self.series[series].blocks.get(number / BLOCK_LENGTH)?)?;
            return Some(Symbol(first.0 + (number % BLOCK_LENGTH) as u32));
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
                let symbol = self.push(name);
                let hash = short_hash(name);
                self.hashed.insert_unique(widened(hash), (symbol, hash), |entry| widened(entry.1));
                symbol
            });
        };
        let block = number / BLOCK_LENGTH;
        let first = self.series[series].blocks.get(block).copied().flatten();
        let first = first.unwrap_or_else(|| self.add_block(series, block));
        Symbol(first.0 + (number % BLOCK_LENGTH) as u32)
    }

    #[cold]
    fn add_block(&mut self, series: usize, block: usize) -> Symbol {
        let first = Symbol(self.count() as u32);
        for number in block * BLOCK_LENGTH..(block + 1) * BLOCK_LENGTH {
            self.text.push_str(&self.series[series].stem);
            self.push(itoa::Buffer::new().format(number));
        }
        let blocks = &mut self.series[series].blocks;
        blocks.resize(blocks.len().max(block + 1), None);
        blocks[block] = Some(first);
        first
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
                self.series.push(Series { stem: stem.into(), blocks: Vec::new() });
                self.series.len() - 1
            })
        })?;
        Some((series, number))
    }

    #[inline]
    fn series_of(&self, stem: &str) -> Option<usize> {
        // Stems are a byte or two, for which a loop beats a call of `memcmp`.
        self.series.iter().position(|series| {
            series.stem.len() == stem.len()
                && series.stem.bytes().zip(stem.bytes()).all(|(a, b)| a == b)
        })
    }

    #[inline]
    fn split<'a>(&self, name: &'a str) -> Option<(&'a str, usize)> {
        let bytes = name.as_bytes();
        let mut stem_length = bytes.len();
        let mut number = 0;
        let mut weight = 1;
        while stem_length > 0 && bytes[stem_length - 1].is_ascii_digit() && weight < 1_000_000_000 {
            stem_length -= 1;
            number += usize::from(bytes[stem_length] - b'0') * weight;
            weight *= 10;
        }
        let is_canonical = !matches!(bytes[stem_length..], [] | [b'0', _, ..]);
        let is_modest = number < self.series_length_limit && stem_length <= MAX_STEM_LENGTH;
        (is_canonical && is_modest).then(|| (&name[..stem_length], number))
    }
}

/// Kept in the table, so that growing it reads no names.
fn short_hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
