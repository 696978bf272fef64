% The order of a body means nothing, so a test without a proof precedes the recursion wherever it is written.
% args: --timeout 60s
% model: next(8,11)
splits(N,D) :- D*D <= N, N\D = 0.
splits(N,D) :- D*D <= N, splits(N,D+1).
next(N,N) :- not splits(N,2).
next(N,P) :- next(N+1,P), splits(N,2).
next(8,P)?
