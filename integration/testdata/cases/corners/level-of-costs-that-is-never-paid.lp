% A weak constraint whose body holds an atom and its negation still makes its level.
% model: a(1)
% model: a(1) a(2)
% count: 2
% costs: 0 0
{ a(1..2) }.
:~ a(X), not a(X). [1@2]
:~ not a(1). [1@1]
