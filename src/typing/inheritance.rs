//! Checks what the classes say of each other, and builds their [`Hierarchy`].

use rustc_hash::FxHashSet;

use super::decl::{Class, CtorField};
use super::env::Env;
use super::hierarchy::{FieldId, Hierarchy, Lineage, SharedField};
use super::runs::Runs;
use super::table::{DeclId, Functor};
use crate::syntax::{Code, Declaration, Fault, Faults, Path, quoted, suggestion};

/// How many runs the classes and fields may have together. Only a dense tangle of diamonds comes near it.
const MAX_RUNS: usize = 4_000_000;

/// `sources` are the request's declarations. A parent that is at fault is left out of the hierarchy.
pub fn arrange(env: &mut Env<'_>, sources: &[Declaration], faults: &mut Faults) {
    let classes: Vec<DeclId> = env.ids().filter(|&decl| env[decl].class().is_some()).collect();
    if classes.is_empty() {
        return;
    }
    let lineages = env.ids().map(|_| Lineage::default()).collect();
    let hierarchy = Hierarchy { lineages, ..Hierarchy::default() };
    let mut arranger = Arranger { env, hierarchy, faults, room: MAX_RUNS };
    classes.iter().for_each(|&class| arranger.link(class));
    classes.iter().for_each(|&class| arranger.check_permits(class, &sources[class.0 as usize]));
    let order = arranger.parents_first(&classes);
    arranger.number(&classes);
    arranger.hierarchy.all = Runs::EMPTY.complement(classes.len() as u32);
    order.iter().rev().for_each(|&class| arranger.gather_descendants(class));
    order.iter().for_each(|&class| arranger.inherit(class));
    let field_ids: Vec<Vec<FieldId>> = classes.iter().map(|&class| arranger.share_fields(class)).collect();
    arranger.spread_fields();
    if arranger.room == 0 {
        let message = format!("the classes' diamonds pass the limit of {MAX_RUNS} runs of subclasses");
        arranger.faults.extend([Fault::whole(Code::TooDeep, message)]);
    }
    env.hierarchy = arranger.hierarchy;
    for (class, ids) in classes.into_iter().zip(field_ids) {
        env.decls[class.0 as usize].class_mut().into_iter().for_each(|class| class.field_ids.clone_from(&ids));
    }
}

struct Arranger<'a, 'r> {
    env: &'a Env<'r>,
    hierarchy: Hierarchy<'r>,
    faults: &'a mut Faults,
    room: usize,
}

impl<'a, 'r> Arranger<'a, 'r> {
    fn class(&self, decl: DeclId) -> &'a Class<'r> {
        self.env.class_of(decl)
    }

    fn lineage(&mut self, class: DeclId) -> &mut Lineage {
        &mut self.hierarchy.lineages[class.0 as usize]
    }

    fn invalid(&mut self, class: DeclId, key: &'static str, index: Option<usize>, message: impl FnOnce() -> String) {
        let owner = Path::Root.item("types", class.0 as usize);
        let path = index.map_or(owner.key(key), |index| owner.item(key, index));
        self.faults.add(Code::InvalidValue, &path, message);
    }

    fn link(&mut self, class: DeclId) {
        let (env, mut seen) = (self.env, FxHashSet::default());
        for (index, &written) in self.class(class).extends.iter().enumerate() {
            match env.types.functor(written) {
                Some(Functor::Declared(parent)) if env[parent].class().is_some() => {
                    if seen.insert(parent) {
                        self.lineage(class).parents.push(parent);
                        self.lineage(parent).children.push(class);
                    }
                }
                // What could not be read has its fault already.
                None if !self.faults.is_empty() => {}
                _ => self.invalid(class, "extends", Some(index), || "a class can extend only a class".into()),
            }
        }
    }

    fn check_permits(&mut self, class: DeclId, source: &Declaration) {
        let (env, Declaration::Class { name, permits: Some(permits), .. }) = (self.env, source) else { return };
        let children = self.hierarchy.of(class).children.clone();
        let (actual, mut listed): (FxHashSet<DeclId>, _) = (children.iter().copied().collect(), FxHashSet::default());
        let owner = Path::Root.item("types", class.0 as usize);
        for (index, child) in permits.iter().enumerate() {
            let path = &owner.item("permits", index);
            match env.declaration(child) {
                None => self.faults.add(Code::UnknownType, path, || {
                    format!("unknown type {}{}", quoted(child), suggestion(child, env.by_name.keys().copied()))
                }),
                Some(decl) if !actual.contains(&decl) => self.faults.add(Code::InvalidValue, path, || {
                    format!("{} permits {}, which does not extend it", quoted(name), quoted(child))
                }),
                Some(decl) if !listed.insert(decl) => {
                    self.faults.add(Code::DuplicateName, path, || format!("{} is permitted twice", quoted(child)));
                }
                Some(_) => {}
            }
        }
        for child in children.into_iter().filter(|child| !listed.contains(child)) {
            let is_parent = |&ty: &_| env.types.functor(ty) == Some(Functor::Declared(class));
            self.invalid(child, "extends", self.class(child).extends.iter().position(is_parent), || {
                format!("{} extends {}, which does not permit it", quoted(env[child].name), quoted(name))
            });
        }
    }

    /// Each class after its parents. One that lies on or below a cycle loses its parents.
    fn parents_first(&mut self, classes: &[DeclId]) -> Vec<DeclId> {
        let mut waiting: Vec<usize> = self.hierarchy.lineages.iter().map(|lineage| lineage.parents.len()).collect();
        let mut order: Vec<DeclId> = classes.iter().copied().filter(|class| waiting[class.0 as usize] == 0).collect();
        let mut next = 0;
        while let Some(&class) = order.get(next) {
            for &child in &self.hierarchy.of(class).children {
                waiting[child.0 as usize] -= 1;
                order.extend((waiting[child.0 as usize] == 0).then_some(child));
            }
            next += 1;
        }
        let is_stuck = |class: &DeclId| waiting[class.0 as usize] > 0;
        let stuck: Vec<DeclId> = classes.iter().copied().filter(is_stuck).collect();
        let mut seen = FxHashSet::default();
        let stuck_parent = |&class: &DeclId| self.hierarchy.of(class).parents.iter().copied().find(is_stuck);
        if let Some(class) = std::iter::successors(stuck.first().copied(), stuck_parent).find(|&it| !seen.insert(it)) {
            let name = self.env[class].name;
            self.invalid(class, "extends", None, || format!("class {} extends itself, in a cycle", quoted(name)));
            self.hierarchy.lineages.iter_mut().for_each(|lineage| lineage.children.retain(|child| !is_stuck(child)));
            stuck.iter().for_each(|&class| self.lineage(class).parents.clear());
        }
        order.extend(stuck);
        order
    }

    fn number(&mut self, classes: &[DeclId]) {
        let roots = classes.iter().rev().copied().filter(|&class| self.hierarchy.of(class).parents.is_empty());
        let (mut pending, mut seen): (Vec<DeclId>, _) = (roots.collect(), FxHashSet::default());
        while let Some(decl) = pending.pop() {
            if seen.insert(decl) {
                let (class, number) = (self.class(decl), self.hierarchy.classes.len() as u32);
                self.lineage(decl).number = number;
                self.hierarchy.classes.push(decl);
                self.hierarchy.concrete.extend((!class.is_abstract).then_some(number));
                self.hierarchy.open.extend(class.is_open.then_some(number));
                pending.extend(self.hierarchy.of(decl).children.iter().rev());
            }
        }
    }

    fn gather_descendants(&mut self, class: DeclId) {
        let Lineage { number, children, .. } = self.hierarchy.of(class);
        let own = (*number, *number);
        let below = descendants_of(&self.hierarchy, children.iter().copied(), &mut self.room);
        self.lineage(class).below = below.iter().chain([own]).collect();
    }

    fn inherit(&mut self, decl: DeclId) {
        let (env, class, hierarchy) = (self.env, self.class(decl), &self.hierarchy);
        let parents = || hierarchy.of(decl).parents.iter().map(|&parent| hierarchy.of(parent));
        let is_closed = class.vars == 0 && class.extends.iter().all(|&parent| env.types.is_closed(parent));
        let is_ground = is_closed && parents().all(|parent| parent.is_ground);
        let is_bare = is_ground && class.fields.is_empty() && parents().all(|parent| parent.is_bare);
        let (mut lowest, mut clash): (Option<DeclId>, _) = (None, None);
        for other in parents().filter_map(|parent| parent.exclusive) {
            match lowest {
                Some(known) if hierarchy.is_below(known, other) => {}
                Some(known) if !hierarchy.is_below(other, known) => clash = Some([known, other]),
                _ => lowest = Some(other),
            }
        }
        if let Some(pair) = clash.filter(|_| self.room > 0) {
            let [a, b] = pair.map(|class| quoted(env[class].name));
            self.invalid(decl, "extends", None, || {
                format!("no class can be below both {a} and {b}, which are exclusive")
            });
        }
        let lineage = self.lineage(decl);
        (lineage.is_ground, lineage.is_bare) = (is_ground, is_bare);
        lineage.exclusive = if class.is_exclusive { Some(decl) } else { lowest };
    }

    fn share_fields(&mut self, decl: DeclId) -> Vec<FieldId> {
        let own = self.class(decl).fields.iter().zip(0..);
        let Hierarchy { fields, field_names, .. } = &mut self.hierarchy;
        let share = |(field, position): (&CtorField<'r>, u32)| {
            let next = FieldId(fields.len() as u32);
            let id = field.name.map_or(next, |name| *field_names.entry(name).or_insert(next));
            fields.extend((id == next).then(|| SharedField { name: field.name, ..SharedField::default() }));
            fields[id.0 as usize].owners.push((decl, position));
            id
        };
        own.map(share).collect()
    }

    fn spread_fields(&mut self) {
        for index in 0..self.hierarchy.fields.len() {
            let owners = self.hierarchy.fields[index].owners.iter().map(|(owner, _)| *owner);
            self.hierarchy.fields[index].classes = descendants_of(&self.hierarchy, owners, &mut self.room);
        }
    }
}

/// Each run is taken from `room`, and the result is good for nothing once that is zero.
fn descendants_of(hierarchy: &Hierarchy<'_>, classes: impl Iterator<Item = DeclId>, room: &mut usize) -> Runs {
    let runs = classes.flat_map(|class| hierarchy.of(class).below.iter()).take(*room);
    runs.inspect(|_| *room -= 1).collect()
}
