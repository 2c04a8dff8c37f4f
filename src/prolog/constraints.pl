% The equations of a clause, and the store of what is assumed of hidden types.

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
