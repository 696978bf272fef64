% One deep query: insertion sort.
insert(X,[],[X]).
insert(X,[Y|L],[X,Y|L]) :- X <= Y.
insert(X,[Y|L],[Y|M]) :- X > Y, insert(X,L,M).
sorted([],[]).
sorted([X|L],S) :- sorted(L,T), insert(X,T,S).
least(X) :- input(L), sorted(L,[X|_]).
least(X)?
