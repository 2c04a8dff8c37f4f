//! One Scryer machine with the solver loaded.

use std::cell::RefCell;
use std::io::Write;
use std::rc::Rc;

use scryer_prolog::{LeafAnswer, Machine, MachineBuilder, StreamConfig, UserInput};

use super::Reply;

/// The longest question that may be sent.
pub const MAX_QUESTION: usize = 1 << 20;

const SOLVER: &str = concat!(
    include_str!("solver.pl"),
    include_str!("records.pl"),
    include_str!("costs.pl"),
    include_str!("turns.pl"),
    include_str!("search.pl"),
    include_str!("independence.pl"),
    include_str!("induction.pl"),
    include_str!("constraints.pl"),
    include_str!("cycles.pl"),
    include_str!("tables.pl"),
    include_str!("trace.pl"),
    include_str!("native.pl"),
);

/// Scryer's own top level loads libraries that the solver does not use.
const NO_TOP_LEVEL: &str = ":- module('$toplevel', []).\n:- dynamic(argv/1).";

type StillWanted = Box<dyn Fn() -> bool>;

/// A machine cannot leave its thread.
pub struct Engine {
    machine: Machine,
    /// What answers the solver's `still_wanted/0` during the current query.
    still_wanted: Rc<RefCell<StillWanted>>,
}

impl Engine {
    pub fn new() -> Self {
        let still_wanted: Rc<RefCell<StillWanted>> = Rc::new(RefCell::new(Box::new(|| true)));
        let input: Rc<RefCell<Option<UserInput>>> = Rc::default();
        let (asked, answers) = (Rc::clone(&still_wanted), Rc::clone(&input));
        let on_flush = move |_: &mut std::io::Cursor<Vec<u8>>| {
            if let Some(input) = answers.borrow_mut().as_mut() {
                // If this fails the solver reads no `y`, and stops.
                let _ = input.write_all(if asked.borrow()() { b"y" } else { b"n" });
            }
        };
        let (writer, streams) = StreamConfig::from_callbacks(Some(Box::new(on_flush)), None);
        let mut machine = MachineBuilder::new().with_streams(streams).with_toplevel(NO_TOP_LEVEL).build();
        machine.consult_module_string("user", SOLVER);
        *input.borrow_mut() = Some(writer);
        Self { machine, still_wanted }
    }

    /// Runs a query that binds `Reply`. After `None` the machine must not be used again: an exception
    /// that escapes one query is also the answer to the next.
    pub fn run(&mut self, query: String, still_wanted: impl Fn() -> bool + 'static) -> Option<Reply> {
        *self.still_wanted.borrow_mut() = Box::new(still_wanted);
        match self.machine.run_query(query).next()? {
            Ok(LeafAnswer::LeafAnswer { bindings, .. }) => Reply::read(bindings.get("Reply")?),
            _ => None,
        }
    }
}
