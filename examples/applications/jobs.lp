% Jobs on one machine, with start times left to difference logic.
%   fp2ground --solve examples/applications/jobs.lp
#include <clingo-dl>.
job(cut,30; weld,45; paint,20).

{ first(A,B) } :- job(A,_), job(B,_), A < B.
first(B,A) :- job(A,_), job(B,_), A < B, not first(A,B).

&diff { start(A) - start(B) } <= -Length :- first(A,B), job(A,Length).
&diff { 0 - start(J) } <= 0 :- job(J,_).
&diff { start(J) - 0 } <= 100 - Length :- job(J,Length).
#show first/2.
