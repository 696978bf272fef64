% Golomb ruler: joins on computed values.
{ mark(0..N) } :- length(N).
:- mark(A), mark(B), mark(C), mark(D), A < B, A < C, B-A = D-C.
