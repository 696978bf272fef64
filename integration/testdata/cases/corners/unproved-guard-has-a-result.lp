% The call that ends the recursion has no proof, and its result is tested. It also stands inside an aggregate.
% args: --timeout 60s
% model: next(8,11) again(24,29)
factor(N,D,D) :- D*D <= N, N\D = 0.
factor(N,D,F) :- D*D <= N, factor(N,D+1,F).
next(N,N) :- not factor(N,2,_).
next(N,P) :- factor(N,2,F), F > 1, next(N+1,P).
again(N,N) :- not factor(N,2,_).
again(N,P) :- K = #count { F : factor(N,2,F) }, K > 0, again(N+1,P).
next(8,P)? again(24,P)?
