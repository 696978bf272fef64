append([],L,L).
append([X|A],B,[X|C]) :- append(A,B,C).
select(X,[X|L],L).
select(X,[Y|L],[Y|R]) :- select(X,L,R).
nth0(0,[X|_],X).
nth0(N,[_|L],X) :- nth0(M,L,X), N is M+1.
last([X],X).
last([_,Y|L],X) :- last([Y|L],X).
length([],0).
length([_|L],N) :- length(L,M), N is M+1.
memberchk(X,L) :- member(X,L), !.
aggregate_all(count,G,N) :- !, '$count'(G,N).
aggregate_all(sum(E),G,N) :- !, '$sum'(X,(G, X is E),N).
aggregate_all(max(E),G,N) :- !, '$max'(X,(G, X is E),N).
