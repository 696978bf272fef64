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

is_list([]).
is_list([_|L]) :- is_list(L).

memberchk(X,L) :- member(X,L).

nextto(X,Y,[X,Y|_]).
nextto(X,Y,[_|L]) :- nextto(X,Y,L).

append([],[]).
append([L|Ls],All) :- append(Ls,Rest), append(L,Rest,All).

flatten(T,L) :- _flatten(T,[],L).
_flatten([],L,L).
_flatten([X|T],After,L) :- _flatten(T,After,Rest), _flatten(X,Rest,L).
_flatten(X,L,[X|L]) :- X != [], not _cell(X).
_cell([_|_]).

delete([],_,[]).
delete([X|L],X,R) :- delete(L,X,R).
delete([Y|L],X,[Y|R]) :- X != Y, delete(L,X,R).

% Parts of a list

prefix([],L) :- is_list(L).
prefix([X|P],[X|L]) :- prefix(P,L).

suffix(L,L).
suffix(S,[_|L]) :- suffix(S,L).

sublist(S,L) :- suffix(Rest,L), prefix(S,Rest).

subsequence([],[]).
subsequence([X|S],[X|L]) :- subsequence(S,L).
subsequence(S,[_|L]) :- subsequence(S,L).

% Sets

subtract([],_,[]).
subtract([X|L],Out,R) :- member(X,Out), subtract(L,Out,R).
subtract([X|L],Out,[X|R]) :- not member(X,Out), subtract(L,Out,R).

intersection([],_,[]).
intersection([X|L],In,[X|R]) :- member(X,In), intersection(L,In,R).
intersection([X|L],In,R) :- not member(X,In), intersection(L,In,R).

union(A,B,U) :- subtract(A,B,Only), append(Only,B,U).

subset(A,B) :- subtract(A,B,[]).

is_set([]).
is_set([X|L]) :- not member(X,L), is_set(L).

list_to_set(L,S) :- _unseen(L,[],S).
_unseen([],_,[]).
_unseen([X|L],Seen,S) :- member(X,Seen), _unseen(L,Seen,S).
_unseen([X|L],Seen,[X|S]) :- not member(X,Seen), _unseen(L,[X|Seen],S).

min_member(X,L) :- min_list(L,X).
max_member(X,L) :- max_list(L,X).

% Pairs

pairs_keys_values([],[],[]).
pairs_keys_values([(K,V)|P],[K|Ks],[V|Vs]) :- pairs_keys_values(P,Ks,Vs).
pairs_keys(P,Ks) :- pairs_keys_values(P,Ks,_).
pairs_values(P,Vs) :- pairs_keys_values(P,_,Vs).

% Each pair gets its place, which keeps those with equal keys in order.
keysort(P,S) :- _placed(P,0,Triples), msort(Triples,Sorted), _unplaced(Sorted,S).
_placed([],_,[]).
_placed([(K,V)|P],N,[(K,N,V)|T]) :- _placed(P,N+1,T).
_unplaced([],[]).
_unplaced([(K,_,V)|T],[(K,V)|P]) :- _unplaced(T,P).
