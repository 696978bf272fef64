% sorting.lp as gringo needs it, with the demand spelled out.
want(L) :- input(L).
want(L) :- want(c(_,L)).
front(L,X) :- want(c(X,L)).
want(X,T) :- front(L,X), sorted(L,T).
want(X,L) :- want(X,c(Y,L)), X > Y.
past(X,L,Y) :- want(X,c(Y,L)), X > Y.
insert(X,nil,c(X,nil)) :- want(X,nil).
insert(X,c(Y,L),c(X,c(Y,L))) :- want(X,c(Y,L)), X <= Y.
insert(X,c(Y,L),c(Y,M)) :- insert(X,L,M), past(X,L,Y).
sorted(nil,nil).
sorted(c(X,L),S) :- front(L,X), sorted(L,T), insert(X,T,S).
least(X) :- input(L), sorted(L,c(X,_)).
#show least/1.
