% Reads what `/clauses` gives for some declarations and a type `goal`, and puts the goal to a peer.
%
%   swipl solver.pl search FILE   prints the verdict of plain Prolog, its inferences, and its seconds for one search
%   swipl solver.pl smt FILE      prints the clauses for an SMT solver, which are satisfiable if the goal is empty
%
% Each type becomes a predicate of its own, without the argument that builds the value. So Prolog runs at its best.

:- initialization(main, main).

main([Task, File]) :-
    read_file_to_terms(File, Terms, []),
    findall(Head-Goals, ( member(Term, Terms), rule(Term, Head, Goals) ), Rules),
    reachable([goal], Rules, Needed),
    call(Task, Needed).

rule(inhabited(Head, _), Head, []) :- nonvar(Head).
rule((inhabited(Head, _) :- Body), Head, Goals) :- nonvar(Head), comma_list(Body, Parts), premises(Parts, Goals).

% An equation only names a shared term.
premises([], []).
premises([Term = Term|Parts], Goals) :- premises(Parts, Goals).
premises([inhabited(Goal, _)|Parts], [Goal|Goals]) :- premises(Parts, Goals).

reachable(Names, Rules, Needed) :-
    include({Names}/[Head-_]>>( functor(Head, Name, _), memberchk(Name, Names) ), Rules, Own),
    findall(Name, ( member(_-Goals, Own), member(Goal, Goals), functor(Goal, Name, _) ), Called),
    sort([goal|Called], More),
    (   More == Names -> Needed = Own ; reachable(More, Rules, Needed) ).

search(Rules) :-
    forall(member(Head-Goals, Rules), ( maplist(renamed, [Head|Goals], [Own|Calls]), define(Own, Calls) )),
    findall(Name/Arity, ( member(Head-_, Rules), renamed(Head, Own), functor(Own, Name, Arity) ), All),
    sort(All, Predicates),
    compile_predicates(Predicates),
    renamed(goal, Goal),
    statistics(inferences, Before),
    (   Goal -> Verdict = non_exhaustive ; Verdict = exhaustive ),
    statistics(inferences, After),
    Inferences is After - Before,
    Times is 1 + 2_000_000 // Inferences,
    statistics(cputime, Start),
    forall(between(1, Times, _), ignore(Goal)),
    statistics(cputime, End),
    Seconds is (End - Start) / Times,
    format("~w ~d ~e~n", [Verdict, Inferences, Seconds]).

renamed(Type, Goal) :- Type =.. [Name|Args], atom_concat(has_, Name, Own), Goal =.. [Own|Args].

define(Head, []) :- assertz(Head).
define(Head, [Call|Calls]) :- comma_list(Body, [Call|Calls]), assertz((Head :- Body)).

smt(Rules) :-
    format("(set-logic UF)~n(declare-sort T 0)~n"),
    findall(Symbol, ( member(Head-Goals, Rules), member(Atom, [Head|Goals]), symbol(Atom, Symbol) ), All),
    sort(All, Symbols),
    maplist(declare, Symbols),
    maplist(axiom, Rules),
    format("(assert (not has_goal))~n(check-sat)~n").

symbol(Atom, symbol(has_, Name, Arity, 'Bool')) :- functor(Atom, Name, Arity).
symbol(Atom, symbol(t_, Name, Arity, 'T')) :-
    Atom =.. [_|Args], member(Arg, Args), sub_term(Term, Arg), nonvar(Term), functor(Term, Name, Arity).

declare(symbol(Prefix, Name, Arity, Sort)) :-
    format("(declare-fun ~w~w (", [Prefix, Name]),
    forall(between(1, Arity, _), write(' T')),
    format(") ~w)~n", [Sort]).

% One more variable keeps the list of them from being empty.
axiom(Head-Goals) :-
    numbervars(Head-Goals, 0, Count),
    write('(assert (forall ('),
    forall(between(0, Count, Number), format("(v~d T)", [Number])),
    write(') (=> (and true true'),
    maplist(expression(has_), Goals),
    write(')'),
    expression(has_, Head),
    format(")))~n").

expression(_, '$VAR'(Number)) :- !, format(" v~d", [Number]).
expression(Prefix, Term) :- atom(Term), !, format(" ~w~w", [Prefix, Term]).
expression(Prefix, Term) :- Term =.. [Name|Args], format(" (~w~w", [Prefix, Name]), maplist(expression(t_), Args), write(')').
