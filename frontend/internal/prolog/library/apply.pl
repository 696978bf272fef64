% Calling a goal on the elements of lists.

maplist(_,[]).
maplist(Goal,[A|As]) :- call(Goal,A), maplist(Goal,As).

maplist(_,[],[]).
maplist(Goal,[A|As],[B|Bs]) :- call(Goal,A,B), maplist(Goal,As,Bs).

maplist(_,[],[],[]).
maplist(Goal,[A|As],[B|Bs],[C|Cs]) :- call(Goal,A,B,C), maplist(Goal,As,Bs,Cs).

maplist(_,[],[],[],[]).
maplist(Goal,[A|As],[B|Bs],[C|Cs],[D|Ds]) :- call(Goal,A,B,C,D), maplist(Goal,As,Bs,Cs,Ds).

% This stands for "length(List,N), maplist(Goal,List)" where the list is new.
'$filled'(0,_,[]).
'$filled'(N,Goal,[A|As]) :- N > 0, call(Goal,A), M is N-1, '$filled'(M,Goal,As).

% SWI-Prolog's threads give one solution.
concurrent_maplist(Goal,As) :- once(maplist(Goal,As)).
concurrent_maplist(Goal,As,Bs) :- once(maplist(Goal,As,Bs)).
concurrent_maplist(Goal,As,Bs,Cs) :- once(maplist(Goal,As,Bs,Cs)).

foldl(_,[],End,End).
foldl(Goal,[A|As],Start,End) :- call(Goal,A,Start,Next), foldl(Goal,As,Next,End).

foldl(_,[],[],End,End).
foldl(Goal,[A|As],[B|Bs],Start,End) :- call(Goal,A,B,Start,Next), foldl(Goal,As,Bs,Next,End).

foldl(_,[],[],[],End,End).
foldl(Goal,[A|As],[B|Bs],[C|Cs],Start,End) :- call(Goal,A,B,C,Start,Next), foldl(Goal,As,Bs,Cs,Next,End).

scanl(_,[],End,[End]).
scanl(Goal,[A|As],Start,[Start,Next|Later]) :- call(Goal,A,Start,Next), scanl(Goal,As,Next,[Next|Later]).

scanl(_,[],[],End,[End]).
scanl(Goal,[A|As],[B|Bs],Start,[Start,Next|Later]) :- call(Goal,A,B,Start,Next), scanl(Goal,As,Bs,Next,[Next|Later]).

include(_,[],[]).
include(Goal,[A|As],In) :- ( call(Goal,A) -> In = [A|Rest] ; In = Rest ), include(Goal,As,Rest).

exclude(_,[],[]).
exclude(Goal,[A|As],Out) :- ( call(Goal,A) -> Out = Rest ; Out = [A|Rest] ), exclude(Goal,As,Rest).

convlist(_,[],[]).
convlist(Goal,[A|As],Bs) :- ( call(Goal,A,B) -> Bs = [B|Rest] ; Bs = Rest ), convlist(Goal,As,Rest).

partition(_,[],[],[]).
partition(Goal,[A|As],In,Out) :-
    (   call(Goal,A)
    ->  In = [A|Rest], partition(Goal,As,Rest,Out)
    ;   Out = [A|Rest], partition(Goal,As,In,Rest)
    ).

partition(_,[],[],[],[]).
partition(Goal,[A|As],Less,Equal,Greater) :-
    call(Goal,A,Order),
    (   Order == (<) -> Less = [A|Rest], partition(Goal,As,Rest,Equal,Greater)
    ;   Order == (=) -> Equal = [A|Rest], partition(Goal,As,Less,Rest,Greater)
    ;   Order == (>) -> Greater = [A|Rest], partition(Goal,As,Less,Equal,Rest)
    ).
