% Figure 3 of Baselice and Bonatti's paper, in the Prolog dialect, where X/t is a pair.
%
% model: valid(1)
% args: --strict

qbf(A, I)           :- atomic(A), curr_value(A/t, I).
qbf(or(F, _), I)    :- qbf(F, I).
qbf(or(_, G), I)    :- qbf(G, I).
qbf(and(F, G), I)   :- qbf(F, I), qbf(G, I).
qbf(not(F), I)      :- \+ qbf(F, I).
qbf(exists(X, F), I) :- qbf(F, [X/t | I]).
qbf(exists(X, F), I) :- qbf(F, [X/f | I]).
qbf(forall(X, F), I) :- qbf(F, [X/t | I]), qbf(F, [X/f | I]).

curr_value(B, [B | _]).
curr_value(X/V, [Y/_ | L]) :- \+ X = Y, curr_value(X/V, L).

equal(or(and(x, y), and(not(x), not(y)))).
valid(1) :- equal(F), qbf(forall(x, exists(y, F)), []).
valid(2) :- equal(F), qbf(exists(y, forall(x, F)), []).

?- valid(N).
