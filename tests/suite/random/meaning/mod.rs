//! What a program means, by brute force: its worlds, their values, and what each pattern does with a value.

mod inclusion;
mod inhabitation;
mod matcher;
mod objects;
mod shapes;
mod told;
mod values;
mod worlds;

pub use matcher::{Behaviour, Matcher, Outcome, Value};
pub use told::{Standing, fixed_scrutinee, may_vary_with_a_tag, standing};
pub use values::{Lister, TooMany};
pub use worlds::World;

use super::model::{Match, Pat, Program};

/// Whether some value comes to the match, in one of its worlds.
pub fn has_values(program: &Program, source: &Match) -> bool {
    let (worlds, ty) =
        (World::all(program, &program.reachable(std::slice::from_ref(source))), fixed_scrutinee(program, source));
    worlds
        .iter()
        .any(|world| Lister::new(world, source).list(&ty, &[], &Pat::Any).is_ok_and(|values| !values.is_empty()))
}

/// Every way to take one item of each list.
fn product<T: Clone>(lists: impl IntoIterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    lists.into_iter().fold(vec![Vec::new()], |rows, list| {
        let extended = |row: &Vec<T>, item: &T| [row.as_slice(), std::slice::from_ref(item)].concat();
        rows.iter().flat_map(|row| list.iter().map(move |item| extended(row, item))).collect()
    })
}
