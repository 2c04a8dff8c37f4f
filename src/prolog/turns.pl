% The strategies of the interpreter take turns.
%
% turn(Cost, Strategy, Depth, Allowance). The one that has cost least goes next. It deepens when its
% depth was too little, and gets twice the allowance when that was. So no strategy starves another.
%
%   search   resolution to a depth: finds finite values, and proves emptiness by failure or induction
%   tables   a fixed point over types cut off at a depth (tables.pl): proves emptiness only
%   cycles   resolution that ties a goal to an ancestor at the depth bound: finds cyclic values only
%
% The helpers start in debt, since the plain search settles most questions at once.

helpers(finite, Allowance, [turn(300, tables, 0, Allowance)]).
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
