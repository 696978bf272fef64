% Give each site an outgoing cable, such that no chain of cables passes five sites of falling height.
site(1..N) :- sites(N).
1 { cable(A,B) : site(B), A != B } 1 :- site(A).
:- cable(A,B), cable(B,C), cable(C,D), cable(D,E), A > B, B > C, C > D, D > E.
#show cable/2.
