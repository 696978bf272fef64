% Transitive closure: recursion over facts.
reach(X,Y) :- link(X,Y).
reach(X,Z) :- reach(X,Y), link(Y,Z).
