% Proves emptiness by tabling to a fixed point.
%
% Each call, cut off at the attempt's depth, has a table of answers, cut off likewise. Cutting off
% only makes a type more general, and so does ignoring hidden types. The tables therefore hold at
% least the true answers, there are finitely many of them, and a goal with no answer is empty.
%
% For finite values the tables start empty and grow to the least fixed point. For cyclic values they
% start with the call itself and shrink, and every round on the way down is already a safe bound.
%
% A table is table(Key, Call, Distance, Answers). Key is Call with its variables numbered, and
% Distance counts the constructors between it and the question.

% tables_refute(+Types, +Constraints, +MaxDistance, +Context)
tables_refute(Types, Constraints, MaxDistance, Context) :-
    spell_out(Constraints),
    Root = table(question, question, -1, []),
    cut_off_all(Types, 1000, _, 1000, Left),
    Size is 1000 - Left,
    spend(Size, Context),
    held(Context, Cells),
    rounds([Root], limits(MaxDistance, Size, [c(0, question, Types, [], Cells)], Context), Tables),
    findall(Call, ( member(table(Key, Call, _, []), Tables), Key \== question ), Empty),
    note(Context, 0, tables, Empty).

spell_out([]).
spell_out([Constraint|Constraints]) :- ( Constraint = (A = B) -> A = B ; true ), spell_out(Constraints).

% Newer tables come first in a round, so answers flow towards the question in few rounds.
rounds(Tables0, Limits, Tables) :-
    round(Tables0, Tables0, Tables1, Limits, stable, Change),
    once(member(table(question, _, _, Answers), Tables1)),
    Limits = limits(_, _, _, Context),
    values(Context, Values),
    (   Answers == [], ( Values == cyclic ; Change == stable ) -> Tables = Tables1
    ;   Change == changed, ( Values == cyclic ; Answers == [] ) -> rounds(Tables1, Limits, Tables)
    ).

round([], Tables, Tables, _, Change, Change).
round([table(Key, Call, Distance, Old)|Agenda0], Tables0, Tables, Limits, Change0, Change) :-
    Limits = limits(_, _, _, Context),
    Deeper is Distance + 1,
    length(Tables0, Count),
    compared(Count, Key, Context),
    findall(Result, consequence(Call, Deeper, Tables0, Limits, Result), Results),
    (   values(Context, finite) -> Kept = Old ; Kept = [] ),
    record(Results, Deeper, Context, Kept, New, Tables0, Tables1, Agenda0, Agenda),
    (   covered(New, Old, Context), covered(Old, New, Context) -> Tables2 = Tables1, Same = true
    ;   replace(Tables1, table(Key, Call, Distance, New), Tables2), Same = false
    ),
    (   Same == true, \+ member(call(_, _), Results) -> Change1 = Change0 ; Change1 = changed ),
    round(Agenda, Tables2, Tables, Limits, Change1, Change).

replace([Table|Tables], New, Replaced) :-
    table_key(Table, Key),
    (   table_key(New, Key) -> Replaced = [New|Tables] ; Replaced = [Table|Rest], replace(Tables, New, Rest) ).

% Result is answer(Type), or call(Key, Type) for a goal that has no table yet.
consequence(Call, Distance, Tables, Limits, Result) :-
    Limits = limits(MaxDistance, Size, Question, Context0),
    (   Call == question -> Clauses = Question ; clauses_of(Call, Context0, Clauses) ),
    cells(Call, Cells),
    member(Clause, Clauses),
    spend(4, Context0),
    clause_cells(Clause, Own),
    Copied is Cells + Own,
    holds(Copied, Context0, Context),
    copy_term(Call-Clause, Type-c(_, Type0, Body, Constraints, _)),
    Type = Type0,
    spell_out(Constraints),
    values(Context, Values),
    well_founded(Values, Type),
    satisfy(Body, Type, Distance, Tables, limits(MaxDistance, Size, Question, Context), Result).

satisfy(Goals, Type, Distance, Tables, Limits, Result) :-
    Limits = limits(MaxDistance, _, _, Context),
    values(Context, Values),
    length(Goals, Width),
    scans(Width, Context),
    (   Distance < MaxDistance,
        select(Goal, Goals, Rest),
        nonvar(Goal),
        clauses_of(Goal, Context, _) ->
        generalise(Goal, Limits, Call),
        numbered(Call, Key),
        length(Tables, Count),
        spend(1, Context),
        compared(Count, Key, Context),
        (   member(table(Key, _, _, Answers), Tables) ->
            member(Answer, Answers),
            spend(3, Context),
            walks_over(4, Answer-Goal, Context),
            copy_term(Answer, Goal),
            well_founded(Values, Goal),
            satisfy(Rest, Type, Distance, Tables, Limits, Result)
        ;   (   Result = call(Key, Call)
            ;   Values == cyclic, satisfy(Rest, Type, Distance, Tables, Limits, Result)
            )
        )
    ;   generalise(Type, Limits, Answer),
        Result = answer(Answer)
    ).

record([], _, _, Answers, Answers, Tables, Tables, Agenda, Agenda).
record([Result|Results], Distance, Context, Answers0, Answers, Tables0, Tables, Agenda0, Agenda) :-
    (   Result = answer(Answer) ->
        (   covered([Answer], Answers0, Context) -> Answers1 = Answers0 ; Answers1 = [Answer|Answers0] ),
        Tables1 = Tables0, Agenda1 = Agenda0
    ;   Result = call(Key, Call),
        Answers1 = Answers0,
        (   member(table(Key, _, _, _), Tables0) -> Tables1 = Tables0, Agenda1 = Agenda0
        ;   (   values(Context, cyclic) -> copy_term(Call, Assumed), First = [Assumed] ; First = [] ),
            Table = table(Key, Call, Distance, First),
            Tables1 = [Table|Tables0], Agenda1 = [Table|Agenda0]
        )
    ),
    record(Results, Distance, Context, Answers1, Answers, Tables1, Tables, Agenda1, Agenda).

% Each of Answers is an instance of one of Known.
covered([], _, _).
covered([Answer|Answers], Known, Context) :-
    length(Known, Count),
    Steps is 3 + Count,
    spend(Steps, Context),
    compared(Count, Answer, Context),
    (   member(General, Known), \+ General \= Answer, instance_of(Answer, General) -> covered(Answers, Known, Context) ).

% Pays for comparing a call or an answer with Count others. Those may be larger than any clause, so it is always measured.
compared(Count, Term, Context) :-
    (   Count < 8 -> true ; scans(Count, Context), cells(Term, Cells), walks(Count, Cells, Context) ).

% A ground type no larger than the question stays whole, which makes the tables a plain memo for a
% problem that shrinks. Of any other, the name stays, and the arguments to the attempt's depth.
generalise(Type, limits(_, Size, _, Context), Type) :-
    walks_over(1, Type, Context),
    ground(Type),
    cut_off(Type, Size, Whole, Size, Left),
    Steps is 3 + Size - Left,
    spend(Steps, Context),
    ground(Whole),
    !.
generalise(Type, limits(_, _, _, Context), General) :-
    depth_bound(Context, Depth0),
    Depth is Depth0 + 1,
    cut_off(Type, Depth, General, 1000, Left),
    Steps is 6 + (1000 - Left) * 2,
    spend(Steps, Context).

% cut_off(+Term, +Depth, -Top, +Room0, -Room): Top is Term with fresh variables for all that lies
% below Depth, or beyond its first Room0 nodes. A node with many arguments counts as several.
cut_off(Term, Depth, Top, Room0, Room) :-
    (   var(Term) -> Top = Term, Room = Room0
    ;   ( Depth =:= 0 ; Room0 =< 0 ) -> Room = Room0
    ;   Term =.. [Name|Args],
        Below is Depth - 1,
        functor(Term, _, Arity),
        Room1 is Room0 - 1 - (Arity >> 2),
        cut_off_all(Args, Below, Tops, Room1, Room),
        Top =.. [Name|Tops]
    ).

cut_off_all([], _, [], Room, Room).
cut_off_all([Term|Terms], Depth, [Top|Tops], Room0, Room) :-
    cut_off(Term, Depth, Top, Room0, Room1),
    cut_off_all(Terms, Depth, Tops, Room1, Room).

numbered(Term, Ground) :- copy_term(Term, Ground), term_variables(Ground, Variables), number_from(Variables, 0).

number_from([], _).
number_from([var(Number)|Variables], Number) :- Next is Number + 1, number_from(Variables, Next).
