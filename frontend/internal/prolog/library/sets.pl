% Lists as sets, in any order.

is_set(L) :- is_list(L), '$apply'(unique,L,L).

list_to_set(L,Set) :- '$apply'(unique,Set,L).

subtract([],_,[]).
subtract([X|L],Out,Kept) :- ( memberchk(X,Out) -> Kept = Rest ; Kept = [X|Rest] ), subtract(L,Out,Rest).

intersection([],_,[]).
intersection([X|L],In,Kept) :- ( memberchk(X,In) -> Kept = [X|Rest] ; Kept = Rest ), intersection(L,In,Rest).

union([],L,L).
union([X|L],Other,All) :- ( memberchk(X,Other) -> All = Rest ; All = [X|Rest] ), union(L,Other,Rest).

subset([],_).
subset([X|L],Whole) :- memberchk(X,Whole), subset(L,Whole).
