% The recursion reaches four nodes, so three-step paths must not be worked out for the whole graph beforehand.
% args: --timeout 60s
% model: reach(a) reach(b) reach(c) reach(d)
n(1..3000).
e(X,(X*K*7+K*K*13)\3000+1) :- n(X), K = 1..40.
e(a,b). e(b,c). e(c,d). e(d,a).
reach(a).
reach(W) :- reach(X), e(X,Y), e(Y,Z), e(Z,W).
#show reach/1.
