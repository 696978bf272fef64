% A plain encoding: pick inspection days in a year, never three of them. gringo writes
% 8 million constraints for the last rule, and fp2ground one count.
%   fp2ground examples/inspections.lp --solve
%
% model: visit(100) visit(300)
day(1..365).
{ visit(D) : day(D) }.
:- not visit(100).
:- not visit(300).
:- visit(A), visit(B), visit(C), A < B, B < C.
#show visit/1.
