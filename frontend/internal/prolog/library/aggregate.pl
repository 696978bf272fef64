% Gathering the solutions of a goal, and choosing among them. The template is written in the call, so the translator
% keeps only one branch of each condition.

findall(Template,Goal,List,Tail) :- findall(Template,Goal,Found), append(Found,Tail,List).

aggregate_all(Template,Goal,Result) :-
    (   var(Template) -> '$unbound'
    ;   Template = count -> '$count'(Goal,Result)
    ;   Template = sum(X) -> '$sum'(N,(call(Goal), N is X),Result)
    ;   Template = max(X) -> '$max'(N,(call(Goal), N is X),Result)
    ;   Template = min(X) -> '$min'(N,(call(Goal), N is X),Result)
    ;   Template = bag(X) -> findall(X,Goal,Result)
    ;   Template = set(X) -> '$set'(X,Goal,Set), sort(Set,Result)
    ;   Template = max(X,Witness) -> findall(X-Witness,Goal,Pairs), '$witnessed'(max,Pairs,Result)
    ;   Template = min(X,Witness) -> findall(X-Witness,Goal,Pairs), '$witnessed'(min,Pairs,Result)
    ;   '$unknown_aggregate'
    ).

% As with bagof, there is a result for each value of the free variables, and none without a solution.
aggregate(Template,Goal,Result) :-
    (   var(Template) -> '$unbound'
    ;   Template = count -> bagof(1,Goal,Ones), length(Ones,Result)
    ;   Template = sum(X) -> bagof(X,Goal,Xs), sum_list(Xs,Result)
    ;   Template = max(X) -> bagof(X,Goal,Xs), max_list(Xs,Max), Result is Max
    ;   Template = min(X) -> bagof(X,Goal,Xs), min_list(Xs,Min), Result is Min
    ;   Template = bag(X) -> bagof(X,Goal,Result)
    ;   Template = set(X) -> setof(X,Goal,Result)
    ;   Template = max(X,Witness) -> bagof(X-Witness,Goal,Pairs), '$witnessed'(max,Pairs,Result)
    ;   Template = min(X,Witness) -> bagof(X-Witness,Goal,Pairs), '$witnessed'(min,Pairs,Result)
    ;   '$unknown_aggregate'
    ).

'$unknown_aggregate' :-
    '$refuse'("this template of an aggregate is not supported",
        "write count, sum(X), max(X), min(X), max(X,W), min(X,W), bag(X) or set(X) in the call itself").

% The sort is stable, so of equal values the first is the witness.
'$witnessed'(max,Pairs,max(N,Witness)) :- '$evaluated_keys'(Pairs,Values), sort(1,@>=,Values,[N-Witness|_]).
'$witnessed'(min,Pairs,min(N,Witness)) :- '$evaluated_keys'(Pairs,Values), sort(1,@=<,Values,[N-Witness|_]).

'$evaluated_keys'([],[]).
'$evaluated_keys'([X-Witness|Pairs],[N-Witness|Values]) :- N is X, '$evaluated_keys'(Pairs,Values).

% These number all the solutions, so the goal must have finitely many.

limit(Count,Goal) :- ( Count == infinite -> call(Goal) ; Count > 0, '$position'(Goal,Place), Place < Count ).

offset(Count,Goal) :- Count >= 0, '$position'(Goal,Place), Place >= Count.

% If the goal binds the count, SWI-Prolog counts only the solutions that agree with it.
call_nth(Goal,N) :-
    (   '$known'(N) -> '$position'(Goal,Place)
    ;   '$position'(Goal,Place),
        (   var(N) -> true
        ;   '$refuse'("call_nth/2 is not supported with a goal that binds its count", "compare the two afterwards")
        )
    ),
    N is Place+1.

distinct(Goal) :- distinct(Goal,Goal).
distinct(Witness,Goal) :-
    findall(Witness,Goal,Witnesses), '$position'(Goal,Place), once(nth0(First,Witnesses,Witness)), First =:= Place.
