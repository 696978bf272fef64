% The list library. docs/lists.md gives the patterns in which each predicate
% can be called. Names that start with _ are private.

member(X,[X|_]).
member(X,[_|L]) :- member(X,L).

append([],L,L).
append([X|A],B,[X|C]) :- append(A,B,C).

length([],0).
length([_|L],N+1) :- length(L,N).

reverse(L,R) :- _onto(L,[],R).

_onto([],R,R).
_onto([X|L],A,R) :- _onto(L,[X|A],R).

nth0(0,[X|_],X).
nth0(N+1,[_|L],X) :- N >= 0, nth0(N,L,X).

nth1(N+1,L,X) :- nth0(N,L,X).

last([X],X).
last([_|L],X) :- last(L,X).

select(X,[X|L],L).
select(X,[Y|L],[Y|R]) :- select(X,L,R).

permutation([],[]).
permutation(L,[X|P]) :- select(X,L,R), permutation(R,P).

sum_list([],0).
sum_list([X|L],X+S) :- sum_list(L,S).

min_list([X],X).
min_list([X|L],X) :- min_list(L,M), X <= M.
min_list([X|L],M) :- min_list(L,M), X > M.

max_list([X],X).
max_list([X|L],X) :- max_list(L,M), X >= M.
max_list([X|L],M) :- max_list(L,M), X < M.

% Merge sort.
msort([],[]).
msort([X],[X]).
msort([X,Y|L],S) :- _halves(L,A,B), msort([X|A],SA), msort([Y|B],SB), _merge(SA,SB,S).

_halves([],[],[]).
_halves([X|L],[X|A],B) :- _halves(L,B,A).

_merge([],L,L).
_merge([X|A],[],[X|A]).
_merge([X|A],[Y|B],[X|M]) :- X <= Y, _merge(A,[Y|B],M).
_merge([X|A],[Y|B],[Y|M]) :- X > Y, _merge([X|A],B,M).

sort(L,S) :- msort(L,M), _distinct(M,S).

_distinct([],[]).
_distinct([X],[X]).
_distinct([X,X|L],D) :- _distinct([X|L],D).
_distinct([X,Y|L],[X|D]) :- X != Y, _distinct([Y|L],D).

% Subtracting makes both ends integers, wherever they come from.
numlist(Low,High,[]) :- High-Low < 0.
numlist(Low,High,[Low]) :- High-Low = 0.
numlist(Low,High,[Low|L]) :- High-Low > 0, numlist(Low+1,High,L).
