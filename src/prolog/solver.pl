% Decides whether a conjunction of types has values, by bounded SLD resolution.
%
% The interpreter's program arrives as a term, so nothing of one question stays for the next:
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
% Rust replays every proof, so only "empty" rests on these files. "Why pruning loses no value" in search.pl argues for it.
%
% Failure means "empty" only if no branch was cut. Cutting one sets the global flag `cut`, which
% holds across backtracking, as does the count of steps.

:- use_module(library(iso_ext), [bb_b_put/2, bb_get/2, bb_put/2]).
:- use_module(library(lists), [append/3, length/2, member/2, select/3]).

% solve(+Question, +Steps, -Reply)
%
% Question is a question/7 for the interpreter (turns.pl), or a native/6 for Scryer itself (native.pl).
% Reply is reply(Answer, StepsTaken, Trace). Answer is inhabited(Proofs), empty, depth or steps for
% the limit that was reached, cancelled, or crashed. The course of the search does not depend on
% Steps, which only says where it stops, so an answer can be remembered with its cost.
solve(Question, Steps, reply(Answer, Taken, Trace)) :-
    bb_put(steps, 0),
    catch(answer(Question, Steps, Answer), Ball, caught(Ball, Answer)),
    bb_get(steps, Taken),
    (   Answer == empty -> reason(Question, Trace) ; Trace = [] ).

reason(question(_, _, Tracing, _, _, _, _), Trace) :- ( Tracing == explain -> bb_get(trace, Trace) ; Trace = [] ).
reason(native(_, _, _, _, _, _), [event(0, exhausted, [])]).

caught(Ball, Answer) :- ( Ball == cancelled -> Answer = cancelled ; Answer = crashed ).

answer(Run, Steps, Answer) :-
    Run = native(_, _, _, _, _, _),
    !,
    (   run_natively(Run, Steps, Found) -> Answer = Found ; Answer = crashed ).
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
