//! What a program means, by brute force: its worlds, their values, and what each pattern does with a value.

mod inhabitation;
mod matcher;
mod told;
mod values;
mod worlds;

pub use matcher::{Matcher, Outcome, Value};
pub use told::{Standing, fixed_scrutinee, may_vary_with_a_tag, standing};
pub use values::{Lister, TooMany};
pub use worlds::World;

/// Every way to take one item of each list.
fn product<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.into_iter().fold(vec![Vec::new()], |rows, list| {
        let extended = |row: &Vec<T>, item: &T| [row.as_slice(), std::slice::from_ref(item)].concat();
        rows.iter().flat_map(|row| list.iter().map(move |item| extended(row, item))).collect()
    })
}
