% Pick five days for inspections, at least a week apart.
day(1..N) :- days(N).
{ visit(D) : day(D) }.
:- not 5 { visit(D) } 5.
:- visit(A), visit(B), A < B, B - A < 7.
% No three of them fall on working days.
:- visit(A), visit(B), visit(C), A < B, B < C, A\7 < 5, B\7 < 5, C\7 < 5.
#show visit/1.
