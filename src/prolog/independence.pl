% Solves goals apart where they share no variable.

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
