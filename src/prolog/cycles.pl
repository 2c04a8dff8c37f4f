% The ways in which the `cycles` strategy closes a goal at the depth bound.

tie([Type|_], Type, Distance, up(Distance)).
tie([_|Ancestors], Type, Distance0, Proof) :- Distance is Distance0 + 1, tie(Ancestors, Type, Distance, Proof).

% A polymorphic cycle, as in `let rec c : 'a. 'a t = C c`: some clause fits any arguments, and so on
% for each goal of its body.
recurs_freely(Name, Above, _, any) :- member(Name, Above), !.
recurs_freely(Name, Above, Context, Number-Proofs) :-
    predicate(Name, Context, Clauses),
    member(c(Number, Head, Body, Constraints, Cells), Clauses),
    length(Above, Depth),
    Steps is 10 + (Depth >> 2),
    spend(Steps, Context),
    walks(8, Cells, Context),
    Head =.. [_|Args],
    \+ \+ ( fix_subjects(Constraints), untouched(Args) ),
    all_recur_freely(Body, [Name|Above], Context, Proofs),
    !.

all_recur_freely([], _, _, []).
all_recur_freely([Type|Types], Above, Context, [Proof|Proofs]) :-
    nonvar(Type),
    functor(Type, Name, _),
    recurs_freely(Name, Above, Context, Proof),
    all_recur_freely(Types, Above, Context, Proofs).

fix_subjects([]).
fix_subjects([Constraint|Constraints]) :-
    ( Constraint = (fixed = _) ; Constraint = hidden(_, _, _, fixed) ),
    !,
    fix_subjects(Constraints).
