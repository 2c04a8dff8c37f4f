% Induction over whole resolvents, for finite values.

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
