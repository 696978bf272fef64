% What Prolog programs have beyond lists.lp, and where SWI-Prolog differs from
% it. docs/prolog.md lists these. Names that start with _ are private.

is_list([]).
is_list([_|L]) :- is_list(L).

succ(N,M) :- M is N+1, N >= 0.
plus(X,Y,Z) :- Z is X+Y.

% In SWI-Prolog there is no list from a higher end to a lower one.
numlist(Low,High,[Low]) :- Low =:= High.
numlist(Low,High,[Low|L]) :- Low < High, Next is Low+1, numlist(Next,High,L).

sumlist(L,S) :- sum_list(L,S).
memberchk(X,L) :- member(X,L).
