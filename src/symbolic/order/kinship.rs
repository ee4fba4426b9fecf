//! Finds which parts of a vertex belong together, from what the program does with them.
//!
//! Every value gets a *class*, and a compound one has classes for its parts, with one for all
//! elements of an array or members of a set, and one for an array's indices. Classes merge, as types
//! do in unification:
//!
//! - An argument merges with its parameter, and so do the branches of an `if` and the operands of
//!   an operation on sets.
//! - An index merges with the indices of its array, and a value with the members of a set that it is
//!   looked for in. Collections with equally many indices are taken to have the same.
//! - Two wide integers merge if they are added or compared. Narrow ones need not be close.
//!
//! Each call looks into its function afresh, so that a helper does not merge all its callers. It is
//! only a guess at a good order, and no answer depends on it.

use rustc_hash::FxHashMap;

use crate::compile::program::{
    Alternative, Argument, EdgePattern, Move, Pattern, Program, Recalled, Rule, Selection,
};
use crate::compile::term::{
    Binding, Clause, Comprehension, Domain, Fold, Members, Position, Term, Unary, Variable,
};
use crate::compile::types::{Type, bits_between};
use crate::diagnostic::Span;
use crate::symbolic::tuning::{FEWEST_BITS_INTERLEAVED, MOST_TERMS_ANALYZED, WIDE_BITS};

pub type Class = usize;

#[derive(Clone, Default)]
struct Node {
    merged_into: Option<Class>,
    /// The bits of its widest scalar.
    width: u64,
    /// Whether its values are compared with others that vary.
    is_compared: bool,
    /// If it is the class of some indices, how many scalars and sets of the vertices they lead to.
    reach: usize,
    /// Present for an array or a set, which has one part for all its elements.
    index: Option<Class>,
    parts: Vec<Class>,
}

#[derive(Default)]
pub struct Kinship {
    nodes: Vec<Node>,
    /// By the place that declares the name.
    names: FxHashMap<Span, Class>,
    indices_by_count: FxHashMap<u64, Class>,
}

struct Analysis<'a> {
    program: &'a Program,
    kinship: Kinship,
    locals: Vec<Class>,
    terms_seen: usize,
}

impl Kinship {
    pub fn new(program: &Program) -> Kinship {
        let mut kinship = Kinship::default();
        let locals = vec![kinship.fresh(); program.frame_size.max(1)];
        let mut analysis = Analysis { program, kinship, locals, terms_seen: 0 };
        analysis.program();
        let mut kinship = analysis.kinship;
        for parameter in program.arena.templates.iter().flat_map(|it| &it.parameters) {
            kinship.count_leaves(kinship.of_name(parameter.span), &parameter.of_type);
        }
        kinship
    }

    fn root(&self, mut class: Class) -> Class {
        while let Some(next) = self.nodes[class].merged_into {
            class = next;
        }
        class
    }

    pub fn of_name(&self, declaration: Span) -> Class {
        self.root(self.names.get(&declaration).copied().unwrap_or(0))
    }

    pub fn width(&self, class: Class) -> u64 {
        self.nodes[self.root(class)].width
    }

    pub fn is_compared(&self, class: Class) -> bool {
        self.nodes[self.root(class)].is_compared
    }

    pub fn reach(&self, indices: Class) -> usize {
        self.nodes[self.root(indices)].reach
    }

    /// The whole stands in for a part of which nothing is known, as for that of a constant.
    pub fn part(&self, whole: Class, position: usize) -> Class {
        let Node { index, parts, .. } = &self.nodes[self.root(whole)];
        self.root(*parts.get(if index.is_some() { 0 } else { position }).unwrap_or(&whole))
    }

    pub fn index(&self, array: Class) -> Class {
        self.root(self.nodes[self.root(array)].index.unwrap_or(array))
    }

    fn add(&mut self, node: Node) -> Class {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn fresh(&mut self) -> Class {
        self.add(Node::default())
    }

    fn collection(&mut self, index: Class, element: Class) -> Class {
        self.add(Node { index: Some(index), parts: vec![element], ..Node::default() })
    }

    fn set_of(&mut self, member: Class) -> Class {
        self.collection(member, member)
    }

    /// The classes of an array's indices and elements, which it gets now if it has none.
    fn inside(&mut self, collection: Class) -> [Class; 2] {
        let [index, element] = [self.fresh(), self.fresh()];
        let shape = self.collection(index, element);
        self.merge(collection, shape);
        [index, element]
    }

    fn of_type(&mut self, declared: &Type) -> Class {
        let mut indices = |index: &Type| {
            let class = self.of_type(index);
            let alike = *self.indices_by_count.entry(index.size().values).or_insert(class);
            if index.is_scalar() && alike != class && self.nodes[alike].parts.is_empty() {
                self.merge(alike, class);
            }
            class
        };
        match declared {
            Type::Set(member) if !matches!(**member, Type::Int | Type::Unknown) => {
                let member = indices(member);
                self.set_of(member)
            }
            Type::Array(array) => {
                let index = indices(&array.index);
                let element = self.of_type(&array.element);
                self.collection(index, element)
            }
            Type::Record(record) => {
                let parts = record.fields.iter().map(|it| self.of_type(&it.declared)).collect();
                self.add(Node { parts, ..Node::default() })
            }
            Type::Int | Type::Set(_) => self.fresh(),
            _ => self.add(Node { width: declared.size().bits, ..Node::default() }),
        }
    }

    /// The older class stays, so that classes keep the order of their declarations.
    fn merge(&mut self, one: Class, other: Class) -> Class {
        let [one, other] = [one, other].map(|class| self.root(class));
        let (kept, gone) = (one.min(other), one.max(other));
        if kept == gone {
            return kept;
        }
        let merged = Node { merged_into: Some(kept), ..Node::default() };
        let gone = std::mem::replace(&mut self.nodes[gone], merged);
        let node = &mut self.nodes[kept];
        node.width = node.width.max(gone.width);
        node.is_compared |= gone.is_compared;
        let mut pairs = Vec::from_iter(node.index.zip(gone.index));
        node.index = node.index.or(gone.index);
        pairs.extend(node.parts.iter().copied().zip(gone.parts.iter().copied()));
        node.parts.extend(gone.parts.iter().skip(node.parts.len()));
        if node.index.is_some() {
            let first = node.parts[0];
            pairs.extend(node.parts.drain(1..).map(|part| (first, part)));
        }
        for (one, other) in pairs {
            self.merge(one, other);
        }
        kept
    }

    fn compare(&mut self, classes: [Class; 2]) {
        for class in classes.map(|class| self.root(class)) {
            self.nodes[class].is_compared = true;
        }
    }

    /// For two integers in one operation. It gives the class of the result.
    fn relate(&mut self, one: Class, other: Class) -> Class {
        let [left, right] = [one, other].map(|class| self.width(class));
        if left.min(right) >= FEWEST_BITS_INTERLEAVED {
            self.compare([one, other]);
        }
        match left.min(right) >= WIDE_BITS {
            true => self.merge(one, other),
            false if left >= right => one,
            false => other,
        }
    }

    /// Counts the scalars and sets in a value, also for each class of indices on the way to them.
    fn count_leaves(&mut self, class: Class, declared: &Type) -> usize {
        let leaves = match declared {
            Type::Record(record) => (record.fields.iter().enumerate())
                .map(|(at, field)| self.count_leaves(self.part(class, at), &field.declared))
                .sum(),
            Type::Array(array) => self.count_leaves(self.part(class, 0), &array.element),
            _ => 1,
        };
        if matches!(declared, Type::Array(_) | Type::Set(_)) {
            let indices = self.index(class);
            self.nodes[indices].reach += leaves;
        }
        leaves
    }
}

impl<'a> Analysis<'a> {
    fn program(&mut self) {
        let Program { arena, monitors, policies, costs, pairs, .. } = self.program;
        let monitors = monitors.iter().chain(policies.iter().map(|policy| &policy.monitor));
        let parameters = arena.templates.iter().flat_map(|template| &template.parameters);
        for variable in parameters.chain(monitors.clone().flat_map(|monitor| &monitor.memory)) {
            self.declared(variable);
        }
        for template in &arena.templates {
            self.bind_declared(&template.parameters);
            template.moves.iter().for_each(|single_move| self.single_move(single_move));
        }
        arena.start.iter().flat_map(|(_, moves)| moves).for_each(|it| self.single_move(it));
        let memories = Vec::from_iter(self.program.monitors.iter().flat_map(|it| &it.memory));
        for (position, monitor) in monitors.enumerate() {
            let own = monitor.memory.iter().filter(|_| position >= self.program.monitors.len());
            let mut first_bit = 0;
            let by_first_bit =
                FxHashMap::from_iter(memories.iter().copied().chain(own).map(|it| {
                    first_bit += it.of_type.size().bits as usize;
                    (first_bit - it.of_type.size().bits as usize, it)
                }));
            for rule in &monitor.rules {
                self.edge(&rule.edge);
                for assignment in &rule.assignments {
                    let value = self.term(&assignment.value);
                    let memory =
                        by_first_bit.get(&assignment.first_bit).map(|it| self.declared(it));
                    self.kinship.merge(value, memory.unwrap_or(value));
                }
            }
        }
        for cost in costs {
            self.bind_declared(&cost.signature.parameters);
            for rule in &cost.rules {
                if let Rule::General(rule) = rule {
                    self.edge(&rule.edge);
                    self.term(&rule.cost);
                }
            }
        }
        for pair in pairs {
            self.bind_declared(&pair.signature.parameters);
            pair.request.iter().chain([&pair.response]).for_each(|side| self.selection(side));
        }
        let ends = self.program.objectives.iter().flat_map(|objective| objective.selections());
        ends.chain(&self.program.stops).for_each(|selection| self.selection(selection));
    }

    /// The class of a name that has one for the whole program.
    fn declared(&mut self, variable: &Variable) -> Class {
        if !self.kinship.names.contains_key(&variable.span) {
            let class = self.kinship.of_type(&variable.of_type);
            self.kinship.names.insert(variable.span, class);
        }
        self.kinship.of_name(variable.span)
    }

    fn bind_declared<'v>(&mut self, variables: impl IntoIterator<Item = &'v Variable>) {
        for variable in variables {
            self.locals[variable.slot] = self.declared(variable);
        }
    }

    fn recall(&mut self, recalled: &[Recalled]) {
        self.bind_declared(recalled.iter().map(|memory| &memory.variable));
    }

    fn single_move(&mut self, single_move: &Move) {
        self.clauses(&single_move.clauses);
        let parameters = self.program.arena.parameters(single_move.target);
        for ((argument, _), parameter) in single_move.arguments.iter().zip(parameters) {
            let [argument, parameter] = [self.term(argument), self.declared(parameter)];
            self.kinship.merge(argument, parameter);
        }
    }

    fn selection(&mut self, selection: &Selection) {
        for alternative in selection.included.iter().chain(&selection.excluded) {
            if let Alternative::General(general) = alternative {
                self.recall(&general.recalled);
                self.pattern(&general.pattern);
                self.all(&general.guard);
            }
        }
    }

    fn edge(&mut self, edge: &EdgePattern) {
        self.recall(&edge.recalled);
        self.pattern(&edge.from);
        self.pattern(&edge.to);
        self.all(&edge.guard);
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let parameters = pattern.family.map_or(&[][..], |it| self.program.arena.parameters(it));
        for (argument, parameter) in pattern.arguments.iter().zip(parameters) {
            let parameter = self.declared(parameter);
            match argument {
                Argument::Any => {}
                Argument::Bind(variable) => self.locals[variable.slot] = parameter,
                Argument::Equal { code, .. } => {
                    let wanted = self.term(code);
                    self.kinship.merge(wanted, parameter);
                }
            }
        }
    }

    fn bind(&mut self, Binding { variable, value }: &Binding) {
        self.locals[variable.slot] = self.term(value);
    }

    fn clauses(&mut self, clauses: &[Clause]) {
        for clause in clauses {
            let for_loop = match clause {
                Clause::For(for_loop) => for_loop,
                Clause::If(condition) => {
                    self.term(condition);
                    continue;
                }
                Clause::Let(binding) => {
                    self.bind(binding);
                    continue;
                }
            };
            let own = self.kinship.of_type(&for_loop.variable.of_type);
            let domain = match &for_loop.domain {
                Domain::Values => own,
                Domain::Subsets(set) => self.term(set),
                Domain::Members(Term::Value(set)) if for_loop.variable.of_type.is_scalar() => {
                    let ends = self.program.heap.ends(*set);
                    let width = ends.map_or(0, |(low, high)| bits_between(low, high).into());
                    self.kinship.add(Node { width, ..Node::default() })
                }
                Domain::Members(set) => self.inside(set)[1],
                Domain::Arrays(sets) => {
                    let [index, set] = self.inside(sets);
                    let [_, member] = self.kinship.inside(set);
                    self.kinship.collection(index, member)
                }
            };
            self.locals[for_loop.variable.slot] = self.kinship.merge(own, domain);
            self.kinship.names.insert(for_loop.variable.span, own);
        }
    }

    fn inside(&mut self, collection: &Term) -> [Class; 2] {
        let collection = self.term(collection);
        self.kinship.inside(collection)
    }

    /// For terms whose values flow nowhere.
    fn all<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Class {
        self.joined(terms, |_, first, _| first)
    }

    fn joined<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
        join: fn(&mut Kinship, Class, Class) -> Class,
    ) -> Class {
        terms.into_iter().fold(self.kinship.fresh(), |so_far, term| {
            let next = self.term(term);
            join(&mut self.kinship, so_far, next)
        })
    }

    fn element(&mut self, comprehension: &Comprehension) -> Class {
        self.clauses(&comprehension.clauses);
        self.term(&comprehension.element)
    }

    fn part(&mut self, whole: Class, position: &Position) -> Class {
        match position {
            Position::Field(position) => self.kinship.part(whole, *position),
            Position::Index { index, .. } => {
                let [indices, element] = self.kinship.inside(whole);
                let index = self.term(index);
                self.kinship.merge(indices, index);
                element
            }
        }
    }

    fn term(&mut self, term: &Term) -> Class {
        self.terms_seen += 1;
        let member = match term {
            Term::Range(ends) => self.joined(&**ends, Kinship::relate),
            Term::Set(members) => self.joined(members, Kinship::merge),
            Term::Fold(Fold::Set, comprehension) => self.element(comprehension),
            Term::SortedSet(members, _) => match &**members {
                Members::Listed(members) => self.joined(members, Kinship::merge),
                Members::Gathered(comprehension) => self.element(comprehension),
                Members::All => self.kinship.fresh(),
            },
            _ => return self.other_term(term),
        };
        self.kinship.set_of(member)
    }

    fn other_term(&mut self, term: &Term) -> Class {
        match term {
            Term::Local(slot) => self.locals[*slot],
            Term::LocalField(slot, position) => self.kinship.part(self.locals[*slot], *position),
            Term::Memo(memo) => self.term(&memo.term),
            Term::Fit(inner, _) | Term::Unary(Unary::Negate | Unary::Absolute, inner, _) => {
                self.term(inner)
            }
            Term::And(operands) | Term::Or(operands) => self.all(operands),
            Term::If(branches, otherwise) => {
                self.all(branches.iter().map(|(condition, _)| condition));
                let values = branches.iter().map(|(_, value)| value);
                self.joined(values.chain([&**otherwise]), Kinship::merge)
            }
            Term::Arithmetic(first, steps) | Term::SetAlgebra(first, steps, _) => {
                let is_of_sets = matches!(term, Term::SetAlgebra(..));
                let operands = [&**first].into_iter().chain(steps.iter().map(|it| &it.operand));
                self.joined(operands, if is_of_sets { Kinship::merge } else { Kinship::relate })
            }
            Term::Least(operands) | Term::Greatest(operands) => {
                self.joined(operands, Kinship::relate)
            }
            Term::Compare(_, sides) => {
                self.joined(&**sides, Kinship::relate);
                self.kinship.fresh()
            }
            Term::CompareCompound(_, sides, _) | Term::Member(sides, _) => {
                let is_membership = matches!(term, Term::Member(..));
                let one = self.term(&sides[0]);
                let other =
                    if is_membership { self.inside(&sides[1])[1] } else { self.term(&sides[1]) };
                if !sides.iter().any(|side| matches!(side, Term::Value(_))) {
                    self.kinship.compare([one, other]);
                }
                self.kinship.merge(one, other);
                self.kinship.fresh()
            }
            // Its members are compared to count each once.
            Term::Unary(Unary::Size | Unary::SortedSize, set, _) => {
                let [_, member] = self.inside(set);
                self.kinship.compare([member; 2]);
                self.kinship.fresh()
            }
            Term::Not(inner) | Term::Unary(_, inner, _) => self.all([&**inner]),
            Term::Compound(parts) => {
                let parts = parts.iter().map(|part| self.term(part)).collect();
                self.kinship.add(Node { parts, ..Node::default() })
            }
            Term::Tabulate(tabulation) => {
                let index = self.kinship.of_type(&tabulation.variable.of_type);
                self.locals[tabulation.variable.slot] = index;
                let element = self.term(&tabulation.element);
                self.kinship.collection(index, element)
            }
            Term::Part(whole, position) => {
                let whole = self.term(whole);
                self.part(whole, position)
            }
            Term::With(whole, changes) => {
                let whole = self.term(whole);
                for change in changes {
                    let place =
                        change.path.iter().fold(whole, |outer, (at, _)| self.part(outer, at));
                    let value = self.term(&change.value);
                    self.kinship.merge(place, value);
                }
                whole
            }
            Term::Let(bindings, result) => {
                bindings.iter().for_each(|binding| self.bind(binding));
                self.term(result)
            }
            Term::Fold(fold, comprehension) => match (fold, self.element(comprehension)) {
                (Fold::Min | Fold::Max, element) => element,
                _ => self.kinship.fresh(),
            },
            Term::Call(function, arguments, _) if self.terms_seen < MOST_TERMS_ANALYZED => {
                let mut frame = Vec::from_iter(arguments.iter().map(|it| self.term(it)));
                frame.resize(function.frame_size, 0);
                let outer = std::mem::replace(&mut self.locals, frame);
                let result = self.term(&function.body);
                self.locals = outer;
                result
            }
            _ => self.kinship.fresh(),
        }
    }
}
