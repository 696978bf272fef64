% Same generation: a three-way recursive join with many repeated derivations.
level(X,Y) :- parent(X,P), parent(Y,P).
level(X,Y) :- parent(X,P), parent(Y,Q), level(P,Q).
#show X : level(X,1).
