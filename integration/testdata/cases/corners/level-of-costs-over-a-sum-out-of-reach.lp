% Even weights never add up to 7, so there is no level for that total. The other sum always passes, but is no fact.
% model: take(1)
% costs: 0 1
{ take(1..30) }.
:- not take(1).
total(S) :- S = #sum { 2*X : take(X) }.
seven :- total(S), 6 < S, S < 8.
some :- total(S), S >= 0.
:~ seven. [1@3]
:~ not some. [1@2]
:~ take(X). [X@1]
#show take/1.
