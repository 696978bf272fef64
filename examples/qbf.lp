% Evaluates quantified Boolean formulas. The second argument lists the values
% of the variables, innermost first. No solver is needed: fp2ground -t examples/qbf.lp
%
% model: valid(every_x_has_an_equal)
% args: --strict

true(var(X),Values)      :- value(X,Values,yes).
true(not(F),Values)      :- not true(F,Values).
true(and(F,G),Values)    :- true(F,Values), true(G,Values).
true(or(F,G),Values)     :- true(F,Values).
true(or(F,G),Values)     :- true(G,Values).
true(exists(X,F),Values) :- truth(V), true(F,[(X,V)|Values]).
true(forall(X,F),Values) :- true(F,[(X,yes)|Values]), true(F,[(X,no)|Values]).

truth(yes;no).
value(X,[(X,V)|_],V).
value(X,[(Y,_)|Values],V) :- X != Y, value(X,Values,V).

equal(or(and(var(x),var(y)), and(not(var(x)),not(var(y))))).
formula(every_x_has_an_equal, forall(x,exists(y,F))) :- equal(F).
formula(one_y_equals_every_x, exists(y,forall(x,F))) :- equal(F).

valid(Name) :- formula(Name,F), true(F,[]).
valid(Name)?
