% Decides whether a conjunction of types has values, by bounded SLD resolution.
%
% The program arrives as a term, so nothing of one question stays for the next:
%
%   Program      [Name-Clauses, ...]. A type whose name is not listed is inhabited.
%   Clause       c(Number, Head, Body, Constraints, Cells), where Cells is its size. Variables are shared
%                between clauses, so a clause is copied before anything is bound for good.
%   Constraint   A = B                           a shared or cyclic term, spelt out
%                hidden(Key, Args, Injective, T) the hidden type Key, at Args, is T
%                unlike(T, Name, Identity)       T is not a Name, or for [I], not the look-alike I
%                same(I, J)                      two look-alikes are already known to be one
%   Proof        Number-Proofs                   by this clause
%                any                             the goal needs no clause
%                up(N)                           a cycle closes N goals above
%                generic(Proof)                  a cyclic value at any arguments
%                label(L, Proof) and same(L)     one proof for equal goals
%
% Rust replays every proof, so only "empty" rests on this file. "Why pruning loses no value" argues for it.
%
% Failure means "empty" only if no branch was cut. Cutting one sets the global flag `cut`, which
% holds across backtracking, as does the count of steps.

:- use_module(library(iso_ext), [bb_get/2, bb_put/2]).
:- use_module(library(lists), [append/3, length/2, member/2, select/3]).

% solve(+Question, +Steps, -Reply)
%
% Reply is reply(Answer, StepsTaken, Trace). Answer is inhabited(Proofs), empty, depth or steps for
% the limit that was reached, cancelled, or crashed. The course of the search does not depend on
% Steps, which only says where it stops, so an answer can be remembered with its cost.
solve(Question, Steps, reply(Answer, Taken, Trace)) :-
    bb_put(steps, 0),
    catch(answer(Question, Steps, Answer), Ball, caught(Ball, Answer)),
    bb_get(steps, Taken),
    (   Answer == empty, Question = question(_, _, explain, _, _, _, _) -> bb_get(trace, Trace) ; Trace = [] ).

caught(Ball, Answer) :- ( Ball == cancelled -> Answer = cancelled ; Answer = crashed ).

answer(question(Values, MaxDepth, Tracing, Program, Goals0, Constraints0, Coupling), Steps, Answer) :-
    copy_term(Goals0-Constraints0, Goals-Constraints),
    cells(Goals-Constraints, Cells),
    Problem = problem(Values, MaxDepth, Tracing, Program, Goals, Constraints, Coupling, Cells),
    First is min(2, MaxDepth),
    Allowance is 4096 + (Cells >> 3),
    helpers(Values, Allowance, Helpers),
    (   take_turns([turn(0, search, First, Allowance)|Helpers], Problem, Steps, Found) -> Answer = Found
    ;   Answer = crashed
    ).

%%% Strategies take turns %%%
%
% turn(Cost, Strategy, Depth, Allowance). The one that has cost least goes next. It deepens when its
% depth was too little, and gets twice the allowance when that was. So no strategy starves another.
%
%   search   resolution to a depth: finds finite values, and proves emptiness by failure or induction
%   tables   a fixed point over types cut off at a depth (tables.pl): proves emptiness only
%   cycles   resolution that ties a goal to an ancestor at the depth bound: finds cyclic values only
%
% The helpers start in debt, since the plain search settles most questions at once.

helpers(finite, Allowance, [turn(600, tables, 0, Allowance)]).
helpers(cyclic, Allowance, [turn(1200, cycles, 1, Allowance), turn(1600, tables, 0, Allowance)]).

% manner(?Strategy, -Price, -Growth): what a step costs it, and by how many halves it deepens.
manner(search, 1, 3).
manner(tables, 1, 4).
manner(cycles, 3, 3).

take_turns([], _, _, depth).
take_turns([turn(Cost0, Strategy, Depth, Allowance)|Others], Problem, Steps, Answer) :-
    max_depth(Problem, MaxDepth),
    bb_get(steps, Start),
    Stop is min(Steps, Start + Allowance),
    (   Depth > MaxDepth -> Outcome = cut
    ;   catch(attempt(Strategy, Problem, Depth, Stop, Outcome), spent, Outcome = spent)
    ),
    bb_get(steps, End),
    manner(Strategy, Price, Growth),
    Cost is Cost0 + Price * (End - Start),
    (   End > Steps -> Answer = steps
    ;   Outcome == spent ->
        More is 2 * Allowance,
        enqueue(Others, turn(Cost, Strategy, Depth, More), Queue),
        take_turns(Queue, Problem, Steps, Answer)
    ;   Outcome \== cut -> Answer = Outcome
    ;   Depth >= MaxDepth -> take_turns(Others, Problem, Steps, Answer)
    ;   Deeper is min(MaxDepth, max(Depth + 1, Depth * Growth // 2)),
        enqueue(Others, turn(Cost, Strategy, Deeper, Allowance), Queue),
        take_turns(Queue, Problem, Steps, Answer)
    ).

enqueue([], Turn, [Turn]).
enqueue([First|Rest], Turn, Queue) :-
    turn_cost(First, FirstCost),
    turn_cost(Turn, Cost),
    (   Cost < FirstCost -> Queue = [Turn, First|Rest]
    ;   Queue = [First|Later], enqueue(Rest, Turn, Later)
    ).

% attempt(+Strategy, +Problem, +Depth, +Stop, -Outcome): Outcome is inhabited(Proofs), empty or cut.
attempt(Strategy, Problem, Depth, Stop, Outcome) :-
    Problem = problem(Values, MaxDepth, Tracing, Program, Types, Constraints, Coupling0, Held),
    % Tying a goal to an ancestor binds variables that its own type does not show.
    (   Strategy == cycles -> Coupling = together ; Coupling = Coupling0 ),
    context(Values, Depth, Stop, Program, Tracing, Strategy, Coupling, Held, Context),
    (   Tracing == explain -> bb_put(trace, []), bb_put(events, 0) ; true ),
    walks(1, Held, Context),
    bb_put(cut, false),
    (   Strategy == tables ->
        (   \+ \+ tables_refute(Types, Constraints, MaxDepth, Context) -> Outcome = empty ; Outcome = cut )
    ;   goals(Types, 0, [], Proofs, Goals, []),
        constrain(Constraints, Context, [], Store),
        prove(Goals, Store, [], Context) -> Outcome = inhabited(Proofs)
    ;   Strategy == search, bb_get(cut, false) -> Outcome = empty
    ;   Outcome = cut
    ).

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

any_values([]).
any_values([goal(_, _, _, any)|Goals]) :- any_values(Goals).

%%% Independent goals %%%

% independent(+Goal, +Goals, +Context, -Part, -Others)
%
% Part is Goal and the goals that share variables with it, directly or through each other. A repeat of
% a ground Goal is dropped, and uses its proof. The count of steps makes a label that only grows.
independent(Goal, Goals, Context, Part, Others) :-
    Goal = goal(Type, Depth, Ancestors, Proof),
    term_variables(Type, Variables),
    (   Variables == [] ->
        length(Goals, Count),
        walks_over(Count, Type, Context),
        drop_repeats(Goals, Type, Label, Others),
        (   var(Label) -> Part = [Goal] ; Proof = label(Label, Inner), Part = [goal(Type, Depth, Ancestors, Inner)] )
    ;   linked(Variables, Goals, Context, Others),
        subtract_goals(Goals, Others, Linked),
        Part = [Goal|Linked]
    ).

drop_repeats([], _, _, []).
drop_repeats([Goal|Goals], Type, Label, Others) :-
    Goal = goal(Other, _, _, Proof),
    (   Other == Type -> bb_get(steps, Label), Proof = same(Label), Others = Rest ; Others = [Goal|Rest] ),
    drop_repeats(Goals, Type, Label, Rest).

linked(Variables, Goals, Context, Others) :-
    length(Goals, Count),
    length(Variables, Width),
    Steps is Count * (3 + (Width >> 1)),
    spend(Steps, Context),
    sharing(Goals, Variables, Context, Types, Rest),
    (   ( Types == [] ; Rest == [] ) -> Others = Rest
    ;   term_variables(Types, More), linked(More, Rest, Context, Others)
    ).

sharing([], _, _, [], []).
sharing([Goal|Goals], Variables, Context, Types, Rest) :-
    goal_type(Goal, Type),
    walks_over(16, Type, Context),
    term_variables(Type, Own),
    (   \+ \+ ( bind_all(Variables), member(Variable, Own), nonvar(Variable) ) -> Types = [Type|Types1], Rest = Rest1
    ;   Types = Types1, Rest = [Goal|Rest1]
    ),
    sharing(Goals, Variables, Context, Types1, Rest1).

bind_all([]).
bind_all([bound|Variables]) :- bind_all(Variables).

subtract_goals(Goals, [], Goals) :- !.
subtract_goals([Goal|Goals], [Other|Others], Rest) :-
    goal_proof(Goal, Proof),
    goal_proof(Other, OtherProof),
    (   Proof == OtherProof -> subtract_goals(Goals, Others, Rest)
    ;   Rest = [Goal|Later], subtract_goals(Goals, [Other|Others], Later)
    ).

% One proof of the first part is enough. If the first part is undecided and the second is empty,
% the whole is empty, so the cuts made in the first part are forgotten.
both([], Clauses, Goal, Linked, Seen, Context) :- !, resolve(Clauses, Goal, Linked, [], Seen, Context).
both(Others, Clauses, Goal, Linked, Seen, Context) :-
    bb_get(cut, Before),
    (   proofs_alone(Clauses, Goal, Linked, Seen, Context) ->
        bb_put(cut, Before),
        prove(Others, [], Seen, Context)
    ;   Before == false, bb_get(cut, true),
        bb_put(cut, false),
        prove(Others, [], Seen, Context) ->
        bb_put(cut, true),
        fail
    ).

% Proves the goals, and keeps their proofs but none of the bindings. A ground goal has none to undo.
proofs_alone(Clauses, Goal, [], Seen, Context) :-
    goal_type(Goal, Type),
    ground(Type),
    !,
    resolve(Clauses, Goal, [], [], Seen, Context).
proofs_alone(Clauses, Goal, Linked, Seen, Context) :-
    proofs_of([Goal|Linked], Proofs),
    bb_get(steps, Start),
    \+ \+ ( resolve(Clauses, Goal, Linked, [], Seen, Context), bb_put(proofs, Proofs) ),
    bb_get(proofs, Proofs),
    bb_get(steps, End),
    Copying is (End - Start) >> 7,
    spend(Copying, Context).

proofs_of([], []).
proofs_of([goal(_, _, _, Proof)|Goals], [Proof|Proofs]) :- proofs_of(Goals, Proofs).

%%% Induction over whole resolvents %%%

% advance(+Goals, +Store, +Depth, +Context, +Seen0, -Seen)
%
% Fails if the resolvent holds an instance of an earlier one: a solution of it would hold a smaller
% solution of the earlier one, and there is no endless descent among finite values.
advance(Goals, Store, Depth, Context, Seen0, Seen) :-
    types(Goals, Store, Resolvent, 0, Width),
    (   ( Width > 8 ; Seen0 == [], ground(Resolvent) ) -> Seen = Seen0
    ;   term_variables(Resolvent, Variables),
        length(Seen0, Count),
        Steps is 4 + Count * Width * Width,
        spend(Steps, Context),
        % A copy may be kept, which counts as twelve walks.
        Times is 12 + Steps,
        walks_over(Times, Resolvent, Context),
        (   member(Earlier, Seen0), \+ \+ embeds(Earlier, Resolvent, Variables, Context) ->
            types(Goals, [], Types, 0, _), note(Context, Depth, repeat, Types), fail
        ;   Width > 5 -> Seen = Seen0
        ;   copy_term(Resolvent, Copy), Seen = [Copy|Seen0]
        )
    ).

types([], Store, Store, Width0, Width) :- length(Store, Count), Width is Width0 + Count.
types([goal(Type, _, _, _)|Goals], Store, [Type|Types], Width0, Width) :-
    Width1 is Width0 + 1,
    types(Goals, Store, Types, Width1, Width).

embeds([], _, _, _).
embeds([Type|Types], Resolvent, Variables, Context) :-
    select(Type, Resolvent, Rest),
    untouched(Variables),
    % Where several goals are alike, each order of them is tried.
    (   Rest = [_, _|_] -> spend(3, Context), walks_over(4, Rest, Context) ; true ),
    embeds(Types, Rest, Variables, Context).

%%% Constraints %%%

constrain([], _, [], []) :- !.
constrain([], Context, Store0, Store) :- settle(Store0, Context, Store).
constrain([Constraint|Constraints], Context, Store0, Store) :-
    (   Constraint = (A = B) -> equal(A, B, Context), constrain(Constraints, Context, Store0, Store)
    ;   Constraint = same(A, B) -> constrain(Constraints, Context, Store0, Store), A == B
    ;   constrain(Constraints, Context, [Constraint|Store0], Store)
    ).

equal(A, B, Context) :- walks_over(2, A-B, Context), A = B, values(Context, Values), well_founded(Values, A).

% Two uses of a hidden type are equal if their arguments are. If they are equal, so are their
% injective arguments.
settle(Store0, Context, Store) :-
    length(Store0, Count),
    Steps is 2 + (Count * Count >> 1),
    spend(Steps, Context),
    walks_over(Count, Store0, Context),
    (   select(hidden(Key, Args, Injective, Type), Store0, Rest),
        member(hidden(Key, OtherArgs, OtherInjective, OtherType), Rest),
        (   Args == OtherArgs -> Law = equal(Type, OtherType, Rest)
        ;   Type == OtherType, Injective \== OtherInjective, Law = equal(Injective, OtherInjective, Store0)
        ) ->
        Law = equal(A, B, Store1),
        equal(A, B, Context),
        settle(Store1, Context, Store)
    ;   \+ ( member(unlike(Type, Name, Identity), Store0), nonvar(Type), formed_by(Identity, Name, Type) ),
        Store = Store0
    ).

formed_by([], Name, Type) :- functor(Type, Name, _).
formed_by([Identity], Name, Type) :- functor(Type, Name, Arity), arg(Arity, Type, Own), Own == Identity.

%%% The trace, for `explain` %%%

% note(+Context, +Depth, +Event, +Types): records the first events of the attempt, newest first.
note(Context, _, _, _) :- tracing(Context, quiet), !.
note(_, _, _, _) :- bb_get(events, Count), Count > 40, !.
note(_, Depth, Event, Types) :-
    bb_get(trace, Trace),
    length(Trace, Count),
    Next is Count + 1,
    bb_put(events, Next),
    (   Count =:= 40 -> bb_put(trace, [event(0, more, [])|Trace])
    ;   (   Event = split(Clauses) ->
            findall(Number, ( member(Clause, Clauses), clause_number(Clause, Number) ), Numbers),
            Shown = split(Numbers)
        ;   Shown = Event
        ),
        cut_off_all(Types, 12, Parts, 120, _),
        numbered(Parts, Ground),
        bb_put(trace, [event(Depth, Shown, Ground)|Trace])
    ).
