% Lets Scryer itself run the clauses of a question, with no pruning and no choice of goal. native.rs compiles them:
%
%   p1(Argument..., Proof, Depth, Room0, Room)   the clauses of a type. Each starts with `enter`
%   dispatch(Type, Proof, Depth, Room0, Room)    calls those of Type
%
% Depth is how many more constructors may nest, and Room what is left for the whole proof, which bounds memory.
% A branch that lacks either is cut, so as in search.pl, failure means "empty" only if none was.

% run_natively(+Run, +Steps, -Answer)
%
% Manner is depth_first or by_size. Goals are Type-Proof, in the order in which to call them.
run_natively(native(Manner, MaxDepth, Clauses, Goals0, Proofs0, Equations0), Steps, Answer) :-
    copy_term(Goals0-Proofs0-Equations0, Goals-Proofs-Equations),
    spell_out(Equations),
    bb_put(manner, Manner),
    bb_put(stop, Steps),
    (   compile_all(Clauses) -> catch(run_compiled(Manner, MaxDepth, Goals, Found), Ball, Found = Ball)
    ;   Found = lost
    ),
    forget_all(Clauses),
    native_answer(Found, Proofs, Answer).

native_answer(inhabited, Proofs, inhabited(Proofs)).
native_answer(empty, _, empty).
native_answer(spent, _, steps).
native_answer(cancelled, _, cancelled).
native_answer(room, _, depth).
native_answer(depth, _, depth).
native_answer(lost, _, depth).

% Scryer has too few registers for some clauses.
compile_all([]).
compile_all([Clause|Clauses]) :-
    catch(assertz(Clause), error(representation_error(_), _), fail),
    compile_all(Clauses).

forget_all([]).
forget_all([(Head :- _)|Clauses]) :- functor(Head, Name, Arity), abolish(Name/Arity), forget_all(Clauses).

run_compiled(Manner, MaxDepth, Goals, Answer) :-
    start_counting,
    most_room(Most),
    (   Manner == depth_first -> within(Most, MaxDepth, Goals, Answer) ; by_size(4, 2, 0, MaxDepth, Goals, Answer) ),
    pay_toll([]).

most_room(40000).

% by_size(+Room, +Growth, +LastCost, +MaxDepth, +Goals, -Answer)
%
% Room grows so that each pass costs a few times the last, whether the search branches much or not at all.
by_size(Room, Growth0, LastCost, MaxDepth, Goals, Answer) :-
    '$inference_count'(Start),
    within(Room, MaxDepth, Goals, Found),
    '$inference_count'(End),
    Cost is End - Start,
    most_room(Most),
    (   ( Found \== room ; Room >= Most ) -> Answer = Found
    ;   (   Cost < 2 * LastCost -> Growth is 2 * Growth0
        ;   Cost > 4 * LastCost -> Growth is max(1, Growth0 // 2)
        ;   Growth = Growth0
        ),
        More is min(Most, Room + Growth),
        by_size(More, Growth, Cost, MaxDepth, Goals, Answer)
    ).

% within(+Room, +MaxDepth, +Goals, -Found): Found is inhabited, empty, or what was lacking: room or depth.
within(Room, MaxDepth, Goals, Found) :-
    bb_put(lacking, empty),
    (   bb_b_put(waiting, []), call_each(Goals, MaxDepth, Room, Left), resume(Left) -> Found = inhabited
    ;   bb_get(lacking, Found)
    ).

call_each([], _, Room, Room).
call_each([Type-Proof|Goals], Depth, Room0, Room) :-
    any_type(Type, Proof, Depth, Room0, Room1),
    call_each(Goals, Depth, Room1, Room).

% A goal on a bare variable waits for the end, since a later equation may bind it.
any_type(Type, Proof, Depth, Room0, Room) :-
    (   var(Type) -> bb_get(waiting, Goals), bb_b_put(waiting, [goal(Type, Depth, [], Proof)|Goals]), Room = Room0
    ;   dispatch(Type, Proof, Depth, Room0, Room)
    ).

resume(Room0) :-
    bb_get(waiting, Goals),
    (   select(goal(Type, Depth, _, Proof), Goals, Rest), nonvar(Type) ->
        bb_b_put(waiting, Rest),
        dispatch(Type, Proof, Depth, Room0, Room),
        resume(Room)
    ;   any_values(Goals)
    ).

%%% What the compiled clauses call %%%

% enter(+Compared, +Price, +Depth0, -Depth, +Room0, -Room): Compared holds the terms that the clause will now unify.
enter(Compared, Price, Depth0, Depth, Room0, Room) :-
    '$inference_count'(Now),
    '$fetch_global_var'(toll, Due),
    (   Now < Due -> true ; pay_toll(Compared) ),
    Room is Room0 - Price,
    (   Room < 0 -> lacks(room) ; Depth0 > 0 -> Depth is Depth0 - 1 ; lacks(depth) ).

% A depth-first search that has met one endless branch would spend all its steps near the end of it.
lacks(What) :-
    (   bb_get(manner, depth_first) -> throw(lost)
    ;   bb_get(lacking, room) -> fail
    ;   bb_put(lacking, What), fail
    ).

% A head in which no variable stands twice cannot make a cycle, so only this needs the occurs check.
equal_finite(Term, Term) :- acyclic_term(Term).

equal_cyclic(Term, Term).

% A large clause pays for its size, before it builds or matches anything.
weighs(Steps) :- bb_get(steps, Before), After is Before + Steps, bb_put(steps, After), pay_toll([]).

%%% Counting %%%
%
% Scryer counts its own inferences. Every few hundred, at uneven intervals so that no loop keeps clear of it, a toll
% turns them into steps. Only a unification of two given terms can take long in one inference. So the clause that
% meets the toll stands for all since the last, and pays for the size of its terms on their behalf.

start_counting :- '$inference_count'(Now), bb_put(counted, Now), bb_put(toll, Now).

pay_toll(Compared) :-
    '$inference_count'(Now),
    bb_get(counted, Counted),
    cells(Compared, Cells),
    bb_get(steps, Before),
    After is Before + 1 + (Now - Counted) * (44 + 2 * Cells) // 2048,
    bb_put(steps, After),
    bb_put(counted, Now),
    Due is Now + 256 + After * After mod 509,
    bb_put(toll, Due),
    bb_get(stop, Stop),
    go_on(Before, After, Stop).
