% Which routes can be travelled when at least one of two bridges is closed?
#include "rules/map.lp".

1 { closed(X,Y) : bridge(X,Y) }.

open(X,Y) :- road(X,Y).
open(X,Y) :- bridge(X,Y), not closed(X,Y).

route([_]).
route([X,Y|Rest]) :- open(X,Y), route([Y|Rest]).
