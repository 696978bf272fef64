% Reading and writing many facts.
big(A,T) :- transfer(T,A,sum(_,N)), N > 950.
flagged(Name,T) :- big(A,T), account(A,Name).
