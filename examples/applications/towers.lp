% The towers of Hanoi in the fewest moves. The horizon grows until a plan exists.
%   fp2ground examples/applications/towers.lp --solve -c discs=5
#include <incmode>.
#const discs = 2.

peg(left;middle;right).
disc(1..discs).  % 1 is the smallest
on(D,left,0) :- disc(D).

#program step(t).
1 { move(D,P,t) : disc(D), peg(P) } 1.
moved(D,t) :- move(D,_,t).
% covered(D,P,t): a disc smaller than D lies on P.
covered(D+1,P,t) :- on(D,P,t-1), disc(D+1).
covered(D+1,P,t) :- covered(D,P,t), disc(D+1).
:- moved(D,t), on(D,P,t-1), covered(D,P,t).
:- move(D,P,t), covered(D,P,t).
:- move(D,P,t), on(D,P,t-1).
on(D,P,t) :- move(D,P,t).
on(D,P,t) :- on(D,P,t-1), not moved(D,t).

#program check(t).
:- query(t), disc(D), not on(D,right,t).

#show move/3.
