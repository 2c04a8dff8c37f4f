% The interpreter: SLD resolution to a depth, most constrained goal first, with rules that prune.

%%% Why pruning loses no value %%%
%
% Suppose that the goals have values. Take a smallest proof of them, and follow the branch that picks its
% clauses. Invariant: *the proof's types are an instance of the branch's bindings*, those of ancestors too.
% No rule may make that branch fail, short of a cut:
%
%   loop     (finite) A goal identical to an ancestor is so in the proof too, where the inner part could then
%            replace the outer one. For cyclic values the rule only succeeds, and binds nothing.
%   advance  (finite) If what is left holds an instance of an earlier resolvent, its proof holds a smaller one
%            of that resolvent. Any proof of a resolvent completes the whole, so the whole was not smallest.
%   choose   A fact that binds no variable of the goal can replace the goal's proof, which stays smallest.
%   repeats  A ground goal that is dropped for an equal one binds nothing, and only makes the rest easier.
%   both     The first part shares no variable with the other goals, so any proof of it will do. But it may share
%            some with their ancestors, and the proof found need not be the smallest. So its bindings are undone.
%
% Only `choose` and `both` leave the smallest proof, and neither keeps a binding. So the invariant holds for
% all rules together. `pointless` acts only after a cut, when failure no longer means "empty".

%%% Resolution %%%
%
% A goal is goal(Type, Depth, Ancestors, Proof). Store holds the hidden/4 and unlike/3 constraints.
% Seen holds copies of earlier resolvents.

goals([], _, _, [], Goals, Goals).
goals([Type|Types], Depth, Ancestors, [Proof|Proofs], [goal(Type, Depth, Ancestors, Proof)|Goals], Tail) :-
    goals(Types, Depth, Ancestors, Proofs, Goals, Tail).

prove([], _, _, _).
prove([First|Others], Store, Seen, Context) :-
    most_constrained([First|Others], Context, none, Choice, 0, Work),
    Steps is 6 + Work,
    spend(Steps, Context),
    (   Choice = choice(_, Goal, Clauses) ->
        without([First|Others], Goal, Rest),
        expand(Clauses, Goal, Rest, Store, Seen, Context)
    ;   finish([First|Others], Store, Context)
    ).

% most_constrained(+Goals, +Context, +Best0, -Best, +Work0, -Work)
%
% Best is choice(Count, Goal, Clauses) for the oldest goal with the fewest clauses that fit, or none.
% A goal on a bare variable waits, since a later equation may bind it. So does one at the depth
% bound, since its neighbours may yet fail without it.
most_constrained([], _, Best, Best, Work, Work).
most_constrained([Goal|Goals], Context, Best0, Best, Work0, Work) :-
    Goal = goal(Type, Depth, _, _),
    depth_bound(Context, Bound),
    (   nonvar(Type), Depth < Bound, clauses_of(Type, Context, Clauses) ->
        Work1 is Work0 + 1,
        size(Type, Context, Cells),
        fitting(Clauses, Type, Cells, Context, Fitting, 0, Count, Work1, Work2),
        (   Count < 2 -> Best = choice(Count, Goal, Fitting), Work = Work2
        ;   Best0 = choice(Fewest, _, _), Fewest =< Count -> most_constrained(Goals, Context, Best0, Best, Work2, Work)
        ;   most_constrained(Goals, Context, choice(Count, Goal, Fitting), Best, Work2, Work)
        )
    ;   nonvar(Type), Depth >= Bound, pointless(Goal, Context) -> Steps is 6 + Work0, spend(Steps, Context), fail
    ;   Work1 is Work0 + 2,
        most_constrained(Goals, Context, Best0, Best, Work1, Work)
    ).

% Once a branch is cut, only a value can still decide the attempt, and a goal at the bound gives none
% unless it closes a cycle.
pointless(goal(Type, Depth, Ancestors, _), Context) :-
    strategy(Context, search),
    bb_get(cut, true),
    clauses_of(Type, Context, _),
    (   values(Context, cyclic) -> walks_over(Depth, Type, Context), \+ member(Type, Ancestors) ; true ).

clauses_of(Type, Context, Clauses) :- functor(Type, Name, _), predicate(Name, Context, Clauses).

predicate(Name, Context, Clauses) :-
    program(Context, Program),
    look_up(Program, Name, Found, 0, Position),
    scans(Position, Context),
    Found = found(Clauses).

look_up([], _, none, Position, Position).
look_up([Key-Clauses|Program], Name, Found, Position0, Position) :-
    (   Key == Name -> Found = found(Clauses), Position = Position0
    ;   Position1 is Position0 + 1, look_up(Program, Name, Found, Position1, Position)
    ).

% A head is walked as far as it goes, or where a variable stands in it twice, as far as the goal does.
fitting([], _, _, _, [], Count, Count, Work, Work).
fitting([Clause|Clauses], Type, Cells, Context, Fitting, Count0, Count, Work0, Work) :-
    Clause = c(_, Head, _, _, Own),
    (   Own + Cells < 128 -> true ; Both is Own + Cells, walks(1, Both, Context) ),
    (   \+ Head = Type -> Fitting = Rest, Count1 = Count0 ; Fitting = [Clause|Rest], Count1 is Count0 + 1 ),
    Work1 is Work0 + 1,
    fitting(Clauses, Type, Cells, Context, Rest, Count1, Count, Work1, Work).

% Each goal has its own unbound Proof, which tells it from an equal goal.
without([Goal|Goals], Chosen, Rest) :-
    goal_proof(Goal, Proof),
    goal_proof(Chosen, ChosenProof),
    (   Proof == ChosenProof -> Rest = Goals ; Rest = [Goal|Later], without(Goals, Chosen, Later) ).

% expand(+Clauses, +Goal, +Rest, +Store, +Seen, +Context)
expand(Clauses, Goal, Rest, Store, Seen, Context) :-
    Goal = goal(Type, Depth, Ancestors, _),
    length(Rest, Count),
    scans(2 * Count, Context),
    (   Clauses == [] -> note(Context, Depth, split([]), [Type]), fail
    ;   ancestor(Ancestors, Type, Depth, Context, Distance) ->
        loop(Distance, Goal, Context),
        prove(Rest, Store, Seen, Context)
    ;   Rest = [_|_], coupling(Context, apart) ->
        independent(Goal, Rest, Context, [First|Linked], Others),
        both(Others, Clauses, First, Linked, Seen, Context)
    ;   resolve(Clauses, Goal, Rest, Store, Seen, Context)
    ).

% ancestor(+Ancestors, +Type, +Depth, +Context, -Distance): Type is identical to the ancestor that far up.
% A large goal is compared with the nearest ones only. A loop that is missed ends at the depth bound.
ancestor([Parent|Ancestors], Type, Depth, Context, Distance) :-
    size(Type, Context, Cells),
    Farthest is min(Depth, max(4, 4096 // (Cells + 1))),
    walks(Farthest, Cells, Context),
    identical([Parent|Ancestors], Type, Farthest, 1, Distance).

identical([Ancestor|Ancestors], Type, Farthest, Distance0, Distance) :-
    (   Ancestor == Type -> Distance = Distance0
    ;   Distance0 < Farthest, Distance1 is Distance0 + 1, identical(Ancestors, Type, Farthest, Distance1, Distance)
    ).

% A goal that is identical to an ancestor is a cyclic value. A smallest finite value has no such part.
% A mere variant of an ancestor proves neither.
loop(Distance, goal(Type, Depth, _, Proof), Context) :-
    (   values(Context, cyclic) -> Proof = up(Distance) ; note(Context, Depth, loop, [Type]), fail ).

resolve(Clauses, Goal, Rest, Store0, Seen0, Context0) :-
    Goal = goal(Type, Depth, Ancestors, Proof),
    values(Context0, Values),
    scans(Depth, Context0),
    (   Values == finite -> advance([Goal|Rest], Store0, Depth, Context0, Seen0, Seen) ; Seen = Seen0 ),
    note(Context0, Depth, split(Clauses), [Type]),
    size(Type, Context0, Cells),
    (   ( Ancestors == [] ; ground(Type) ) -> Earlier = [] ; Earlier = Ancestors ),
    choose(Clauses, Type, Cells, Rest, Context0, Clause),
    clause_cells(Clause, Own),
    holds(Own, Context0, Context),
    walks(4, Cells, Context),
    copy_term(Clause, c(Number, Head, Body, Constraints, _)),
    (   Head = Type, well_founded(Values, Type), constrain(Constraints, Context, Store0, Store) -> true
    ;   note(Context, Depth, clash(Number), [Type]), spend(3, Context), fail
    ),
    % The head may have made the goal identical to an ancestor.
    (   ancestor(Earlier, Type, Depth, Context, Distance) -> loop(Distance, Goal, Context), Goals = Rest
    ;   Proof = Number-Proofs,
        Deeper is Depth + 1,
        goals(Body, Deeper, [Type|Ancestors], Proofs, New, []),
        append(Rest, New, Goals)
    ),
    prove(Goals, Store, Seen, Context).

% Choices that teach the other goals nothing are all the same to them, so one is enough.
choose([Clause], _, _, _, _, Clause) :- !.
choose(Clauses, Type, Cells, [_|_], Context, Clause) :-
    member(Clause, Clauses),
    Clause = c(_, Head, [], [], _),
    walks(2, Cells, Context),
    instance_of(Type, Head),
    !.
choose(Clauses, _, _, _, _, Clause) :- member(Clause, Clauses).

instance_of(Specific, General) :-
    term_variables(Specific, Variables),
    \+ \+ ( General = Specific, untouched(Variables) ).

untouched(Variables) :- term_variables(Variables, Still), Still == Variables.

% unify_with_occurs_check/2 takes exponential time on shared terms; acyclic_term/1 does not.
well_founded(cyclic, _).
well_founded(finite, Type) :- acyclic_term(Type).

% finish(+Goals, +Store, +Context): every goal is a variable, needs no clause, or is at the depth bound.
finish(Goals, Store0, Context) :-
    strategy(Context, Strategy),
    (   select(Goal, Goals, Rest),
        Goal = goal(Type, Depth, Ancestors, Proof),
        nonvar(Type),
        clauses_of(Type, Context, _) ->
        Steps is 1 + Depth,
        spend(Steps, Context),
        (   ancestor(Ancestors, Type, Depth, Context, Distance) -> loop(Distance, Goal, Context), Store = Store0
        ;   Strategy == cycles, functor(Type, Name, _), recurs_freely(Name, [], Context, Generic) ->
            Proof = generic(Generic), Store = Store0
        ;   Strategy == cycles ->
            walks_over(Depth, Type, Context), tie(Ancestors, Type, 1, Proof), constrain([], Context, Store0, Store)
        ;   bb_put(cut, true), fail
        ),
        prove(Rest, Store, [], Context)
    ;   any_values(Goals)
    ).

any_values([]).
any_values([goal(_, _, _, any)|Goals]) :- any_values(Goals).
