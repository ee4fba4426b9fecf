//! Players, families of vertices and their moves.

use super::Checker;
use super::calls::Callee;
use crate::compile::analysis::{DefinitionKind, Draft};
use crate::compile::program::{Body, Family, FamilyId, Move, Template};
use crate::compile::term::Variable;
use crate::compile::types::{Size, Type};
use crate::diagnostic::{Code, Diagnostic, FileId, Span};
use crate::ir::Player;
use crate::model::FamilySource;
use crate::syntax::ast::{self, ArenaLine, ItemKind, Name, TypedName};
use crate::syntax::{ONE_LINE_FOR_A_FAMILY, Symbol, typed_name};

const PLAYER_NAMES: [&str; 2] = ["player0", "player1"];
const MAX_SET_MEMBERS: u64 = 1024;
const MAX_VERTEX_BITS: u64 = 1 << 20;

impl Checker<'_> {
    pub(super) fn players(&mut self) -> [String; 2] {
        let mut names = PLAYER_NAMES;
        let mut first_item = None;
        for item in &self.file.items {
            let ItemKind::Players(given) = &item.kind else { continue };
            match first_item {
                Some(first) => self.repeated("`players` line", item.span, first),
                None => first_item = Some(item.span),
            }
            for (&name, player) in given.iter().zip(Player::BOTH) {
                names[player.index()] = self.spelling(name);
                self.name_player(name, player, item.span);
            }
        }
        names.map(String::from)
    }

    fn name_player(&mut self, name: Name, player: Player, span: Span) {
        let spelling = self.spelling(name);
        if spelling == PLAYER_NAMES[player.opponent().index()] {
            let message = format!("`{spelling}` is already the name of the other player");
            self.error(
                Diagnostic::new(Code::DeclaredTwice, message).at(name.span, "choose another name"),
            );
        } else if let Err(first) = self.players.declare(name, player) {
            self.duplicate("player", name, first);
        }
        let signature = format!("{spelling} ({})", PLAYER_NAMES[player.index()]);
        self.define(|_| Draft::new(DefinitionKind::Player, spelling, [name.span, span], signature));
    }

    pub(super) fn player(&mut self, name: Name) -> Player {
        if let Some(entry) = self.players.get(name.symbol) {
            let player = entry.meaning;
            self.refer(name.span, entry.name.span);
            return player;
        }
        if let Some(index) = PLAYER_NAMES.iter().position(|it| *it == self.spelling(name)) {
            return Player::BOTH[index];
        }
        let mut known = self.spellings(self.players.symbols());
        known.extend(PLAYER_NAMES);
        if let Some(error) = self.unknown("player", name, known.iter().copied()) {
            let error = error.note(format!("the players are `{}`", known.join("`, `")));
            self.error(match self.spelling(name) {
                "stop" => error
                    .help("a `stop` line has no `->`, and stands beside the line of the family"),
                _ => error,
            });
        }
        Player::Zero
    }

    pub(super) fn arena(&mut self) {
        let arenas = self.file.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Arena(lines) => Some((Span { end: item.span.start + 5, ..item.span }, lines)),
            _ => None,
        });
        let arenas: Vec<(Span, &Vec<ArenaLine>)> = arenas.collect();
        arenas.iter().skip(1).for_each(|(span, _)| self.repeated("arena", *span, arenas[0].0));
        let lines = || arenas.iter().flat_map(|(_, lines)| *lines);
        let line_count = arenas.iter().map(|(_, lines)| lines.len()).sum();
        self.arena.families.reserve_exact(line_count);
        self.arena.sources.reserve_exact(line_count);
        self.arena.family_by_symbol = vec![FamilyId::ABSENT; self.file.symbols.count()];
        lines().for_each(|line| self.declare_line(line));
        if self.arena.families.is_empty() {
            self.refuse_empty(arenas.first().map(|(span, _)| *span));
        }
        self.plain_moves();
        let mut templates = 0..;
        for line in lines() {
            match line {
                _ if self.is_stopped() => break,
                ArenaLine::Start { span, moves } => self.start(*span, moves),
                ArenaLine::Plain(_) | ArenaLine::Stop(_) => {}
                ArenaLine::Family(family) => self.template(family, templates.next().unwrap_or(0)),
            }
        }
    }

    fn refuse_empty(&mut self, arena: Option<Span>) {
        let error = match arena {
            Some(span) => {
                Diagnostic::new(Code::NoArena, "the arena has no vertices").at(span, "it is empty")
            }
            None => Diagnostic::new(Code::NoArena, "the file has no arena")
                .at(Span::new(FileId::INPUT, 0..0), "every game needs one"),
        };
        self.missing(error.help("the smallest is `arena { player0 a -> a; }`"));
    }

    fn declare_line(&mut self, line: &ArenaLine) {
        match line {
            ArenaLine::Start { .. } | ArenaLine::Stop(_) => {}
            ArenaLine::Plain(vertex) => {
                let body = Body::Plain { color: vertex.color, moves: vertex.moves.clone() };
                self.declare_family([vertex.owner, vertex.name], &[], vertex.span(), body);
            }
            ArenaLine::Family(family) => {
                let parameters =
                    self.scoped(|this| this.bind_parameters(&family.parameters, family.span));
                self.limit_vertex_size(&parameters, &family.parameters);
                let body = Body::Template(self.arena.templates.len() as u32);
                self.arena.templates.push(Template { parameters, color: None, moves: Vec::new() });
                self.declare_family(
                    [family.owner, family.name],
                    &family.parameters,
                    family.span,
                    body,
                );
            }
        }
    }

    #[inline]
    fn declare_family(
        &mut self,
        [owner, name]: [Name; 2],
        list: &[TypedName],
        span: Span,
        body: Body,
    ) {
        let id = FamilyId(self.arena.families.len() as u32);
        match self.family(name.symbol) {
            Some(first) => {
                let error = self.declared_twice(
                    "vertex",
                    name,
                    self.arena.sources[first.index()].name_span,
                );
                self.error(error.help(if list.is_empty() {
                    "a vertex has one line, with all its moves: `v -> a, b;`"
                } else {
                    ONE_LINE_FOR_A_FAMILY
                }));
            }
            None => self.arena.family_by_symbol[name.symbol.index()] = id,
        }
        let family = Family { name: name.symbol, owner: self.player(owner), body };
        self.arena.families.push(family);
        let has_parameters = !list.is_empty();
        self.arena.sources.push(FamilySource { name_span: name.span, has_parameters });
        self.define(|this| {
            let owner = this.spelling(owner);
            let spelling = this.spelling(name);
            let signature =
                format!("{owner} {}{}", typed_name(spelling), this.parameter_text(list));
            Draft::new(DefinitionKind::Vertex, spelling, [name.span, span], signature)
                .counting(Variable::combinations_if_known(this.arena.parameters(id)))
        });
    }

    pub(super) fn limit_vertex_size(&mut self, parameters: &[Variable], written: &[TypedName]) {
        for (parameter, written) in parameters.iter().zip(written) {
            let members = parameter.of_type.size().largest_set;
            if members > MAX_SET_MEMBERS {
                let message =
                    format!("a set in a vertex has more than {MAX_SET_MEMBERS} possible members");
                let label = format!("this has a set with {members}");
                self.error(
                    Diagnostic::new(Code::SetTooLarge, message).at(written.declared.span, label),
                );
            }
        }
        let Size { bits, parts, .. } = Variable::tuple_size(parameters);
        if bits.max(parts) > MAX_VERTEX_BITS {
            let message = format!("a vertex has more than {MAX_VERTEX_BITS} bits or parts");
            let span = written[0].name.span.to(written[written.len() - 1].declared.span);
            self.error(
                Diagnostic::new(Code::ValueTooLarge, message).at(span, "in these parameters"),
            );
        }
    }

    #[inline]
    pub(super) fn family(&self, symbol: Symbol) -> Option<FamilyId> {
        self.arena
            .family_by_symbol
            .get(symbol.index())
            .copied()
            .filter(|&it| it != FamilyId::ABSENT)
    }

    #[inline]
    pub(super) fn use_family(&mut self, name: Name) -> Option<FamilyId> {
        let family = self.family(name.symbol);
        match family {
            None => self.unknown_vertex(name),
            Some(family) if self.recorder.is_some() => {
                self.refer(name.span, self.arena.sources[family.index()].name_span);
            }
            Some(_) => {}
        }
        family
    }

    #[cold]
    fn unknown_vertex(&mut self, name: Name) {
        let declared = self.arena.families.iter().map(|family| self.file.symbols.text(family.name));
        if let Some(error) = self.unknown("vertex", name, declared) {
            self.error(error);
        }
    }

    #[inline]
    pub(super) fn has_parameters(&self, family: FamilyId) -> bool {
        !self.arena.templates.is_empty() && self.arena.sources[family.index()].has_parameters
    }

    /// The parameters of a family, if there are `given` of them.
    pub(super) fn parameters_for(
        &mut self,
        family: FamilyId,
        name: Name,
        given: usize,
        span: Span,
    ) -> Option<Vec<Variable>> {
        let parameters = self.arena.parameters(family).to_vec();
        let declaration = self.arena.sources[family.index()].name_span;
        self.has_arity(&Callee { name, declaration, parameters: &parameters }, given, span)
            .then_some(parameters)
    }

    fn plain_moves(&mut self) {
        let targets = &self.file.plain_moves;
        let resolve = |&target: &Name| {
            let family = self.use_family(target);
            if let Some(family) = family.filter(|&it| self.has_parameters(it)) {
                self.parameters_for(family, target, 0, target.span);
            }
            family.unwrap_or(FamilyId::ABSENT)
        };
        self.arena.plain_targets = targets.iter().map(resolve).collect();
    }

    fn start(&mut self, span: Span, moves: &[ast::Move]) {
        let moves = self.moves(moves);
        if let Some((first, _)) = self.arena.start.replace((span, moves)) {
            self.repeated("`start` line", span, first);
        }
    }

    fn template(&mut self, family: &ast::Family, position: usize) {
        let parameters = self.arena.templates[position].parameters.clone();
        let (color, moves) = self.scoped(|this| {
            for (written, variable) in family.parameters.iter().zip(parameters) {
                this.enter(written.name.symbol, variable);
            }
            let color =
                family.color.as_ref().map(|color| (this.expect(color, &Type::Int), color.span));
            (color, this.moves(&family.moves))
        });
        let template = &mut self.arena.templates[position];
        template.color = color;
        template.moves = moves;
    }

    fn moves(&mut self, moves: &[ast::Move]) -> Vec<Move> {
        moves.iter().filter_map(|written| self.scoped(|this| this.single_move(written))).collect()
    }

    fn single_move(&mut self, written: &ast::Move) -> Option<Move> {
        let ast::Instance { span, name, arguments } = &written.target;
        let given = arguments.as_deref().unwrap_or_default();
        let clauses = self.clauses(&written.clauses, written.span);
        let target = self.use_family(*name);
        let Some(parameters) =
            target.and_then(|family| self.parameters_for(family, *name, given.len(), *span))
        else {
            self.discard(given);
            return None;
        };
        let Size { parts, bits, .. } = Variable::tuple_size(&parameters);
        let weight = parts.saturating_add(bits / 16);
        // Packing a vertex finds out whether its arguments fit.
        let arguments = given.iter().zip(parameters);
        let arguments = arguments
            .map(|(argument, wanted)| (self.expect(argument, &wanted.of_type), argument.span));
        let arguments = arguments.collect();
        Some(Move {
            span: written.span,
            target: target?,
            arguments,
            clauses,
            weight,
            variation: None,
        })
    }
}
