% Disjunctions on both sides of an even cycle must be grounded whole, and these are unsafe.
% exit 1: must be grounded whole | disjunction | through negation
heads(X) ; tails(X).
match(X) ; differ(X).
heads(X) :- not match(X).
tails(X) :- not differ(X).
match(X) :- not tails(X).
differ(X) :- not heads(X).
coin(1).
coin(X)?
