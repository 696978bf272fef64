% Maps as AVL trees. They can be part of an answer, so they are the very terms that SWI-Prolog builds: the empty
% tree is t, and any other t(Key,Value,Balance,Left,Right). The balance is < if the left is deeper, > or else -.

empty_assoc(t).

list_to_assoc(Pairs,Tree) :- '$apply'(sort,Sorted,Pairs,1,@=<), '$apply'(tree,Tree,Sorted).
ord_list_to_assoc(Pairs,Tree) :- '$apply'(tree,Tree,Pairs).

get_assoc(Key,t(K,V,_,Left,Right),Value) :-
    compare(Order,Key,K),
    (   Order = (=) -> Value = V
    ;   Order = (<) -> get_assoc(Key,Left,Value)
    ;   get_assoc(Key,Right,Value)
    ).

gen_assoc(Key,Tree,Value) :- assoc_to_list(Tree,Pairs), member(Key-Value,Pairs).

min_assoc(t(K,V,_,Left,_),Key,Value) :- ( Left = t -> Key = K, Value = V ; min_assoc(Left,Key,Value) ).
max_assoc(t(K,V,_,_,Right),Key,Value) :- ( Right = t -> Key = K, Value = V ; max_assoc(Right,Key,Value) ).

assoc_to_list(Tree,Pairs) :- '$pairs_onto'(Tree,[],Found), Pairs = Found.
assoc_to_keys(Tree,Keys) :- assoc_to_list(Tree,Pairs), pairs_keys(Pairs,Keys).
assoc_to_values(Tree,Values) :- assoc_to_list(Tree,Pairs), pairs_values(Pairs,Values).

'$pairs_onto'(t,Pairs,Pairs).
'$pairs_onto'(t(K,V,_,Left,Right),After,Pairs) :- '$pairs_onto'(Right,After,Rest), '$pairs_onto'(Left,[K-V|Rest],Pairs).

map_assoc(Goal,Tree) :- assoc_to_values(Tree,Values), maplist(Goal,Values).
map_assoc(Goal,Tree,New) :- '$map_tree'(Tree,Goal,New).
'$map_tree'(t,_,t).
'$map_tree'(t(K,V,B,L,R),Goal,t(K,W,B,NewL,NewR)) :-
    '$map_tree'(L,Goal,NewL), call(Goal,V,W), '$map_tree'(R,Goal,NewR).

put_assoc(Key,Tree,Value,New) :- '$put'(Tree,Key,Value,Result,_), New = Result.

% The last argument says whether the tree has become deeper.
'$put'(t,Key,Value,t(Key,Value,-,t,t),deeper).
'$put'(t(K,V,B,L,R),Key,Value,New,Depth) :-
    compare(Order,Key,K),
    (   Order = (=) -> New = t(K,Value,B,L,R), Depth = same
    ;   Order = (<) -> '$put'(L,Key,Value,NewL,Below), '$balanced'(Below,<,t(K,V,B,NewL,R),New,Depth)
    ;   '$put'(R,Key,Value,NewR,Below), '$balanced'(Below,>,t(K,V,B,L,NewR),New,Depth)
    ).

% '$balanced'(+Below,+Side,+Tree,-New,-Depth) mends a tree of which one side has been put into.
'$balanced'(same,_,Tree,Tree,same).
'$balanced'(deeper,Side,t(K,V,B,L,R),New,Depth) :-
    (   B = (-) -> New = t(K,V,Side,L,R), Depth = deeper
    ;   B = Side -> '$rotated'(Side,K,V,L,R,New), Depth = same
    ;   New = t(K,V,-,L,R), Depth = same
    ).

% One rotation does where the outer grandchild is too deep, and the inner one needs two.
'$rotated'(<,K,V,t(K1,V1,<,A,B),C,t(K1,V1,-,A,t(K,V,-,B,C))).
'$rotated'(>,K,V,A,t(K1,V1,>,B,C),t(K1,V1,-,t(K,V,-,A,B),C)).
'$rotated'(<,K,V,t(K1,V1,>,A,t(K2,V2,Was,B,C)),D,t(K2,V2,-,t(K1,V1,Left,A,B),t(K,V,Right,C,D))) :-
    '$balances'(Was,Left,Right).
'$rotated'(>,K,V,A,t(K1,V1,<,t(K2,V2,Was,B,C),D),t(K2,V2,-,t(K,V,Left,A,B),t(K1,V1,Right,C,D))) :-
    '$balances'(Was,Left,Right).

% The balances of the two trees that share out the children of one.
'$balances'(<,-,>).
'$balances'(-,-,-).
'$balances'(>,<,-).
