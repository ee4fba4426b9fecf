//! Cost functions and Streett pairs.

use super::Checker;
use super::calls::Callee;
use super::scope::Namespace;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::program::{
    CostCode, EdgePattern, GeneralRule, PairCode, Pattern, Rule, Selection, Signature, Use,
};
use crate::compile::term::{Term, Variable};
use crate::compile::types::Type;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::model::{MAX_PAIRS, NamedCosts, PairSource};
use crate::syntax::ast::{
    CostLine, CostRule, Expr, Header, Instance, ItemKind, Name, PairLine, PairLineKind, PlainRule,
    Vertices,
};

/// The parameters of a cost function or a pair.
pub type Declared = Vec<Variable>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Block {
    Cost,
    Pair,
    /// Shares the names of pairs.
    Recurring,
}

impl Checker<'_> {
    fn namespace(&mut self, block: Block) -> &mut Namespace<Declared> {
        match block {
            Block::Cost => &mut self.costs,
            Block::Pair | Block::Recurring => &mut self.pairs,
        }
    }

    /// Declares the block and binds its parameters.
    fn signature(&mut self, block: Block, header: &Header, span: Span) -> Signature {
        let name = header.name;
        let parameters = self.bind_parameters(&header.parameters, span);
        let namespace = self.namespace(block);
        if let Err(first) = namespace.declare(name, parameters.clone()) {
            let noun = namespace.noun;
            self.duplicate(noun, name, first);
        }
        self.define(|this| {
            let (kind, keyword) = match block {
                Block::Cost => (DefinitionKind::Cost, "cost"),
                Block::Pair => (DefinitionKind::Pair, "pair"),
                Block::Recurring => (DefinitionKind::Pair, "recurring"),
            };
            let spelling = this.spelling(name);
            let list = this.parameter_text(&header.parameters);
            Draft::new(kind, spelling, [name.span, span], format!("{keyword} {spelling}{list}"))
                .counting(Variable::combinations_if_known(&parameters))
        });
        Signature { name, parameters }
    }

    pub(super) fn use_block(&mut self, block: Block, instance: &Instance) -> Option<Use> {
        let Instance { span, name, ref arguments } = *instance;
        let given = arguments.as_deref().unwrap_or_default();
        if block == Block::Cost && self.is_steps(name) {
            return self.use_steps(given, span);
        }
        let namespace = self.namespace(block);
        let Some(position) = namespace.position(name.symbol) else {
            let noun = namespace.noun;
            let known = namespace.symbols().collect::<Vec<_>>();
            let mut known = self.spellings(known.into_iter());
            known.extend((block == Block::Cost).then_some(NamedCosts::STEPS));
            let error = self.unknown(noun, name, known);
            error.into_iter().for_each(|error| self.error(error));
            self.discard(given);
            return None;
        };
        let entry = &mut namespace.entries[position];
        entry.is_used = true;
        let declaration = entry.name.span;
        let parameters = entry.meaning.clone();
        self.refer(name.span, declaration);
        let arguments = match block {
            Block::Pair if arguments.is_none() => Vec::new(),
            _ => {
                self.arguments(&Callee { name, declaration, parameters: &parameters }, given, span)?
            }
        };
        Some(Use { declaration: position, arguments, span: Some(span) })
    }

    fn is_steps(&self, name: Name) -> bool {
        self.spelling(name) == NamedCosts::STEPS && self.costs.position(name.symbol).is_none()
    }

    fn use_steps(&mut self, arguments: &[Expr], span: Span) -> Option<Use> {
        if !arguments.is_empty() {
            let error = Diagnostic::new(Code::WrongArity, "`steps` takes no arguments");
            self.error(
                error.at(span, "it charges 1 for every edge").with_fix(span, NamedCosts::STEPS),
            );
            self.discard(arguments);
            return None;
        }
        self.uses_steps = true;
        Some(Use { declaration: self.costs.entries.len(), arguments: Vec::new(), span: Some(span) })
    }

    pub(super) fn cost_functions(&mut self) -> Vec<CostCode> {
        let mut costs = Vec::new();
        for item in &self.file.items {
            let ItemKind::Cost { header, rules: lines } = &item.kind else { continue };
            costs.push(self.scoped(|this| {
                let signature = this.signature(Block::Cost, header, item.span);
                let mut rules = Vec::with_capacity(lines.len());
                rules.extend(lines.iter().filter_map(|line| match line {
                    CostLine::Plain(rule) => this.plain_rule(rule),
                    CostLine::General(rule) => Some(this.general_rule(rule)),
                }));
                CostCode { signature, rules }
            }));
        }
        costs
    }

    #[inline]
    fn plain_rule(&mut self, rule: &PlainRule) -> Option<Rule> {
        let (from, to) = self.use_family(rule.from).zip(self.use_family(rule.to))?;
        let span = rule.span();
        if !self.has_parameters(from) && !self.has_parameters(to) {
            return Some(Rule::Plain { from, to, cost: rule.cost, span });
        }
        let whole = |(family, span)| Pattern { span, family: Some(family), arguments: Vec::new() };
        let [from, to] = [(from, rule.from.span), (to, rule.to.span)].map(whole);
        let edge = EdgePattern { from, to, guard: None, recalled: Vec::new() };
        let cost = Term::Value(rule.cost.into());
        Some(Rule::General(GeneralRule { span, edge, cost, cost_span: span }.into()))
    }

    fn general_rule(&mut self, rule: &CostRule) -> Rule {
        let (mut general, recalled) = self.binding(|this, first_slot| GeneralRule {
            span: rule.span,
            edge: this.edge_pattern(&rule.edge, first_slot, rule.span),
            cost: this.expect(&rule.cost, &Type::Int),
            cost_span: rule.cost.span,
        });
        general.edge.recalled = recalled;
        Rule::General(general.into())
    }

    pub(super) fn streett_pairs(&mut self) -> Vec<PairCode> {
        let mut pairs = Vec::new();
        let mut instances: u64 = 0;
        for item in &self.file.items {
            let pair = match &item.kind {
                ItemKind::Pair { header, lines } => {
                    self.scoped(|this| this.pair(header, lines, item.span))
                }
                ItemKind::Recurring { header, vertices } => {
                    self.scoped(|this| this.recurring(header, vertices, item.span))
                }
                _ => continue,
            };
            instances =
                instances.saturating_add(Variable::tuple_size(&pair.signature.parameters).values);
            if instances > MAX_PAIRS {
                let error = Diagnostic::new(
                    Code::TooManyPairs,
                    format!("there are more than {MAX_PAIRS} pairs"),
                );
                self.error(
                    error.at(pair.source.header, "there is one for each value of the parameters"),
                );
            }
            pairs.push(pair);
        }
        pairs
    }

    fn pair(&mut self, header: &Header, lines: &[PairLine], span: Span) -> PairCode {
        let signature = self.signature(Block::Pair, header, span);
        let mut request = None;
        let mut response = None;
        let mut cost = None;
        for line in lines {
            let (keyword, first) = match &line.kind {
                PairLineKind::Request(it) => {
                    ("request", keep(&mut request, line, self.selection(it)))
                }
                PairLineKind::Response(it) => {
                    ("response", keep(&mut response, line, self.selection(it)))
                }
                PairLineKind::Cost(it) => {
                    ("cost", keep(&mut cost, line, self.use_block(Block::Cost, it)))
                }
            };
            if let Some(first) = first {
                self.repeated(&format!("`{keyword}` line"), line.span, first);
            }
        }
        let request = request.unwrap_or_else(|| self.absent_line("request", header));
        let response = response.unwrap_or_else(|| self.absent_line("response", header));
        let source =
            PairSource { span, header: header.span, request: request.0, response: response.0 };
        // A cost line with an error still counts as a cost, so that objectives do not complain.
        let stand_in = Use { declaration: 0, arguments: Vec::new(), span: None };
        let cost = cost.map(|(_, cost)| cost.unwrap_or(stand_in));
        PairCode { signature, source, request: Some(request.1), response: response.1, cost }
    }

    fn recurring(&mut self, header: &Header, vertices: &Vertices, span: Span) -> PairCode {
        let signature = self.signature(Block::Recurring, header, span);
        let source =
            PairSource { span, header: header.span, request: header.span, response: vertices.span };
        PairCode {
            signature,
            source,
            request: None,
            response: self.selection(vertices),
            cost: None,
        }
    }

    fn absent_line(&mut self, keyword: &str, header: &Header) -> (Span, Selection) {
        let message = format!("the pair `{}` has no `{keyword}` line", self.spelling(header.name));
        let error =
            Diagnostic::new(Code::IncompletePair, message).at(header.name.span, "declared here");
        self.missing(error.help(format!("write `{keyword} none;` if no vertex is meant")));
        (header.span, Selection { span: header.span, included: Vec::new(), excluded: Vec::new() })
    }
}

/// Stores what a line says, and gives the span of an earlier line of its kind.
fn keep<T>(place: &mut Option<(Span, T)>, line: &PairLine, content: T) -> Option<Span> {
    place.replace((line.span, content)).map(|(first, _)| first)
}
