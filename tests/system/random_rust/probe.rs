//! Lists the small values of a type, and runs a match on all of them.

use std::cell::RefCell;
use std::collections::BTreeSet;

pub trait Small: Copy + 'static {
    fn all() -> Vec<Self>;
}

/// Each list has a value on both sides of every end that scalars.py lets a pattern have.
macro_rules! listed {
    ($($ty:ty: $values:expr;)*) => { $(impl Small for $ty { fn all() -> Vec<Self> { $values.to_vec() } })* };
}

listed! {
    bool: [false, true];
    u8: [0, 1, 2, 3, 4, 5, 254, 255];
    i8: [-128, -127, -2, -1, 0, 1, 2, 126, 127];
    usize: [0, 1, 2, 3, usize::MAX - 1, usize::MAX];
    isize: [isize::MIN, isize::MIN + 1, -1, 0, 1, isize::MAX - 1, isize::MAX];
    char: ['\0', '\x01', '`', 'a', 'b', '\u{d7fe}', '\u{d7ff}', '\u{e000}', '\u{e001}', '\u{10fffe}', char::MAX];
    f64: [f64::NEG_INFINITY, -2.0, -1.0, -0.5, -0.0, 0.0, 0.5, 1.0, 1.0000000000000002, 2.0, f64::INFINITY, f64::NAN];
    &'static str: ["", "a", "b", "c"];
}

impl<T: Small> Small for &'static T {
    fn all() -> Vec<Self> {
        T::all().leak().iter().collect()
    }
}

fn sequences<T: Small>(length: usize) -> Vec<Vec<T>> {
    let Some(shorter) = length.checked_sub(1) else { return vec![vec![]] };
    let (mut found, items) = (Vec::new(), T::all());
    for start in sequences(shorter) {
        for item in &items {
            found.push([&start[..], &[*item]].concat());
        }
    }
    found
}

impl<T: Small, const LENGTH: usize> Small for [T; LENGTH] {
    fn all() -> Vec<Self> {
        sequences(LENGTH).iter().map(|items| std::array::from_fn(|index| items[index])).collect()
    }
}

impl<T: Small> Small for &'static [T] {
    fn all() -> Vec<Self> {
        let mut found: Vec<Self> = Vec::new();
        for length in 0..=4 {
            for items in sequences(length) {
                found.push(items.leak());
            }
        }
        found
    }
}

macro_rules! tuple {
    ($($ty:ident $item:ident),*) => {
        impl<$($ty: Small),*> Small for ($($ty,)*) {
            fn all() -> Vec<Self> {
                let mut found = Vec::new();
                each!($($item: $ty,)* => found.push(($($item,)*)));
                found
            }
        }
    };
}

/// Runs the body on every choice of values for the variables.
macro_rules! each {
    (=> $body:expr) => { $body };
    ($item:ident: $ty:ty, $($rest:tt)*) => { for $item in <$ty as Small>::all() { each!($($rest)*) } };
}

tuple!(A a, B b);
tuple!(A a, B b, C c);

thread_local! {
    static GUARDS: RefCell<Vec<i32>> = const { RefCell::new(Vec::new()) };
}

/// It notes its arm and fails, so that one run shows every guarded arm that the value can reach.
pub fn guard(arm: i32) -> bool {
    GUARDS.with_borrow_mut(|reached| reached.push(arm));
    false
}

/// Prints the arms that some value reaches, with -1 for none, and whether `pruned` ever behaves differently.
pub fn probe<T: Small>(name: &str, whole: fn(T) -> i32, pruned: fn(T) -> i32) {
    let mut outcomes = BTreeSet::new();
    for value in T::all() {
        outcomes.extend(compare((whole(value), GUARDS.take()), (pruned(value), GUARDS.take())));
    }
    outcomes.iter().for_each(|outcome| println!("{name} {outcome}"));
}

fn compare(whole: (i32, Vec<i32>), pruned: (i32, Vec<i32>)) -> Vec<String> {
    let reached = whole.1.iter().chain([&whole.0]).map(i32::to_string);
    reached.chain((whole != pruned).then(|| "differs".into())).collect()
}
