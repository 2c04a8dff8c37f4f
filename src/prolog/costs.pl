% Counts the solver's work.
%
% The unit is about one head unification of small terms. Scryer copies, compares and walks a term of any size
% in one inference, and frees nothing until it backtracks, so each such use of a large term is charged by its size.
% Held, in the context, is the size of the question and of all clauses copied on this branch. No term is larger,
% so while it is small nothing needs measuring.

% spend(+Steps, +Context)
spend(Steps, Context) :-
    bb_get(steps, Before),
    After is Before + Steps,
    bb_put(steps, After),
    stop(Context, Stop),
    (   After =< Stop, After >> 11 =:= Before >> 11 -> true ; go_on(Before, After, Stop) ).

% go_on(+Before, +After, +Stop): throws unless the count may move from Before to After.
go_on(Before, After, Stop) :-
    (   After > Stop -> throw(spent)
    ;   After >> 11 =:= Before >> 11 -> true
    ;   still_wanted -> true
    ;   throw(cancelled)
    ).

% A query cannot be stopped from outside, so it asks: the host answers each flush with one character.
still_wanted :- flush_output, get_char(Reply), Reply == y.

% scans(+Items, +Context): pays for going down a list. A short one is part of the step.
scans(Items, Context) :- ( Items > 7 -> Steps is Items >> 2, spend(Steps, Context) ; true ).

% cells(+Term, -Cells): the heap cells of a copy of Term, in which shared parts stay shared. Scryer has no
% predicate for that, so this copies as findall/3 does, and looks at how far its heap has grown.
cells(Term, Cells) :-
    '$lh_length'(Start),
    '$copy_to_lh'(Start, Term),
    '$lh_length'(End),
    '$truncate_lh_to'(Start),
    Cells is End - Start.

% size(+Term, +Context, -Cells): Cells is 0 where all terms are too small to matter. Measuring is charged.
size(Term, Context, Cells) :-
    held(Context, Held),
    (   Held < 512 -> Cells = 0
    ;   cells(Term, Cells), Steps is 1 + (Cells >> 6), spend(Steps, Context)
    ).

% walks(+Times, +Cells, +Context): pays for walking that often over a term of that size.
walks(Times, Cells, Context) :-
    Steps is Times * Cells >> 7,
    (   Steps > 0 -> spend(Steps, Context) ; true ).

walks_over(Times, Term, Context) :- size(Term, Context, Cells), walks(Times, Cells, Context).

% holds(+Cells, +Context0, -Context): pays for memory that stays until the branch ends.
holds(Cells, Context0, Context) :-
    held(Context0, Held0),
    Held is Held0 + Cells,
    with_held(Context0, Held, Context),
    (   Cells < 64 -> true ; Steps is Cells >> 3, spend(Steps, Context) ).
