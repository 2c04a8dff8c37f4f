//! Spells what a case keeps as a pattern: for people, and for the matrix.

use super::cost;
use super::kept::{ANY_CASE, Kept, KeptFacets};
use super::matrix::{Case, Formula, Node, NodeId, NodeKind, PatternSyntax, PlaceId, Polarity, ROOT, Role};
use super::value::PartialValue;
use crate::typing::{Core, DeclId, Facet, FieldId, Functor, Head, Runs, Sketch};

pub struct Widened {
    pub sketch: Sketch,
    /// The same as a pattern of the matrix.
    pub root: NodeId,
    /// False if it has a wildcard where no pattern can say "any other".
    pub is_exact: bool,
    pub classes: ShownClasses,
}

/// The places at which a case shows a class and nothing else, each with that class.
pub type ShownClasses = Vec<(PlaceId, DeclId)>;

pub struct Spelling<'s, 'e> {
    /// It holds the residual.
    pub value: &'s mut PartialValue<'e>,
    pub syntax: PatternSyntax,
    pub kept: &'s Kept,
    pub is_pasted: bool,
    pub is_exact: bool,
    pub classes: ShownClasses,
}

/// A pattern, with its node unless it is a wildcard.
type Spelt = (Sketch, Option<NodeId>);

const WILDCARD: Spelt = (Sketch::Any, None);

impl Spelling<'_, '_> {
    pub fn whole(mut self) -> Widened {
        let (sketch, root) = self.place(ROOT);
        let root = root.unwrap_or_else(|| self.value.matrix_mut().add(Node::wildcard(ROOT), &[]));
        Widened { sketch, root, is_exact: self.is_exact, classes: self.classes }
    }

    fn place(&mut self, id: PlaceId) -> Spelt {
        let Some(&cases) = self.kept.cases.get(&id) else { return WILDCARD };
        let own = match cases {
            ANY_CASE => WILDCARD,
            _ if self.value.matrix().place(id).tested.is_some() => self.tested(id, cases),
            _ => self.head(id, cases),
        };
        let place = self.value.matrix().place(id);
        if place.views.is_empty() && place.tested.is_none() {
            return own;
        }
        let (views, mut parts) = (place.views.clone(), vec![own]);
        parts.extend(self.hidden_types(id, cases));
        for view in views {
            if let ((result, Some(node)), Role::View(function)) =
                (self.place(view), &self.value.matrix().place(view).role)
            {
                parts.push((Sketch::View(function.clone(), Box::new(result)), Some(node)));
            }
        }
        self.all(id, parts)
    }

    fn all(&mut self, id: PlaceId, parts: Vec<Spelt>) -> Spelt {
        let (sketches, nodes): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let nodes: Vec<NodeId> = nodes.into_iter().flatten().collect();
        self.value.charge(cost::WIDEN_NODE * sketches.len());
        (Sketch::all(sketches), (!nodes.is_empty()).then(|| self.value.matrix_mut().add(Node::wildcard(id), &nodes)))
    }

    fn head(&mut self, id: PlaceId, cases: (Case, Case)) -> Spelt {
        let (place, env) = (self.value.matrix().place(id), self.value.env());
        let Some((signature, head)) =
            place.signature(cases.0).and_then(|it| Some((it, it.pattern(env, self.syntax, cases)?)))
        else {
            // A place that only its views look at has nothing to tell apart.
            self.is_exact &= place.signatures.is_empty();
            return WILDCARD;
        };
        let cases = if matches!(head, Head::Prefix(..)) { signature.accepted_by(&head) } else { cases };
        let kind = if signature.is_newtype(env) { NodeKind::Peek } else { NodeKind::Test };
        let is_only_sort =
            place.tested.as_ref().is_none_or(|tested| tested.sorts.len() == 1 && place.foreign.is_none());
        let is_sure = matches!(head, Head::Tuple(_)) && place.has_known_type && is_only_sort;
        let below = self.value.places_below(id, cases.0)[..head.arity(env)].to_vec();
        let (parts, children): (Vec<_>, Vec<_>) =
            below.into_iter().map(|place| place.map_or(WILDCARD, |place| self.place(place))).unzip();
        self.value.charge(cost::WIDEN_NODE * parts.len());
        let children: Vec<NodeId> = children.into_iter().flatten().collect();
        if is_sure && children.is_empty() {
            return WILDCARD;
        }
        // A look-alike's constructor is that of the type which is here.
        let head = match (head, self.value.reading_at(id).map(|taken| &taken.core)) {
            (Head::Constructor(..), Some(Core::Built(own @ Head::Constructor(..)))) => own.clone(),
            (head, _) => head,
        };
        let sketch = self.value.matrix().place(id).with_its_type(env, &head, Sketch::Built(head.clone(), parts));
        (sketch, Some(self.value.matrix_mut().add(Node::new(kind, id, cases), &children)))
    }

    fn tested(&mut self, id: PlaceId, cases: (Case, Case)) -> Spelt {
        let (place, env) = (self.value.matrix().place(id), self.value.env());
        let (Some(signature), Some(tested)) = (place.signature(cases.0), &place.tested) else {
            return self.foreign(id);
        };
        if signature.functor() == Functor::Object {
            return self.object(id);
        }
        let (whole, sort) = (signature.whole().unwrap_or(cases), signature.whole_pattern(env));
        let possible: Vec<_> = tested.possible.within(cases).take(2).collect();
        let only = possible.first().copied().filter(|run| run.0 == run.1 && possible.len() == 1);
        // All integers of a type read better as a test for it than as a range.
        let is_nameable = |cases| {
            signature
                .pattern(env, self.syntax, cases)
                .is_some_and(|it| cases != whole || !matches!(it, Head::Integers(..)))
        };
        match only.unwrap_or(cases) {
            cases if (cases.0 == cases.1 || cases != whole) && is_nameable(cases) => self.head(id, cases),
            _ => {
                self.is_exact &= cases == whole;
                let own = match self.value.reading_at(id).map(|taken| &taken.core) {
                    Some(Core::Built(Head::Constructor(decl, _))) => Some(Sketch::Is(*decl, Vec::new())),
                    _ => sort,
                };
                (
                    own.unwrap_or(Sketch::Any),
                    Some(self.value.matrix_mut().add(Node::new(NodeKind::Test, id, whole), &[])),
                )
            }
        }
    }

    /// A value of no sort that is tested. It can be told only by what it is not.
    fn foreign(&mut self, id: PlaceId) -> Spelt {
        let (place, env) = (self.value.matrix().place(id), self.value.env());
        if self.value.reading_at(id).is_some_and(|taken| !taken.abstracts.is_empty()) {
            return WILDCARD;
        }
        if self.is_pasted {
            self.is_exact = false;
            return WILDCARD;
        }
        let sorts: Vec<_> =
            place.signatures.iter().filter_map(|it| Some((it.whole_pattern(env)?, it.whole()?))).collect();
        let others = self.value.matrix().runs_on(id, &sorts.iter().map(|(_, run)| *run).collect(), Polarity::Outside);
        let others = Formula::any(id, others.into_iter().map(|run| Formula::test(id, run, Vec::new())).collect());
        let not_sorts = Sketch::all(sorts.into_iter().map(|(sort, _)| sort.negated()));
        let mut parts = vec![(not_sorts, Some(self.value.matrix_mut().add_formula(&others)))];
        let lacks = self.kept.facets.get(&id).into_iter().flat_map(|facets| &facets.lacks);
        parts.extend(
            lacks
                .filter(|facet| !matches!(facet, Facet::Hidden(_)))
                .map(|&facet| self.facet(id, facet, Polarity::Outside))
                .collect::<Vec<_>>(),
        );
        self.all(id, parts)
    }

    fn facet(&mut self, id: PlaceId, facet: Facet, side: Polarity) -> Spelt {
        let sketch = Sketch::of_facet(self.value.env(), facet);
        (if side == Polarity::Inside { sketch } else { sketch.negated() }, Some(self.value.facet_test(id, facet, side)))
    }

    /// The abstract types that the value at `id` is said to be in, or not to be.
    fn hidden_types(&mut self, id: PlaceId, cases: (Case, Case)) -> Vec<Spelt> {
        let (env, none) = (self.value.env(), KeptFacets::default());
        let KeptFacets { has, lacks } = self.kept.facets.get(&id).unwrap_or(&none);
        let is_hidden = |facet: &&Facet| matches!(facet, Facet::Hidden(_));
        let mut has: Vec<Facet> = has.iter().filter(is_hidden).copied().collect();
        let is_unnamed = cases == ANY_CASE || Some(cases.0) == self.value.matrix().place(id).foreign;
        if let Some(taken) = self.value.reading_at(id).filter(|_| is_unnamed && has.is_empty()) {
            has.extend(taken.abstracts.first().copied().map(Facet::Hidden));
            let own = if let Core::Built(Head::Constructor(decl, _)) = taken.core { Some(decl) } else { None };
            has.extend(
                own.filter(|&decl| env[decl].is_hidden() && lacks.iter().any(|it| is_hidden(&it))).map(Facet::Hidden),
            );
        }
        let mut parts: Vec<Spelt> = has.into_iter().map(|facet| self.facet(id, facet, Polarity::Inside)).collect();
        if !self.is_pasted {
            parts.extend(lacks.iter().filter(is_hidden).map(|&facet| self.facet(id, facet, Polarity::Outside)));
        }
        parts
    }

    fn object(&mut self, id: PlaceId) -> Spelt {
        let (env, none) = (self.value.env(), KeptFacets::default());
        let (hierarchy, kept) = (&env.hierarchy, self.kept.facets.get(&id).unwrap_or(&none));
        let (Some(tested), Some(taken)) = (&self.value.matrix().place(id).tested, self.value.reading_at(id)) else {
            return WILDCARD;
        };
        let of_objects = |facets: &indexmap::IndexSet<Facet, _>| -> Vec<Facet> {
            facets.iter().copied().filter(|facet| !matches!(facet, Facet::Hidden(_))).collect()
        };
        let (mut has, lacks) = (of_objects(&kept.has), of_objects(&kept.lacks));
        let places =
            taken.parts.iter().filter_map(|(key, _)| Some((FieldId(*key), *tested.fields.get(&FieldId(*key))?)));
        let fields: Vec<(FieldId, PlaceId)> = places.filter(|(_, place)| self.kept.cases.contains_key(place)).collect();

        // Where the arms go by fields alone, so does the case.
        let names_classes = tested.facets.iter().any(|facet| matches!(facet, Facet::Class(_)));
        if names_classes || !lacks.is_empty() || (fields.is_empty() && has.is_empty()) {
            let class = self.coarsest_class(id, taken.core.classes(), &lacks, &fields);
            let is_as_narrow = |facet: &Facet| matches!(facet, Facet::Class(own) if hierarchy.is_below(*own, class));
            if !has.iter().any(is_as_narrow) {
                has.retain(|&facet| !hierarchy.has(class, facet));
                has.insert(0, Facet::Class(class));
            }
        }
        let (mut shown, mut nodes) = (Vec::new(), Vec::new());
        for (field, place) in fields {
            let (sketch, node) = self.place(place);
            let gives = |facet: &Facet| {
                *facet == Facet::Field(field)
                    || matches!(facet, Facet::Class(it) if hierarchy.has(*it, Facet::Field(field)))
            };
            if !has.iter().any(gives) {
                let shared = hierarchy.field(field);
                has.push(if shared.name.is_some() { Facet::Field(field) } else { Facet::Class(shared.owners[0].0) });
            }
            shown.push((field, sketch));
            nodes.extend(node);
        }
        let tests: Vec<NodeId> =
            has.iter().map(|&facet| self.value.facet_test(id, facet, Polarity::Inside)).chain(nodes).collect();
        let mut parts =
            vec![(Sketch::object(env, &has, shown), Some(self.value.matrix_mut().add(Node::wildcard(id), &tests)))];
        let may_have =
            |facet: Facet| has.iter().all(|own| !matches!(own, Facet::Class(class) if !env.may_overlap(*class, facet)));
        for facet in lacks.into_iter().filter(|&facet| !self.is_pasted && may_have(facet)).collect::<Vec<_>>() {
            parts.push(self.facet(id, facet, Polarity::Outside));
        }
        let spelt = self.all(id, parts);
        self.classes.extend(spelt.0.as_bare_test().map(|class| (id, class)));
        spelt
    }

    /// The class to show for an object of `classes`: the highest that is within the place's type, has its `fields`, and has no
    /// declared class below it with a facet that it `lacks`. If there is none, it is one of its own.
    fn coarsest_class(
        &self,
        id: PlaceId,
        classes: &[DeclId],
        lacks: &[Facet],
        fields: &[(FieldId, PlaceId)],
    ) -> DeclId {
        let (env, place) = (self.value.env(), self.value.matrix().place(id));
        let hierarchy = &env.hierarchy;
        let avoided: Runs = lacks.iter().flat_map(|&facet| hierarchy.with(facet).iter()).collect();
        let is_within = |class: DeclId| place.may_show(env, class);
        let fits = |class: DeclId| {
            self.value.charge(cost::WIDEN_NODE * (1 + fields.len() + hierarchy.of(class).below.iter().len()));
            is_within(class)
                && !hierarchy.of(class).below.overlaps(&avoided)
                && fields.iter().all(|(field, _)| hierarchy.has(class, Facet::Field(*field)))
        };
        let candidates = hierarchy.ancestors(classes, fits).into_iter().rev().filter(|&class| fits(class));
        let own = || classes.iter().copied().find(|&class| is_within(class)).unwrap_or(classes[0]);
        candidates.max_by_key(|&class| hierarchy.of(class).below.count()).unwrap_or_else(own)
    }
}
