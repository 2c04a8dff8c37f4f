//! Tests an invariant against every obligation. It shares no code with the searches, and takes nothing about the
//! invariant on trust, not even the lengths of its tables.

mod classes;
mod elimination;
mod sizes;
#[cfg(test)]
mod tests;

use super::claim::Invariant;
use super::fuel::{Fuel, OutOfFuel};
use super::system::System;

/// Whether `invariant` is shown to hold of all values, and to fail for the goals.
pub fn accepts(system: &System, invariant: &Invariant, fuel: &mut Fuel<'_>) -> Result<bool, OutOfFuel> {
    for obligation in &system.obligations {
        let is_met = match invariant {
            Invariant::Classes(model) => classes::is_met(system, model, obligation, fuel)?,
            Invariant::Sizes(bounds) => sizes::is_met(system, bounds, obligation, fuel)?,
        };
        if !is_met {
            return Ok(false);
        }
    }
    Ok(true)
}
