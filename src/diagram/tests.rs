//! Holds the diagrams to truth tables.

use fastrand::Rng;

use super::*;
use crate::testing::seeds;

const BITS: usize = 4;
const STATES: usize = 1 << BITS;

/// A relation, as a diagram and by state and next state.
#[derive(Clone)]
struct Both(Bdd, Vec<bool>);

fn table(holds: impl Fn(usize, usize) -> bool) -> Vec<bool> {
    (0..STATES * STATES).map(|row| holds(row % STATES, row / STATES)).collect()
}

impl Both {
    fn at(&self, state: usize, next: usize) -> bool {
        self.1[state + next * STATES]
    }
}

/// The unprimed variables and then their twins, in a random order in the diagrams.
fn variables(diagrams: &Diagrams, rng: &mut Rng) -> Vec<Variable> {
    let mut all = Vec::new();
    for _ in 0..BITS {
        let position = rng.choice(&all).map_or(Position::First, |&it| Position::After(it));
        all.push(diagrams.add_variable(position));
    }
    all.iter().copied().chain(all.iter().map(|it| it.primed())).collect()
}

fn random_operation(diagrams: &Diagrams, all: &[Variable], pool: &[Both], rng: &mut Rng) -> Both {
    let [a, b, c] = [(); 3].map(|()| &pool[rng.usize(..pool.len())]);
    let pointwise = |holds: fn(bool, bool, bool) -> bool| {
        table(|state, next| holds(a.at(state, next), b.at(state, next), c.at(state, next)))
    };
    let (mask, values) = (rng.usize(..STATES * STATES), rng.usize(..STATES * STATES));
    let chosen = (0..2 * BITS).filter(|bit| mask >> bit & 1 == 1);
    let rows = |state, next| {
        (0..STATES * STATES).filter(move |row| (row ^ (state + next * STATES)) & !mask == 0)
    };
    let first_column = diagrams.cube(all[BITS..].iter().map(|&it| (it, false)));
    match rng.u8(..11) {
        0 => Both(&a.0 & &b.0, pointwise(|a, b, _| a && b)),
        1 => Both(&a.0 | !&b.0, pointwise(|a, b, _| a || !b)),
        2 | 3 => Both(&a.0 ^ &b.0, pointwise(|a, b, _| a != b)),
        4 => Both(&a.0 - &b.0, pointwise(|a, b, _| a && !b)),
        5 => Both(a.0.if_else(&b.0, &c.0), pointwise(|a, b, c| if a { b } else { c })),
        6 => Both(
            a.0.and_exists(&b.0, &diagrams.set_of(chosen.map(|bit| all[bit]))),
            table(|state, next| rows(state, next).any(|row| a.1[row] && b.1[row])),
        ),
        7 => Both(
            a.0.given(&diagrams.cube(chosen.map(|bit| (all[bit], values >> bit & 1 == 1)))),
            table(|state, next| a.1[(state + next * STATES) & !mask | values & mask]),
        ),
        8 => Both(a.0.given(&first_column).primed(), table(|_, next| a.at(next, 0))),
        9 => Both(
            a.0.preimage(&b.0),
            table(|state, next| (0..STATES).any(|it| a.at(state, it) && b.at(it, next))),
        ),
        _ => Both(
            a.0.image(&b.0.given(&first_column)),
            table(|state, _| (0..STATES).any(|it| a.at(it, state) && b.at(it, 0))),
        ),
    }
}

#[test]
fn operations_agree_with_truth_tables_through_collections_and_sifting() {
    let mut sifted = 0;
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let diagrams = &Diagrams::new(&Budget::default());
        diagrams.allow_sifting();
        let all = &variables(diagrams, rng);
        let literal = |bit: usize| {
            Both(diagrams.literal(all[bit], true), table(|s, n| (s + n * STATES) >> bit & 1 == 1))
        };
        let mut pool = Vec::from_iter((0..32).map(|it| literal(it % (2 * BITS))));
        for _ in 0..500 {
            let new = random_operation(diagrams, all, &pool, rng);
            let bit = |variable| all.iter().position(|&it| it == variable).unwrap();
            for (row, &expected) in new.1.iter().enumerate() {
                assert_eq!(new.0.holds_at(|it| row >> bit(it) & 1 == 1), expected, "seed {seed}");
            }
            let count = new.1.iter().filter(|&&holds| holds).count();
            assert_eq!(diagrams.count(&new.0, all), count.into());
            let example = new.0.example().map(|ones| ones.iter().map(|&it| 1 << bit(it)).sum());
            assert_eq!(example.is_some_and(|row: usize| new.1[row]), count > 0);
            for old in &pool {
                assert_eq!(old.0 == new.0, old.1 == new.1);
                assert_eq!(old.0.meets(&new.0), old.1.iter().zip(&new.1).any(|(a, b)| a & b));
            }
            if count % (STATES * STATES) != 0 {
                pool[rng.usize(2 * BITS..32)] = new;
            }
        }
        diagrams.check().unwrap();
        sifted += usize::from(diagrams.store().sifting_steps > 0);
        drop(pool);
        diagrams.store().collect_garbage();
        assert_eq!(diagrams.store().node_count(), 1);
    }
    assert!(sifted >= 6);
}

/// "Each variable equals the one `width` later" has some 2^`width` nodes in this order.
fn copies(diagrams: &Diagrams, width: usize) -> Bdd {
    let literal = |_| diagrams.literal(diagrams.add_variable(Position::First), true);
    let all = Vec::from_iter((0..2 * width).map(literal));
    (0..width).fold(Bdd::TRUE, |so_far, bit| so_far & all[bit].iff(&all[bit + width]))
}

#[test]
fn sifting_finds_the_order_in_which_copies_are_small() {
    let diagrams = &Diagrams::new(&Budget::new(100_000, None));
    diagrams.allow_sifting();
    let copies = copies(diagrams, 30);
    assert!(copies.node_count() < 10_000);
    let all = copies.support();
    assert_eq!(diagrams.count(&copies, &all), (1_u32 << 30).into());
    assert!(copies.holds_at(|variable| [all[7], all[37]].contains(&variable)));
    assert!(!copies.holds_at(|variable| [all[7], all[38]].contains(&variable)));
    diagrams.check().unwrap();
}

#[test]
fn a_limit_stops_an_operation_and_stays_until_it_is_lifted() {
    let budget = &Budget::new(10_000, None);
    let diagrams = &Diagrams::new(budget);
    let build = |width| diagrams.check().map(|()| copies(diagrams, width).node_count());
    assert_eq!(diagrams.within(100, || build(8)), Ok(None));
    assert_eq!(diagrams.within(u64::MAX, || build(30)), Ok(None));
    assert_eq!(diagrams.within(100, || diagrams.within(u64::MAX, || build(8))), Ok(None));
    assert_eq!(diagrams.within(100_000, || build(8)), Ok(Some(764)));

    copies(diagrams, 30);
    let too_many = Limit::Size { what: "nodes of decision diagrams", limit: 10_000 };
    assert_eq!(diagrams.check(), Err(too_many));
    diagrams.resume(&Budget::default());
    assert_eq!(build(8), Ok(764));

    diagrams.resume(budget);
    budget.cancel();
    let before = diagrams.steps();
    copies(diagrams, 30);
    assert!(diagrams.steps() - before < 5_000);
    assert_eq!(diagrams.within(100, || build(8)), Err(Limit::Cancelled));
}

#[test]
fn a_copy_has_the_same_branches_and_limits_of_its_own() {
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let [source, target] = &[(); 2].map(|()| Diagrams::new(&Budget::default()));
        let all = &variables(source, &mut rng.clone());
        assert_eq!(variables(target, &mut rng.clone()), *all);
        let terms = [(); 6].map(|()| [(); 8].map(|()| rng.u8(..4)));
        let [original, expected] = [source, target].map(|home| {
            let cube = |signs: [u8; 8]| {
                let literals = all.iter().zip(signs).filter(|&(_, sign)| sign < 2);
                home.cube(literals.map(|(&variable, sign)| (variable, sign == 1)))
            };
            terms.map(cube).iter().fold(Bdd::FALSE, |sum, term| sum ^ term)
        });
        assert_eq!(target.within(2, || Ok::<_, Limit>(target.copy(&original))), Ok(None));
        source.check().unwrap();
        source.spend(u64::MAX / 2).unwrap_err();
        let copy = target.copy(&original);
        assert_eq!([&copy, &target.copy(&copy)], [&expected; 2]);

        for preferred in [false, true] {
            let mut rest = copy.clone();
            for (variable, value) in copy.path(preferred) {
                let (top, [sides, constant]) = target.split([&rest, &Bdd::TRUE]).unwrap();
                assert_eq!((top, constant), (variable, [Bdd::TRUE; 2]));
                assert_eq!(sides, [false, true].map(|it| rest.given(&target.literal(top, it))));
                assert_eq!(value != preferred, sides[usize::from(preferred)].is_false());
                rest = sides[usize::from(value)].clone();
            }
            assert!(rest.is_true() && target.split([&rest]).is_none());
        }
        target.check().unwrap();
    }
}
