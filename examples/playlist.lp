% An ordinary choice-and-constraint encoding that calls the list library: pick
% albums that fill 23 to 25 minutes and share no song, as few as possible.
%   fp2ground examples/playlist.lp --solve
%
% model: pick(dawn) pick(rain)
% args: --strict

#include <lists>.

album(dawn,  [lark,mist,road], [4,3,5]).
album(dusk,  [road,owl],       [5,6]).
album(rain,  [drop,pond],      [7,4]).
album(short, [blip],           [1]).

{ pick(A) } :- album(A,_,_).

:- not 23 <= #sum { Total,A : pick(A), album(A,_,Minutes), sum_list(Minutes,Total) } <= 25.
:- pick(A), pick(B), A < B, album(A,Songs,_), album(B,Others,_), member(S,Songs), member(S,Others).

#minimize { 1,A : pick(A) }.
#show pick/1.
