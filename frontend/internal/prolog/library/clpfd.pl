% library(clpfd) on known values, where a constraint is a test.

transpose([],[]).
transpose([Row|Rows],Columns) :- '$columns'(Row,Rows,Columns).

'$columns'([],Rows,[]) :- '$all_empty'(Rows).
'$columns'([X|Row],Rows,[[X|Firsts]|Columns]) :- '$firsts'(Rows,Firsts,Rests), '$columns'(Row,Rests,Columns).

'$all_empty'([]).
'$all_empty'([[]|Rows]) :- '$all_empty'(Rows).

'$firsts'([],[],[]).
'$firsts'([[X|Rest]|Rows],[X|Firsts],[Rest|Rests]) :- '$firsts'(Rows,Firsts,Rests).

sum(Values,Relation,Total) :- '$known_integers'(Values), sum_list(Values,Sum), call(Relation,Sum,Total).

scalar_product(Factors,Values,Relation,Total) :-
    '$known_integers'(Factors), '$known_integers'(Values), '$products'(Factors,Values,Sum), call(Relation,Sum,Total).

'$products'([],[],0).
'$products'([F|Factors],[V|Values],Sum) :- '$products'(Factors,Values,Rest), Sum is F*V+Rest.

all_different(Values) :- '$known_integers'(Values), is_set(Values).
all_distinct(Values) :- all_different(Values).

'$known_integers'(Values) :- ( '$known'(Values) -> '$integers'(Values) ; '$unbound' ).
'$integers'([]).
'$integers'([X|Values]) :- integer(X), '$integers'(Values).

% Connectives

#\ P :- '$holds'(#\ P).
P #\ Q :- '$holds'(P #\ Q).
P #\/ Q :- '$holds'(P #\/ Q).
P #/\ Q :- '$holds'(P #/\ Q).
P #==> Q :- '$holds'(P #==> Q).
P #<== Q :- '$holds'(Q #==> P).

% A variable on one side gets the truth of the other.
P #<==> Q :-
    (   '$known'(P-Q) -> '$holds'(P #<==> Q)
    ;   '$known'(P), var(Q) -> '$truth'(P,Q)
    ;   '$known'(Q), var(P) -> '$truth'(Q,P)
    ;   '$unbound'
    ).

'$holds'(Formula) :- ( '$known'(Formula) -> '$truth'(Formula,Truth), Truth = 1 ; '$unbound' ).

% '$truth'(+Formula,-Truth) gives 1 or 0. A comparison that is undefined, as with a division by zero, is false.
'$truth'(0,0).
'$truth'(1,1).
'$truth'(#\ P,T) :- '$truth'(P,A), T is 1-A.
'$truth'(P #\ Q,T) :- '$truth'(P,A), '$truth'(Q,B), T is A xor B.
'$truth'(P #\/ Q,T) :- '$truth'(P,A), '$truth'(Q,B), T is max(A,B).
'$truth'(P #/\ Q,T) :- '$truth'(P,A), '$truth'(Q,B), T is min(A,B).
'$truth'(P #==> Q,T) :- '$truth'(P,A), '$truth'(Q,B), T is max(1-A,B).
'$truth'(P #<== Q,T) :- '$truth'(P,A), '$truth'(Q,B), T is max(A,1-B).
'$truth'(P #<==> Q,T) :- '$truth'(P,A), '$truth'(Q,B), T is 1-(A xor B).
'$truth'(X #= Y,T) :- '$compared'(=:=,X,Y,T).
'$truth'(X #\= Y,T) :- '$compared'(=\=,X,Y,T).
'$truth'(X #< Y,T) :- '$compared'(<,X,Y,T).
'$truth'(X #> Y,T) :- '$compared'(>,X,Y,T).
'$truth'(X #=< Y,T) :- '$compared'(=<,X,Y,T).
'$truth'(X #>= Y,T) :- '$compared'(>=,X,Y,T).
'$truth'(X in Domain,T) :- ( '$in_domain'(Domain,X) -> T = 1 ; T = 0 ).

'$compared'(Relation,X,Y,T) :- ( '$value'(X,A), '$value'(Y,B), call(Relation,A,B) -> T = 1 ; T = 0 ).

% The expressions of library(clpfd) are fewer than those of is/2, and fail where those throw.
'$value'(E,N) :-
    (   integer(E) -> N = E
    ;   E = -X -> '$value'(X,A), N is -A
    ;   E = abs(X) -> '$value'(X,A), N is abs(A)
    ;   E = X+Y -> '$value'(X,A), '$value'(Y,B), N is A+B
    ;   E = X-Y -> '$value'(X,A), '$value'(Y,B), N is A-B
    ;   E = X*Y -> '$value'(X,A), '$value'(Y,B), N is A*B
    ;   E = X^Y -> '$value'(X,A), '$value'(Y,B), N is A^B
    ;   E = min(X,Y) -> '$value'(X,A), '$value'(Y,B), N is min(A,B)
    ;   E = max(X,Y) -> '$value'(X,A), '$value'(Y,B), N is max(A,B)
    ;   E = X//Y -> '$value'(X,A), '$value'(Y,B), B =\= 0, N is A//B
    ;   E = X div Y -> '$value'(X,A), '$value'(Y,B), B =\= 0, N is A div B
    ;   E = X mod Y -> '$value'(X,A), '$value'(Y,B), B =\= 0, N is A mod B
    ;   E = X rem Y -> '$value'(X,A), '$value'(Y,B), B =\= 0, N is A rem B
    ;   domain_error(clpfd_expression,E)
    ).

'$in_domain'(X,X).
'$in_domain'(Low..High,X) :- ( Low == inf -> true ; Low =< X ), ( High == sup -> true ; X =< High ).
'$in_domain'(A\/_,X) :- '$in_domain'(A,X).
'$in_domain'(_\/B,X) :- '$in_domain'(B,X).
