% Planning on a grid: recursion through time, compound terms, aggregates.
place((X,Y)) :- X = 1..18, Y = 1..18.
road((X,Y),(X+A,Y+B)) :- place((X,Y)), A = -1..1, B = -1..1, |A|+|B| = 1, place((X+A,Y+B)).
courier(1..8).
step(1..N) :- steps(N).
at(C,(C,C),0) :- courier(C).
{ go(C,Q,T) : road(P,Q) } :- at(C,P,T-1), step(T).
at(C,Q,T) :- go(C,Q,T).
at(C,P,T) :- at(C,P,T-1), step(T), not go(C,_,T).
:- courier(C), step(T), 2 { go(C,_,T) }.
:- place(P), step(T), #count { C : at(C,P,T) } > 1.
