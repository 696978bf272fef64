% An endless descent that no limit on the depth of terms would stop.
% exit 3: endless-countdown.lp:4 | p/2 | --max-atoms
p(N,N).
p(N,X) :- p(N-1,X).
p(-3,a)?
