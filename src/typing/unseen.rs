//! Lists the parents that an unseen class may have.
//!
//! Any set of open classes will do, but a further parent only adds fields and exclusions. So it is enough to choose
//! one parent for each class or field that the object needs, and unless arguments matter, one as high as can be.

use smallvec::SmallVec;

use super::hierarchy::Facet;
use super::runs::Runs;
use super::table::DeclId;
use super::term::Term;
use super::terms::Terms;
use super::way::Core;

type ParentOfAtom = SmallVec<[(Term, DeclId); 1]>;

/// What some parent must give the object.
struct Need {
    facet: Facet,
    /// The class type, if its arguments matter.
    generic: Option<Term>,
}

type Chosen = SmallVec<[DeclId; 2]>;

pub struct Parents {
    needs: Vec<Need>,
    /// The choices that are left, last first. Each has a parent for the first few needs.
    stack: Vec<Chosen>,
}

impl Parents {
    /// The object must be in the class types `atoms`, and have `facets`.
    pub fn new(terms: &Terms<'_>, atoms: &[Term], facets: &[Facet]) -> Self {
        let env = terms.env;
        let of_atom = |&atom: &Term| {
            let class = env.as_class(terms.functor(atom)?)?;
            Some(Need { facet: Facet::Class(class), generic: (env[class].arity > 0).then_some(atom) })
        };
        let facets = facets.iter().filter(|facet| !matches!(facet, Facet::Hidden(_)));
        let facets = facets.map(|&facet| Need { facet, generic: None });
        let mut needs: Vec<Need> = atoms.iter().filter_map(of_atom).chain(facets).collect();
        // The narrow needs go first, since their parents may meet the wide ones too.
        needs
            .sort_by_cached_key(|need| (matches!(need.facet, Facet::Field(_)), env.hierarchy.with(need.facet).count()));
        needs.extend(needs.is_empty().then_some(Need { facet: Facet::Object, generic: None }));
        Self { needs, stack: vec![Chosen::new()] }
    }

    /// The next object, and the parent for each generic atom. No parent is among `forbidden`, and those that would have
    /// been are added to `blocked`.
    pub fn next(
        &mut self,
        terms: &mut Terms<'_>,
        forbidden: &Runs,
        blocked: &mut Vec<(u32, u32)>,
    ) -> Option<(Core, ParentOfAtom)> {
        const MAX_WORK: u64 = 20_000_000;
        let stop = terms.work_so_far() + MAX_WORK;
        while let Some(chosen) = self.stack.pop() {
            let Some(need) = self.needs.get(chosen.len()) else {
                let paths = self.needs.iter().zip(&chosen).filter_map(|(need, &parent)| Some((need.generic?, parent)));
                let mut parents = chosen.clone();
                parents.sort_unstable();
                parents.dedup();
                return Some((Core::Unseen(parents), paths.collect()));
            };
            let options = self.options(terms, need, &chosen, forbidden, blocked);
            self.stack.extend(options.into_iter().rev().map(|parent| chosen.iter().copied().chain([parent]).collect()));
            if terms.work_so_far() > stop {
                terms.give_up();
                break;
            }
        }
        None
    }

    fn options(
        &self,
        terms: &mut Terms<'_>,
        need: &Need,
        chosen: &[DeclId],
        forbidden: &Runs,
        blocked: &mut Vec<(u32, u32)>,
    ) -> Vec<DeclId> {
        let hierarchy = &terms.env.hierarchy;
        let mut options: Vec<DeclId> =
            chosen.iter().copied().filter(|&parent| hierarchy.has(parent, need.facet)).collect();
        terms.charge(4 + chosen.len());
        options.dedup();
        if need.generic.is_none() && !options.is_empty() {
            return vec![options[0]];
        }
        // A lower class may reach a generic one by a further path, and so with other arguments.
        let wants_lower = need.generic.is_some();
        let mut last: Option<DeclId> = None;
        for open in hierarchy.open_among(hierarchy.with(need.facet)) {
            terms.charge(2 + chosen.len());
            if !wants_lower && last.is_some_and(|last| hierarchy.is_below(open, last)) {
                continue;
            }
            last = Some(open);
            let number = hierarchy.of(open).number;
            if forbidden.contains(number) {
                blocked.push((number, number));
            } else if chosen.iter().all(|&other| other != open && hierarchy.may_share_objects(open, other)) {
                options.push(open);
            }
        }
        options
    }
}
