% distances.lp as gringo needs it, with the demand spelled out.
want(A,B) :- words(_,A,B).
after(nil,B,nil,c(Y,B),1) :- want(nil,c(Y,B)).
after(A,nil,c(X,A),nil,1) :- want(c(X,A),nil).
after(A,B,c(X,A),c(X,B),0) :- want(c(X,A),c(X,B)).
either(A,B,c(X,A),c(Y,B)) :- want(c(X,A),c(Y,B)), X != Y.
want(A,B) :- after(A,B,_,_,_).
want(A,Q;P,B) :- either(A,B,P,Q).
cost(nil,nil,0).
cost(P,Q,N+K) :- after(A,B,P,Q,K), cost(A,B,N).
cost(P,Q,(N+M-|N-M|)/2+1) :- either(A,B,P,Q), cost(A,Q,N), cost(P,B,M).
distance(I,N) :- words(I,A,B), cost(A,B,N).
#show distance/2.
