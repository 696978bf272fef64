% A robot crosses a square room to the far corner, around a wall. The horizon grows until a plan exists.
#include <incmode>.
cell(1..N,1..N) :- side(N).
wall(N/2,2..N) :- side(N), N > 3.
way(1,0; 0,1; -1,0; 0,-1).
at(1,1,0).

#program step(t).
1 { go(DX,DY,t) : way(DX,DY) } 1.
at(X+DX,Y+DY,t) :- at(X,Y,t-1), go(DX,DY,t), cell(X+DX,Y+DY), not wall(X+DX,Y+DY).
:- not at(_,_,t).

#program check(t).
:- query(t), side(N), not at(N,N,t).

#show go/3.
