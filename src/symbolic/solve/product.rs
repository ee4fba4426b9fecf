//! Adds to the arena what a condition has to remember, as in Section 6 of the paper.
//!
//! Each kind of request gets a bit that says whether it is open. Waits are then bounded exactly if a
//! kind that is charged again and again is also closed again and again: a strategy with finite memory
//! that ensures this allows no cycle on which an open request pays. A charge belongs to an edge, and a
//! condition sees only states, so another bit says whether the last edge had one. Either bit is left
//! out where the vertex tells it anyway.
//!
//! A deadline adds a counter. The bits go beside the variables that their pair is about, so that 60
//! pairs make a diagram some 60 times as large, and not 2^60.

use rustc_hash::FxHashMap;

use crate::diagram::{Bdd, Variable};
use crate::ir::Wait;
use crate::symbolic::encoding::{Encoding, End};
use crate::symbolic::objective::{Kind, Objective, Pair};
use crate::symbolic::order::{Path, Role};
use crate::symbolic::proof::{Condition, Product};
use crate::symbolic::values::{Integer, width};

/// Gathers the variables that are added to a product.
struct Extension<'a> {
    encoding: &'a Encoding,
    variables: Vec<Variable>,
    updates: Vec<Bdd>,
    first_values: Vec<Bdd>,
}

impl<'a> Extension<'a> {
    fn new(encoding: &'a Encoding) -> Extension<'a> {
        Extension { encoding, variables: Vec::new(), updates: Vec::new(), first_values: Vec::new() }
    }

    /// Adds bits that begin as `first`, and that `next` updates on each edge.
    fn add(
        &mut self,
        (path, number): &(Path, usize),
        role: Role,
        first: &[Bdd],
        next: impl FnOnce(&[Bdd]) -> Vec<Bdd>,
    ) -> Vec<Bdd> {
        let encoding = self.encoding;
        let variables =
            encoding.order.borrow_mut().for_request(path, *number, role, first.len() as u64);
        let bits = encoding.literals(&variables, End::Source);
        self.updates.push(encoding.spell(&variables, End::Target, &next(&bits)));
        self.first_values.push(encoding.spell(&variables, End::Source, first));
        self.variables.extend(variables);
        bits
    }

    fn apply(self, product: Product) -> Product {
        Product {
            edges: self.updates.iter().rfold(product.edges, |edges, update| edges & update),
            fresh: product.fresh & Bdd::all(self.first_values),
            memory: product.memory & self.encoding.diagrams.set_of(self.variables),
            ..product
        }
    }

    fn open(&mut self, kind: &Kind, edges: &Bdd, vertices: &Bdd) -> Bdd {
        let Kind { raises, answers, place, .. } = kind;
        if edges.image(&(raises & vertices)).implies(&(raises | answers)) {
            return raises.clone();
        }
        let next = |open: &[Bdd]| vec![raises.primed() | (&open[0] - answers.primed())];
        self.add(place, Role::Open, std::slice::from_ref(raises), next).remove(0)
    }

    /// States that a play visits again and again exactly if it takes `charged` edges again and again.
    fn charged(&mut self, charged: Bdd, place: &(Path, usize), edges: &Bdd, vertices: &Bdd) -> Bdd {
        let [paid, free] = [edges & &charged, edges - &charged];
        let [from_paid, from_free] = [&paid, &free].map(|it| it.preimage(&Bdd::TRUE));
        if !(&from_paid & from_free).meets(vertices) {
            return from_paid;
        }
        let into_paid = paid.image(vertices);
        if !into_paid.meets(&free.image(vertices)) {
            return into_paid;
        }
        self.add(place, Role::Charge, &[Bdd::FALSE], |_| vec![charged]).remove(0)
    }
}

/// The product for the objective without its deadlines, for plays within `vertices`.
pub fn with_open_requests(
    encoding: &Encoding,
    edges: &Bdd,
    vertices: &Bdd,
    objective: &Objective,
) -> Product {
    let Objective { demand, kinds, assumed, .. } = objective;
    let mut extension = Extension::new(encoding);
    let mut condition = Condition { assumed: assumed.clone(), ..Condition::default() };
    let mut charges = FxHashMap::default();
    let mut all_open = Vec::new();
    // Nested responses then grow, which `zielonka` makes use of.
    for kind in kinds.iter().rev() {
        let open = match demand.measures_waits() || demand.is_strict() {
            true => extension.open(kind, edges, vertices),
            false => !&kind.answers,
        };
        let request = if demand.is_strict() { Bdd::TRUE } else { kind.raises.clone() };
        // A strict request has to be answered anyway, unless an assumption excuses that.
        let charged = match demand.measures_waits() && !(demand.is_strict() && assumed.is_empty()) {
            true => {
                let is_shared = kinds.iter().filter(|other| other.cost == kind.cost).count() > 1;
                let place =
                    (if is_shared { Path::new() } else { kind.place.0.clone() }, kind.place.1);
                let charged = kind.cost.is_positive();
                let find = || extension.charged(charged.clone(), &place, edges, vertices);
                charges.entry(charged.clone()).or_insert_with(find).clone()
            }
            false => Bdd::FALSE,
        };
        if assumed.is_empty() {
            condition.always.push(Pair { request: request | charged, response: !&open });
        } else {
            condition.always.push(Pair { request: charged, response: !&open });
            condition.goals.push(Pair { request, response: !&open });
        }
        all_open.insert(0, open);
    }
    extension.apply(Product {
        edges: edges.clone(),
        fresh: Bdd::TRUE,
        memory: Bdd::TRUE,
        open: all_open,
        waits: vec![None; kinds.len()],
        late: Bdd::FALSE,
        condition,
    })
}

/// Adds a counter for each kind that has one of `deadlines`.
pub fn with_waits(
    encoding: &Encoding,
    product: &Product,
    objective: &Objective,
    deadlines: &[Option<Wait>],
) -> Product {
    let mut extension = Extension::new(encoding);
    let mut product = product.clone();
    for (position, kind) in objective.kinds.iter().enumerate() {
        let Some(deadline) = deadlines[position] else { continue };
        let too_long = deadline as i128 + 1;
        let width = width(0, too_long);
        let spelled = |bits: &[Bdd]| Integer::new(0, (1 << width) - 1, bits.to_vec());
        let next = |bits: &[Bdd]| {
            let longer = spelled(bits).plus(&kind.cost).min(&too_long.into());
            longer.bits_from(0, width).iter().map(|bit| bit & &product.open[position]).collect()
        };
        let wait = spelled(&extension.add(&kind.place, Role::Wait, &vec![Bdd::FALSE; width], next));
        product.late |= !wait.is_less(&too_long.into());
        product.waits[position] = Some(wait);
    }
    extension.apply(product)
}
