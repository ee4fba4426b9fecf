//! Numbers the vertices as they are found, and keeps their packed arguments.

use hashbrown::HashTable;

use crate::budget::{Budget, Limit};
use crate::compile::coverage::Path;
use crate::compile::program::{ArenaCode, Body, FamilyId};
use crate::compile::term::Variable;
use crate::compile::tuning::{DIRECT_ENTRIES_PER_MEMBER, MOST_DIRECT_ENTRIES};
use crate::ir::Vertex;

const ABSENT: Vertex = Vertex(u32::MAX);

pub struct Vertices {
    family_of: Vec<u32>,
    /// By vertex, its position in the table of its family.
    positions: Vec<u32>,
    /// By family. For one with parameters, see `tables`.
    single: Vec<Vertex>,
    /// Each of the first so many families is the vertex of its own number. In a large drawn
    /// graph all are, and knowing it saves a cache miss for each move and rule.
    in_place: u32,
    /// By template.
    tables: Vec<Table>,
    /// The words in all tables.
    word_count: usize,
}

/// Where the vertices of a family are kept.
#[derive(Clone, Copy)]
pub struct Home {
    family: FamilyId,
    table: Option<usize>,
}

impl Home {
    #[inline]
    pub fn of(arena: &ArenaCode, family: FamilyId) -> Home {
        Home { family, table: Vertices::table_of(arena, family) }
    }
}

struct Table {
    /// Words for each member.
    width: usize,
    /// Whether the arguments take at most 32 bits.
    is_narrow: bool,
    words: Vec<u64>,
    members: Vec<Vertex>,
    index: Index,
}

enum Index {
    /// Positions in the table.
    Hashed(HashTable<u32>),
    /// Packed values of at most 32 bits with their vertices, so that a search reads no row.
    Narrow(HashTable<(u32, Vertex)>),
    /// By packed value, while the members are a good share of the values up to the greatest.
    Direct(Vec<Vertex>),
}

impl Vertices {
    pub fn new(arena: &ArenaCode) -> Vertices {
        let tables = arena.templates.iter().map(|it| Table::new(&it.parameters)).collect();
        let single = vec![ABSENT; arena.families.len()];
        Vertices {
            family_of: Vec::new(),
            positions: Vec::new(),
            single,
            in_place: 0,
            tables,
            word_count: 0,
        }
    }

    pub fn count(&self) -> usize {
        self.family_of.len()
    }

    pub fn admit(&self, budget: &Budget) -> Result<(), Limit> {
        budget.admit_bytes(8 * self.word_count, "bytes for the arguments of vertices")?;
        budget.admit_states(self.count(), "vertices")
    }

    pub fn family(&self, vertex: Vertex) -> FamilyId {
        FamilyId(self.family_of[vertex.index()])
    }

    /// The position of the table of a family that has parameters.
    #[inline]
    fn table_of(arena: &ArenaCode, family: FamilyId) -> Option<usize> {
        match arena.families[family.index()].body {
            Body::Template(template)
                if !arena.templates[template as usize].parameters.is_empty() =>
            {
                Some(template as usize)
            }
            _ => None,
        }
    }

    /// How many words the arguments of a vertex take.
    #[inline]
    pub fn width(&self, arena: &ArenaCode, family: FamilyId) -> usize {
        Vertices::table_of(arena, family).map_or(0, |table| self.tables[table].width)
    }

    /// Ascending.
    #[inline]
    pub fn members(&self, arena: &ArenaCode, family: FamilyId) -> &[Vertex] {
        match &self.single[family.index()] {
            &ABSENT => Vertices::table_of(arena, family).map_or(&[], |it| &self.tables[it].members),
            single => std::slice::from_ref(single),
        }
    }

    #[inline]
    pub fn arguments(&self, arena: &ArenaCode, vertex: Vertex) -> &[u64] {
        Vertices::table_of(arena, self.family(vertex))
            .map_or(&[], |table| self.tables[table].row(self.positions[vertex.index()]))
    }

    /// The vertex of a family without parameters, if it has been found.
    #[inline]
    pub fn single(&self, family: FamilyId) -> Option<Vertex> {
        if family.0 < self.in_place {
            return Some(Vertex(family.0));
        }
        Some(self.single[family.index()]).filter(|&vertex| vertex != ABSENT)
    }

    pub fn find(&self, arena: &ArenaCode, family: FamilyId, key: &[u64]) -> Option<Vertex> {
        self.find_at(Home::of(arena, family), key)
    }

    #[inline]
    pub fn find_or_add_single(&mut self, family: FamilyId) -> Vertex {
        self.single(family).unwrap_or_else(|| {
            let vertex = self.add(family, 0);
            self.single[family.index()] = vertex;
            self.in_place += u32::from(family.0 == self.in_place && vertex.0 == family.0);
            vertex
        })
    }

    #[inline]
    pub fn find_at(&self, Home { family, table }: Home, key: &[u64]) -> Option<Vertex> {
        table.map_or_else(|| self.single(family), |table| self.tables[table].find(key))
    }

    #[inline]
    pub fn find_or_add(&mut self, Home { family, table }: Home, key: &[u64]) -> Vertex {
        let Some(table) = table else {
            return self.find_or_add_single(family);
        };
        self.tables[table].find(key).unwrap_or_else(|| {
            let vertex = self.add(family, self.tables[table].members.len() as u32);
            self.tables[table].add(key, vertex);
            self.word_count += key.len();
            vertex
        })
    }

    fn add(&mut self, family: FamilyId, position: u32) -> Vertex {
        self.family_of.push(family.0);
        self.positions.push(position);
        Vertex(self.count() as u32 - 1)
    }
}

impl Table {
    fn new(parameters: &[Variable]) -> Table {
        let bits = Variable::tuple_size(parameters).bits;
        Table {
            width: bits.div_ceil(64).max(1) as usize,
            is_narrow: bits <= 32,
            words: Vec::new(),
            members: Vec::new(),
            index: Index::Hashed(HashTable::new()),
        }
    }

    #[inline]
    fn row(&self, position: u32) -> &[u64] {
        &self.words[position as usize * self.width..][..self.width]
    }

    #[inline(always)]
    fn find(&self, key: &[u64]) -> Option<Vertex> {
        match &self.index {
            Index::Direct(by_key) => {
                by_key.get(key[0] as usize).copied().filter(|&it| it != ABSENT)
            }
            Index::Narrow(entries) => entries
                .find(hash(&key[..1]), |entry| u64::from(entry.0) == key[0])
                .map(|entry| entry.1),
            Index::Hashed(positions) => positions
                .find(hash(key), |&position| self.row(position).iter().eq(key))
                .map(|&position| self.members[position as usize]),
        }
    }

    fn add(&mut self, key: &[u64], vertex: Vertex) {
        self.words.extend_from_slice(key);
        self.members.push(vertex);
        match &mut self.index {
            Index::Direct(by_key) if key[0] < by_key.len() as u64 => {
                by_key[key[0] as usize] = vertex
            }
            Index::Hashed(positions) if positions.len() < positions.capacity() => {
                positions.insert_unique(hash(key), positions.len() as u32, never_grows);
            }
            Index::Narrow(entries) if entries.len() < entries.capacity() => {
                entries.insert_unique(hash(key), (key[0] as u32, vertex), never_grows);
            }
            _ => self.rebuild_index(),
        }
    }

    /// Filling a larger index anew reads the rows in order, which growing a hash table does not.
    fn rebuild_index(&mut self) {
        // Frees the old index first.
        self.index = Index::Direct(Vec::new());
        let count = self.members.len();
        let longest = (count as u64 * DIRECT_ENTRIES_PER_MEMBER).min(MOST_DIRECT_ENTRIES);
        let greatest = self.words.iter().copied().max().unwrap_or(0);
        self.index = if self.width == 1 && greatest < longest {
            let mut by_key = vec![ABSENT; (greatest as usize + 1).next_power_of_two()];
            self.words
                .iter()
                .zip(&self.members)
                .for_each(|(&key, &vertex)| by_key[key as usize] = vertex);
            Path::DirectVertices.note();
            Index::Direct(by_key)
        } else if self.is_narrow {
            let mut entries = HashTable::with_capacity(count * 3 / 2 + 1);
            for (&key, &vertex) in self.words.iter().zip(&self.members) {
                entries.insert_unique(hash(&[key]), (key as u32, vertex), never_grows);
            }
            Path::NarrowVertices.note();
            Index::Narrow(entries)
        } else {
            let mut positions = HashTable::with_capacity(count * 3 / 2 + 1);
            for (row, position) in self.words.chunks(self.width).zip(0..) {
                positions.insert_unique(hash(row), position, never_grows);
            }
            Path::HashedVertices.note();
            Index::Hashed(positions)
        };
        debug_assert!(self.finds_each_member());
    }

    fn finds_each_member(&self) -> bool {
        let mut rows = self.words.chunks(self.width).zip(&self.members);
        rows.all(|(row, &member)| self.find(row) == Some(member))
    }
}

fn never_grows<T>(_: &T) -> u64 {
    unreachable!("a full index is rebuilt")
}

/// Keys that differ only in their last three bits get neighboring buckets, which spares a
/// counter most of its cache misses: `[8]` to `[15]` are mixed alike, and then differ in the three
/// lowest bits, which pick the bucket, and in the three highest, which the table compares first.
#[inline]
pub fn hash(key: &[u64]) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |state: u64, word: u64| {
        let product = u128::from(state ^ word) * u128::from(ODD);
        (product >> 64) as u64 ^ product as u64
    };
    let low = key[0] & 7;
    let mixed = key[1..].iter().fold(mix(ODD, key[0] >> 3), |state, &word| mix(state, word));
    mix(mixed, 0) ^ low ^ low << 61
}
