% What Prolog programs have beyond lists.lp, and where SWI-Prolog differs from
% it. docs/prolog.md lists these. Names that start with _ are private.



succ(N,M) :- M is N+1, N >= 0.
plus(X,Y,Z) :- Z is X+Y.

% In SWI-Prolog there is no list from a higher end to a lower one.
numlist(Low,High,[Low]) :- Low =:= High.
numlist(Low,High,[Low|L]) :- Low < High, Next is Low+1, numlist(Next,High,L).

sumlist(L,S) :- sum_list(L,S).
compare(<,X,Y) :- X @< Y.
compare(=,X,X).
compare(>,X,Y) :- X @> Y.

select(X,[X|L],Y,[Y|L]).
select(X,[Z|L],Y,[Z|R]) :- select(X,L,Y,R).

same_length([],[]).
same_length([_|A],[_|B]) :- same_length(A,B).

% A pair is Key-Value here.
pairs_keys_values([],[],[]).
pairs_keys_values([K-V|P],[K|Ks],[V|Vs]) :- pairs_keys_values(P,Ks,Vs).
pairs_keys(P,Ks) :- pairs_keys_values(P,Ks,_).
pairs_values(P,Vs) :- pairs_keys_values(P,_,Vs).

keysort(P,S) :- '_placed_pairs'(P,0,Triples), msort(Triples,Sorted), '_unplaced_pairs'(Sorted,S).
'_placed_pairs'([],_,[]).
'_placed_pairs'([K-V|P],N,[t(K,N,V)|T]) :- M is N+1, '_placed_pairs'(P,M,T).
'_unplaced_pairs'([],[]).
'_unplaced_pairs'([t(K,_,V)|T],[K-V|P]) :- '_unplaced_pairs'(T,P).
