//! Tries the invariants of one kind, plainest first, and hands over only what the checker accepts.

use super::check;
use super::claim::Invariant;
use super::classes::{find_model, most_classes};
use super::fuel::{Fuel, OutOfFuel};
use super::simplify::simplify;
use super::sizes::{Precision, find_bounds, norm_sets};
use super::system::System;
use crate::horn::{Symbol, SymbolId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InvariantKind {
    Classes,
    Sizes,
}

/// An invariant that the checker has accepted. Only [`Finder::search`] makes one.
#[derive(Debug)]
pub struct Checked(Invariant);

impl Checked {
    /// The invariant, without what the proof turns out not to need.
    pub fn simplified(self, system: &System, fuel: &mut Fuel<'_>) -> Argument {
        Argument {
            invariant: simplify(system, self.0, fuel),
            symbols: system.forest.symbols().map(|symbol| system.forest[symbol].clone()).collect(),
            functors: system.functors.iter().copied().collect(),
        }
    }
}

/// An invariant, with what it takes to put it into words.
#[derive(Debug, PartialEq, Eq)]
pub struct Argument {
    pub invariant: Invariant,
    /// By their ids.
    pub symbols: Vec<Symbol>,
    /// Those that stand inside the clauses' atoms.
    pub functors: Vec<SymbolId>,
}

/// Remembers how far it has come, so that a search with more fuel repeats only the last attempt.
#[derive(Clone, Copy, Debug)]
pub struct Finder {
    kind: InvariantKind,
    failed: usize,
}

impl Finder {
    pub fn new(kind: InvariantKind) -> Self {
        Self { kind, failed: 0 }
    }

    /// Gives `None` when there is nothing left to try.
    pub fn search(&mut self, system: &System, fuel: &mut Fuel<'_>) -> Result<Option<Checked>, OutOfFuel> {
        match self.kind {
            InvariantKind::Classes => self.first_of(1..=most_classes(system), system, fuel, |classes, fuel| {
                Ok(find_model(system, classes, fuel)?.map(Invariant::Classes))
            }),
            InvariantKind::Sizes => {
                let sets = norm_sets(system);
                let plans = sets.iter().flat_map(|norms| Precision::ALL.map(|precision| (norms, precision)));
                self.first_of(plans, system, fuel, |(norms, precision), fuel| {
                    Ok(find_bounds(system, norms, precision, fuel)?.map(Invariant::Sizes))
                })
            }
        }
    }

    fn first_of<Plan>(
        &mut self,
        plans: impl Iterator<Item = Plan>,
        system: &System,
        fuel: &mut Fuel<'_>,
        find: impl Fn(Plan, &mut Fuel<'_>) -> Result<Option<Invariant>, OutOfFuel>,
    ) -> Result<Option<Checked>, OutOfFuel> {
        for plan in plans.skip(self.failed) {
            if let Some(invariant) = find(plan, fuel)?
                && check::accepts(system, &invariant, fuel)?
            {
                return Ok(Some(Checked(invariant)));
            }
            self.failed += 1;
        }
        Ok(None)
    }
}
