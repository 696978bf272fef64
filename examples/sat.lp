% Evaluates propositional formulas under every assignment to their variables.
% A formula is satisfiable if it is a brave answer, and valid if it is a cautious one:
%   fp2ground examples/sat.lp --solve=brave
%
% model: holds(excluded_middle)
% model: holds(excluded_middle) holds(either)
% args: --strict

{ true(var(X)) }.
true(and(F,G)) :- true(F), true(G).
true(or(F,G))  :- true(F).
true(or(F,G))  :- true(G).
true(not(F))   :- not true(F).

formula(either,          and(or(var(p),var(q)), not(and(var(p),var(q))))).
formula(excluded_middle, or(var(p), not(var(p)))).
formula(contradiction,   and(var(p), not(var(p)))).

holds(Name) :- formula(Name,F), true(F).

holds(either)?
holds(excluded_middle)?
holds(contradiction)?
