% Control, and what the translator itself calls. Names that start with $ are private.

once(Goal) :- ( call(Goal) -> true ).
ignore(Goal) :- ( call(Goal) -> true ; true ).
forall(Condition,Action) :- \+ ( Condition, \+ Action ).
_^Goal :- call(Goal).

member(X,[X|_]).
member(X,[_|L]) :- member(X,L).

% This is member/2 on a ground list, with the place as its path.
% The proofs read these clauses, and the engine reads the list.
'$elements'([X|_],X,0).
'$elements'([_|L],X,Place) :- '$elements'(L,X,Before), Place is Before+1.

% setof/3 and bagof/3 come here with their witnesses, if they have any.
'$bagof'(Template,Goal,Bag) :- findall(Template,Goal,All), All = [_|_], Bag = All.
'$setof'(Template,Goal,Set) :- '$set'(Template,Goal,All), All = [_|_], '$apply'(sort,Set,All,0,@<).

'$bagof'(Witnesses,Template,Goal,Bag) :-
    findall(Witnesses-Template,Goal,Pairs), '$apply'(sort,Sorted,Pairs,1,@=<), '$group'(Sorted,Witnesses,Bag).
'$setof'(Witnesses,Template,Goal,Set) :-
    '$set'(Witnesses-Template,Goal,Pairs), '$apply'(sort,Sorted,Pairs,0,@<), '$group'(Sorted,Witnesses,Set).

'$group'(Pairs,Key,Values) :- '$groups'(Pairs,Groups), member(Key-Values,Groups).

% It groups from the back, so that each pair needs to look only at the group after it.
'$groups'([],[]).
'$groups'([Key-Value|Pairs],Groups) :-
    '$groups'(Pairs,Later),
    ( Later = [Key-Values|Rest] -> Groups = [Key-[Value|Values]|Rest] ; Groups = [Key-[Value]|Later] ).

