% The trace of a search, for `explain`.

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
