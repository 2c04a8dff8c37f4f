% The solver's records, and their fields by name.

% A context is what one attempt works with.
%
%   Values       finite or cyclic
%   DepthBound   the depth at which goals are cut off
%   Stop         the count of steps at which the attempt ends
%   Program      the clauses, by name
%   Tracing      explain or quiet
%   Strategy     search, tables or cycles
%   Coupling     apart, if goals that share no variable may be solved apart, or else together
%   Held         the cells of the question and of the clauses copied on this branch
context(Values, DepthBound, Stop, Program, Tracing, Strategy, Coupling, Held,
        context(Values, DepthBound, Stop, Program, Tracing, Strategy, Coupling, Held)).

values(     context(X, _, _, _, _, _, _, _), X).
depth_bound(context(_, X, _, _, _, _, _, _), X).
stop(       context(_, _, X, _, _, _, _, _), X).
program(    context(_, _, _, X, _, _, _, _), X).
tracing(    context(_, _, _, _, X, _, _, _), X).
strategy(   context(_, _, _, _, _, X, _, _), X).
coupling(   context(_, _, _, _, _, _, X, _), X).
held(       context(_, _, _, _, _, _, _, X), X).

with_held(context(A, B, C, D, E, F, G, _), Held, context(A, B, C, D, E, F, G, Held)).

% problem(Values, MaxDepth, Tracing, Program, Goals, Constraints, Coupling, Cells)
max_depth(problem(_, X, _, _, _, _, _, _), X).

% goal(Type, Depth, Ancestors, Proof)
goal_type( goal(X, _, _, _), X).
goal_proof(goal(_, _, _, X), X).

% c(Number, Head, Body, Constraints, Cells)
clause_number(c(X, _, _, _, _), X).
clause_cells( c(_, _, _, _, X), X).

% turn(Cost, Strategy, Depth, Allowance)
turn_cost(turn(X, _, _, _), X).

% table(Key, Call, Distance, Answers)
table_key(table(X, _, _, _), X).
