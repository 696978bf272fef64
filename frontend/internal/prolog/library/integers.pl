% Integers, and lists of them.

succ(N,M) :- M is N+1, N >= 0.
plus(X,Y,Z) :- Z is X+Y.

divmod(X,Y,Quotient,Remainder) :- integer(X), integer(Y), Quotient is X div Y, Remainder is X mod Y.

% These are the functions of the same names. With an operand unbound, SWI-Prolog throws.
abs(X,Y) :- Y is abs(X).
sign(X,Y) :- Y is sign(X).
floor(X,Y) :- Y is floor(X).
ceiling(X,Y) :- Y is ceiling(X).
round(X,Y) :- Y is round(X).
pow(X,Y,Z) :- Z is X**Y.

% There is no list from a higher end to a lower one.
numlist(Low,High,[Low]) :- Low =:= High.
numlist(Low,High,[Low|L]) :- Low < High, Next is Low+1, numlist(Next,High,L).

sum_list([],0).
sum_list([X|L],Sum) :- sum_list(L,Rest), Sum is X+Rest.

sumlist(L,Sum) :- sum_list(L,Sum).

% A single element is not evaluated.
max_list([X],X).
max_list([X,Y|L],Max) :- max_list([Y|L],Rest), Max is max(X,Rest).

min_list([X],X).
min_list([X,Y|L],Min) :- min_list([Y|L],Rest), Min is min(X,Rest).
