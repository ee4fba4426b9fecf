//! The types of a random program, and the values of each that it uses.

use std::rc::Rc;

use super::{Variable, Writer, listed};

#[derive(Clone, PartialEq)]
pub struct Type {
    /// A declared name, or `low..high`.
    pub name: String,
    pub shape: Rc<Shape>,
}

#[derive(Clone, PartialEq)]
pub enum Shape {
    Bool,
    Range(Range),
    /// Only for a local: some integers between these two.
    Interval(i64, i64),
    Enum(Vec<String>),
    Record(Vec<(String, Type)>),
    Set(Type),
    Array {
        index: Type,
        element: Type,
    },
}

/// Of the values `low..=high`, a program uses `count`, which lie `stride` apart from `first` on.
#[derive(Clone, Copy, PartialEq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
    pub first: i64,
    pub stride: i64,
    pub count: i64,
}

/// One step from a record or an array to a part.
#[derive(Clone)]
pub enum Step {
    Field(String),
    Index(Type),
}

impl Range {
    pub fn full(low: i64, high: i64) -> Range {
        Range { low, high, first: low, stride: 1, count: high - low + 1 }
    }

    pub fn last(self) -> i64 {
        self.first + self.stride * (self.count - 1)
    }
}

impl Type {
    pub fn new(name: impl Into<String>, shape: Shape) -> Type {
        Type { name: name.into(), shape: Rc::new(shape) }
    }

    pub fn bool() -> Type {
        Type::new("bool", Shape::Bool)
    }

    pub fn range(low: i64, high: i64) -> Type {
        Type::new(format!("{low}..{high}"), Shape::Range(Range::full(low, high)))
    }

    pub fn round() -> Type {
        Type::range(0, 3)
    }

    /// How many of its values a program uses.
    pub fn count(&self) -> u64 {
        match &*self.shape {
            Shape::Bool => 2,
            Shape::Range(range) => range.count as u64,
            Shape::Interval(low, high) => high.abs_diff(*low).saturating_add(1),
            Shape::Enum(variants) => variants.len() as u64,
            Shape::Record(fields) => fields.iter().map(|(_, field)| field.count()).product(),
            Shape::Set(member) => 2u64.saturating_pow(member.count() as u32),
            Shape::Array { index, element } => element.count().saturating_pow(index.count() as u32),
        }
    }

    /// Whether a program uses all of its values, so that it may go through them.
    pub fn is_full(&self) -> bool {
        !self.has_part(&|shape| {
            matches!(shape, Shape::Range(it) if (it.first, it.stride, it.last()) != (it.low, 1, it.high))
        })
    }

    pub fn is_scalar(&self) -> bool {
        matches!(*self.shape, Shape::Bool | Shape::Range(_) | Shape::Enum(_))
    }

    pub fn may_be_member(&self) -> bool {
        match &*self.shape {
            Shape::Set(_) => false,
            Shape::Range(range) => range.high.abs_diff(range.low) < 200,
            _ => {
                self.is_full()
                    && !self.has_part(&|shape| matches!(shape, Shape::Set(it) if !it.is_scalar()))
            }
        }
    }

    fn has_part(&self, is_wanted: &impl Fn(&Shape) -> bool) -> bool {
        is_wanted(&self.shape)
            || match &*self.shape {
                Shape::Record(fields) => fields.iter().any(|(_, field)| field.has_part(is_wanted)),
                Shape::Set(part) | Shape::Array { element: part, .. } => part.has_part(is_wanted),
                _ => false,
            }
    }

    /// The fields and elements at every level with the paths to them. The whole comes first.
    pub fn parts(&self) -> Vec<(Vec<Step>, Type)> {
        let children = match &*self.shape {
            Shape::Record(fields) => {
                Vec::from_iter(fields.iter().map(|(name, it)| (Step::Field(name.clone()), it)))
            }
            Shape::Array { index, element } if index.count() > 0 => {
                vec![(Step::Index(index.clone()), element)]
            }
            _ => Vec::new(),
        };
        let mut parts = vec![(Vec::new(), self.clone())];
        for (step, child) in children {
            for (mut path, part) in child.parts() {
                path.insert(0, step.clone());
                parts.push((path, part));
            }
        }
        parts
    }
}

/// Ranges of which few values are used: their ends, the first used value and the stride.
const WIDE_RANGES: [(i64, i64, i64, i64); 7] = [
    (0, 1_000_000, 0, 333_333),
    (-70_000, 70_000, -65_537, 32_768),
    (0, 99, 30, 33),
    (i64::MAX - 1000, i64::MAX, i64::MAX - 2, 1),
    (i64::MIN, i64::MIN + 1000, i64::MIN, 7),
    (0, i64::MAX, 5, 1 << 40),
    (i64::MIN, i64::MAX, -1, 1),
];

/// The most values that a program uses of one type.
const MAX_VALUES: u64 = 64;

impl Writer<'_> {
    pub(super) fn declare_types(&mut self) {
        self.types.push(Type::bool());
        let empty = self.declare(Shape::Range(Range::full(1, 0)));
        let low = self.pick(&[0, 0, 1, -1]);
        let clients = self.pick(&[1, 2, 2, 2, 3, 3]);
        let variants = self.variants(clients as usize);
        let numbers = Shape::Range(Range::full(low, low + clients - 1));
        let is_enum = self.one_in(4);
        self.client = self.declare(if is_enum { variants } else { numbers });
        for _ in 0..self.rng.u32(2..=3) {
            let shape = self.scalar_shape();
            self.declare(shape);
        }
        if self.one_in(4) {
            let index = self.some_type(|it| it.is_scalar() && it.is_full() && it.count() == 2);
            let field = (self.new_name("f"), self.some_type(|it| it.is_full() && it.count() <= 3));
            let array = Shape::Array { index, element: Type::bool() };
            let member = self.pick(&[array, Shape::Record(vec![field])]);
            let member = self.declare(member);
            self.declare(Shape::Set(member));
        }
        for _ in 0..self.rng.u32(2..=6) {
            let shape = self.compound_shape(&empty);
            if Type::new("", shape.clone()).count() <= MAX_VALUES {
                self.declare(shape);
            }
        }
    }

    fn variants(&mut self, count: usize) -> Shape {
        Shape::Enum(Vec::from_iter((0..count).map(|_| self.new_name("e"))))
    }

    fn scalar_shape(&mut self) -> Shape {
        let count = self.pick(&[1, 2, 2, 3, 3, 3, 4, 5, 6, 7]);
        match self.rng.u8(..7) {
            0 => self.variants(count.min(5) as usize),
            1 => {
                let (low, high, first, stride) = self.pick(&WIDE_RANGES);
                Shape::Range(Range { low, high, first, stride, count: 3 })
            }
            _ => {
                let low = self.pick(&[0, 0, 0, 1, 1, -1, -2, -5, 3, 61, 1000]);
                Shape::Range(Range::full(low, low + count - 1))
            }
        }
    }

    fn compound_shape(&mut self, empty: &Type) -> Shape {
        let is_empty = self.one_in(12);
        match self.rng.u8(..3) {
            0 => Shape::Record(Vec::from_iter(
                (0..self.rng.u32(1..=3))
                    .map(|_| (self.new_name("f"), self.some_type(|it| it.count() <= 4))),
            )),
            1 if is_empty => Shape::Set(empty.clone()),
            1 => {
                let members = self.types.iter().filter(|it| it.may_be_member() && it.count() <= 6);
                let members = Vec::from_iter(members.cloned());
                // The later types are records and arrays more often.
                let position = self.rng.usize(..members.len()).max(self.rng.usize(..members.len()));
                Shape::Set(members[position].clone())
            }
            _ => {
                let index = self.some_type(|it| it.is_scalar() && it.is_full() && it.count() <= 3);
                let element = self.some_type(|it| it.count() <= 8);
                Shape::Array { index: if is_empty { empty.clone() } else { index }, element }
            }
        }
    }

    fn declare(&mut self, shape: Shape) -> Type {
        let declared = Type::new(self.new_name("T"), shape);
        let name = &declared.name;
        let item = match &*declared.shape {
            Shape::Enum(variants) => format!("enum {name} {{ {} }}", variants.join(", ")),
            Shape::Record(fields) => {
                let fields = fields.iter().map(|(name, it)| format!("{name}: {}", self.spell(it)));
                format!("record {name} {{ {} }}", listed(fields))
            }
            _ => format!("type {name} = {};", self.spell_out(&declared)),
        };
        self.items.push(item);
        if declared.count() > 0 {
            self.types.push(declared.clone());
        }
        declared
    }

    /// A declared type that is wanted, or else `bool`.
    pub(super) fn some_type(&mut self, is_wanted: impl Fn(&Type) -> bool) -> Type {
        let wanted = Vec::from_iter(self.types.iter().filter(|it| is_wanted(it)).cloned());
        self.rng.choice(wanted).unwrap_or_else(Type::bool)
    }

    pub(super) fn new_variable(&mut self, prefix: &str, is_wanted: fn(&Type) -> bool) -> Variable {
        Variable { name: self.new_name(prefix), of_type: self.some_type(is_wanted) }
    }

    pub(super) fn spell(&mut self, of_type: &Type) -> String {
        let is_named = of_type.name == "int" || !self.one_in(3);
        if is_named { of_type.name.clone() } else { self.spell_out(of_type) }
    }

    fn spell_out(&mut self, of_type: &Type) -> String {
        match &*of_type.shape {
            Shape::Range(range) => format!("{}..{}", range.low, range.high),
            Shape::Set(member) => format!("set of {}", self.spell(member)),
            Shape::Array { index, element } => {
                format!("array[{}] of {}", self.spell(index), self.spell(element))
            }
            _ => of_type.name.clone(),
        }
    }
}
