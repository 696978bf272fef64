% Lists, by their structure. The proofs of termination can see into these clauses, as they cannot into a native
% function. Those with no cut and no condition are pure, so the planner may run them in any direction.

append([],L,L).
append([X|A],B,[X|C]) :- append(A,B,C).

append(Lists,All) :- ( '$known'(Lists) -> '$joined'(Lists,All) ; '$split'(Lists,All) ).

'$joined'([],[]).
'$joined'([L|Lists],All) :- '$joined'(Lists,Rest), append(L,Rest,All).

% With any number of empty lists among them, there would be endlessly many ways.
'$split'(Lists,All) :-
    (   var(Lists) -> '$unbound'
    ;   Lists = [] -> All = []
    ;   Lists = [L|Later], append(L,Rest,All), '$split'(Later,Rest)
    ).

length([],0).
length([_|L],N) :- N > 0, M is N-1, length(L,M).

proper_length(L,N) :- is_list(L), length(L,N).

same_length([],[]).
same_length([_|A],[_|B]) :- same_length(A,B).

% An unbound variable is no list, and must not be made one.
is_list(L) :- nonvar(L), '$is_list'(L).
'$is_list'([]).
'$is_list'([_|L]) :- nonvar(L), '$is_list'(L).

% Backwards, SWI-Prolog's clauses pass through lists of unbound variables, of which no solution could be the first.
reverse(L,R) :- ( \+ '$known'(L), '$known'(R) -> '$reverse_onto'(R,[],L) ; '$reverse_onto'(L,[],R) ).
'$reverse_onto'([],R,R).
'$reverse_onto'([X|L],Done,R) :- '$reverse_onto'(L,[X|Done],R).

% Elements

memberchk(X,L) :- ( member(X,L) -> true ).

nextto(X,Y,[X,Y|_]).
nextto(X,Y,[_|L]) :- nextto(X,Y,L).

last([X],X).
last([_,Y|L],X) :- last([Y|L],X).

% Counting up the places through a recursion would copy the answers for each tail.
nth0(N,L,X) :- ( '$known'(L), \+ '$known'(N) -> '$element'(L,X,N) ; '$nth0'(N,L,X) ).
nth1(N,L,X) :- ( '$known'(L), \+ '$known'(N) -> '$element'(L,X,M), N is M+1 ; N > 0, M is N-1, '$nth0'(M,L,X) ).

'$nth0'(0,[X|_],X).
'$nth0'(N,[_|L],X) :- N > 0, M is N-1, '$nth0'(M,L,X).

nth0(0,[X|L],X,L).
nth0(N,[Y|L],X,[Y|Rest]) :- N > 0, M is N-1, nth0(M,L,X,Rest).

nth1(1,[X|L],X,L).
nth1(N,[Y|L],X,[Y|Rest]) :- N > 1, M is N-1, nth1(M,L,X,Rest).

% Taking elements out

select(X,[X|L],L).
select(X,[Y|L],[Y|Rest]) :- select(X,L,Rest).

select(X,[X|L],Y,[Y|L]).
select(X,[Z|L],Y,[Z|Rest]) :- select(X,L,Y,Rest).

% The rest is unified only afterwards, or a rest that is given could choose a later occurrence.
selectchk(X,L,Rest) :- ( select(X,L,Others) -> Rest = Others ).
selectchk(X,L,Y,New) :- ( select(X,L,Y,New) -> true ).

permutation(L,P) :- ( \+ '$known'(L), '$known'(P) -> '$scattered'(P,L) ; '$permuted'(L,P) ).

'$permuted'([],[]).
'$permuted'(L,[X|P]) :- select(X,L,Rest), '$permuted'(Rest,P).

% The same backwards, and in the same order: by where the first element comes from, then the second, and so on.
'$scattered'([],[]).
'$scattered'([X|P],L) :- length(P,Last), between(0,Last,Place), '$scattered'(P,Rest), nth0(Place,L,X,Rest).

% The pattern stays unbound, so that it can match each element anew.
delete([],_,[]).
delete([X|L],Pattern,Kept) :- ( X \= Pattern -> Kept = [X|Rest] ; Kept = Rest ), delete(L,Pattern,Rest).

% Parts. SWI-Prolog has only the first of these; the others are those of <lists>.

prefix(P,L) :- append(P,_,L).

suffix(L,L).
suffix(S,[_|L]) :- suffix(S,L).

sublist(S,L) :- suffix(Rest,L), prefix(S,Rest).

subsequence([],[]).
subsequence([X|S],[X|L]) :- subsequence(S,L).
subsequence(S,[_|L]) :- subsequence(S,L).

% An unbound variable would be an element in SWI-Prolog, but would match the first clause here.
flatten(Tree,Flat) :- ( '$known'(Tree) -> '$flatten_onto'(Tree,[],Leaves), Flat = Leaves ; '$unbound' ).
'$flatten_onto'([],L,L).
'$flatten_onto'([X|Tree],After,L) :- '$flatten_onto'(Tree,After,Rest), '$flatten_onto'(X,Rest,L).
'$flatten_onto'(X,L,[X|L]) :- X \== [], X \= [_|_].

clumped([],[]).
clumped([X|L],Runs) :- '$clumped'(L,X,1,Runs).
'$clumped'([],X,N,[X-N]).
'$clumped'([Y|L],X,N,Runs) :-
    (   X == Y
    ->  M is N+1, '$clumped'(L,X,M,Runs)
    ;   Runs = [X-N|Later], '$clumped'(L,Y,1,Later)
    ).
