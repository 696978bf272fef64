% Sorting, and the extremes of a list.

sort(L,Sorted) :- '$apply'(sort,Sorted,L,0,@<).
sort(Key,Order,L,Sorted) :- '$apply'(sort,Sorted,L,Key,Order).
msort(L,Sorted) :- '$apply'(sort,Sorted,L,0,@=<).

% The values are taken only to see that all elements are pairs.
keysort(Pairs,Sorted) :- '$apply'(values,_,Pairs), '$apply'(sort,Sorted,Pairs,1,@=<).

% A merge sort. An order that is not total shows how it splits the list, so that is as in SWI-Prolog: the second
% half is never the shorter. The first argument only counts the elements to take, in a way that the proofs follow.
predsort(Compare,L,Sorted) :- '$predsort'(L,Compare,L,_,Result), Sorted = Result.

'$predsort'([],_,L,L,[]).
'$predsort'([_],_,[X|L],L,[X]).
'$predsort'([_,_],Compare,[X,Y|L],L,Sorted) :- call(Compare,Order,X,Y), '$in_order'(Order,X,Y,Sorted).
'$predsort'([A,B,C|Count],Compare,L,Rest,Sorted) :-
    '$halves'(Count,Larger,Smaller),
    '$predsort'([A|Larger],Compare,L,Middle,Front),
    '$predsort'([B,C|Smaller],Compare,Middle,Rest,Back),
    '$merge'(Front,Back,Compare,Sorted).

'$halves'([],[],[]).
'$halves'([X|L],[X|A],B) :- '$halves'(L,B,A).

'$in_order'(<,X,Y,[X,Y]).
'$in_order'(=,X,_,[X]).
'$in_order'(>,X,Y,[Y,X]).

'$merge'([],B,_,B).
'$merge'([X|A],[],_,[X|A]).
'$merge'([X|A],[Y|B],Compare,Merged) :-
    once(call(Compare,Order,X,Y)),
    (   Order = (<) -> Merged = [X|Rest], '$merge'(A,[Y|B],Compare,Rest)
    ;   Order = (=) -> Merged = [X|Rest], '$merge'(A,B,Compare,Rest)
    ;   Order = (>) -> Merged = [Y|Rest], '$merge'([X|A],B,Compare,Rest)
    ).

% Of equal elements, the first wins.
max_member(Max,L) :- max_member(@=<,Max,L).
min_member(Min,L) :- min_member(@=<,Min,L).
max_member(AtMost,Max,L) :- L = [X|Rest], '$greatest'(Rest,AtMost,X,Found), Max = Found.
min_member(AtMost,Min,L) :- L = [X|Rest], '$least'(Rest,AtMost,X,Found), Min = Found.

'$greatest'([],_,Max,Max).
'$greatest'([X|L],AtMost,Best,Max) :- ( call(AtMost,X,Best) -> Next = Best ; Next = X ), '$greatest'(L,AtMost,Next,Max).

'$least'([],_,Min,Min).
'$least'([X|L],AtMost,Best,Min) :- ( call(AtMost,Best,X) -> Next = Best ; Next = X ), '$least'(L,AtMost,Next,Min).
