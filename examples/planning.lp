% Planning with no horizon: measure 4 litres with jugs of 5 and 3. The rules hold
% for every time step, and only those that the goal asks about are grounded.
%   fp2ground examples/planning.lp --solve
%
% model: do(0,fill_big) do(1,big_to_small) do(2,empty_small) do(3,big_to_small) do(4,fill_big) do(5,big_to_small)
% args: --strict
% solver: --project

jugs(0..5,0..3).
effect(fill_big,    (B,S),(5,S)) :- jugs(B,S).
effect(fill_small,  (B,S),(B,3)) :- jugs(B,S).
effect(empty_big,   (B,S),(0,S)) :- jugs(B,S).
effect(empty_small, (B,S),(B,0)) :- jugs(B,S).
effect(big_to_small,(B,S),(B-N,S+N)) :- jugs(B,S), N = #min { B; 3-S }.
effect(small_to_big,(B,S),(B+N,S-N)) :- jugs(B,S), N = #min { S; 5-B }.
action(A) :- effect(A,_,_).

% A choice on demand can have no bounds, so the first action that is tried is the one done.
{ try(T,A) } :- T >= 0, action(A).
do(T,A) :- try(T,A), not try(T,B) : action(B), B < A.

state(0,(0,0)).
state(T+1,After) :- T >= 0, state(T,Before), do(T,A), effect(A,Before,After).

% The goal, and the only place that says when.
deadline(6).
:- deadline(T), not state(T,(4,_)).

#show.
#show do(T,A) : do(T,A), deadline(D), T = 0..D-1.
