% Sets as lists in the standard order of terms, with no element twice.

list_to_ord_set(L,Set) :- sort(L,Set).

is_ordset(L) :- is_list(L), sort(L,L).

ord_empty([]).

ord_seteq(A,B) :- A == B.

ord_memberchk(X,Set) :- '$apply'(in_set,true,X,Set).

ord_add_element([],X,[X]).
ord_add_element([Y|Set],X,New) :-
    compare(Order,Y,X),
    (   Order = (<) -> New = [Y|Rest], ord_add_element(Set,X,Rest)
    ;   Order = (=) -> New = [Y|Set]
    ;   New = [X,Y|Set]
    ).

ord_del_element([],_,[]).
ord_del_element([Y|Set],X,New) :-
    compare(Order,Y,X),
    (   Order = (<) -> New = [Y|Rest], ord_del_element(Set,X,Rest)
    ;   Order = (=) -> New = Set
    ;   New = [Y|Set]
    ).

ord_selectchk(X,Set,Rest) :- ord_memberchk(X,Set), ord_del_element(Set,X,Rest).

ord_union(Sets,All) :- append(Sets,Elements), sort(Elements,All).

ord_union([],B,B).
ord_union([X|A],[],[X|A]).
ord_union([X|A],[Y|B],All) :-
    compare(Order,X,Y),
    (   Order = (<) -> All = [X|Rest], ord_union(A,[Y|B],Rest)
    ;   Order = (=) -> All = [X|Rest], ord_union(A,B,Rest)
    ;   All = [Y|Rest], ord_union([X|A],B,Rest)
    ).

ord_union(A,B,All,New) :- ord_union(A,B,All), ord_subtract(B,A,New).

ord_intersection([],_,[]).
ord_intersection([_|_],[],[]).
ord_intersection([X|A],[Y|B],Common) :-
    compare(Order,X,Y),
    (   Order = (<) -> ord_intersection(A,[Y|B],Common)
    ;   Order = (=) -> Common = [X|Rest], ord_intersection(A,B,Rest)
    ;   ord_intersection([X|A],B,Common)
    ).

ord_subtract([],_,[]).
ord_subtract([X|A],[],[X|A]).
ord_subtract([X|A],[Y|B],Kept) :-
    compare(Order,X,Y),
    (   Order = (<) -> Kept = [X|Rest], ord_subtract(A,[Y|B],Rest)
    ;   Order = (=) -> ord_subtract(A,B,Kept)
    ;   ord_subtract([X|A],B,Kept)
    ).

ord_symdiff([],B,B).
ord_symdiff([X|A],[],[X|A]).
ord_symdiff([X|A],[Y|B],Either) :-
    compare(Order,X,Y),
    (   Order = (<) -> Either = [X|Rest], ord_symdiff(A,[Y|B],Rest)
    ;   Order = (=) -> ord_symdiff(A,B,Either)
    ;   Either = [Y|Rest], ord_symdiff([X|A],B,Rest)
    ).

ord_subset(A,B) :- ord_subtract(A,B,Missing), Missing == [].

ord_disjoint(A,B) :- ord_intersection(A,B,Common), Common == [].

ord_intersect(A,B) :- ord_intersection(A,B,Common), Common \== [].
ord_intersect(A,B,Common) :- ord_intersection(A,B,Common).
