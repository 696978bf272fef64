% Frequency assignment: bounded choices and many short constraints.
mast(M) :- near(M,_).
mast(M) :- near(_,M).
{ tuned(M,1..6) } = 1 :- mast(M).
:- near(M,N), tuned(M,F), tuned(N,G), |F-G| < 2.
