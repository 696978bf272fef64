% Built-ins that are written out where they are called. See templates.go.

% Each of these gets a copy for the Goal that it is called with.

maplist(Goal,[]).
maplist(Goal,[A|As]) :- call(Goal,A), maplist(Goal,As).
maplist(Goal,[],[]).
maplist(Goal,[A|As],[B|Bs]) :- call(Goal,A,B), maplist(Goal,As,Bs).
maplist(Goal,[],[],[]).
maplist(Goal,[A|As],[B|Bs],[C|Cs]) :- call(Goal,A,B,C), maplist(Goal,As,Bs,Cs).
maplist(Goal,[],[],[],[]).
maplist(Goal,[A|As],[B|Bs],[C|Cs],[D|Ds]) :- call(Goal,A,B,C,D), maplist(Goal,As,Bs,Cs,Ds).

foldl(Goal,[],End,End).
foldl(Goal,[A|As],Start,End) :- call(Goal,A,Start,Next), foldl(Goal,As,Next,End).
foldl(Goal,[],[],End,End).
foldl(Goal,[A|As],[B|Bs],Start,End) :- call(Goal,A,B,Start,Next), foldl(Goal,As,Bs,Next,End).

include(Goal,[],[]).
include(Goal,[A|As],[A|In]) :- (call(Goal,A) -> true), include(Goal,As,In).
include(Goal,[A|As],In) :- \+ call(Goal,A), include(Goal,As,In).
exclude(Goal,[],[]).
exclude(Goal,[A|As],Out) :- (call(Goal,A) -> true), exclude(Goal,As,Out).
exclude(Goal,[A|As],[A|Out]) :- \+ call(Goal,A), exclude(Goal,As,Out).
partition(Goal,[],[],[]).
partition(Goal,[A|As],[A|In],Out) :- (call(Goal,A) -> true), partition(Goal,As,In,Out).
partition(Goal,[A|As],In,[A|Out]) :- \+ call(Goal,A), partition(Goal,As,In,Out).

% Its Goal unifies an element with the pattern.
memberchk(Goal,[A|_]) :- call(Goal,A).
memberchk(Goal,[A|As]) :- \+ call(Goal,A), memberchk(Goal,As).

% For each of these, the first clause is taken whose needs are ground.
% '$apply'(Name,Value,Arguments...) calls a function of package function.

once(G) :- (G -> true).
ignore(G) :- (G -> true ; true).
forall(Condition,Action) :- \+ (Condition, \+ Action).

atom_length(A,N) :- needs(A), '$apply'(length,N,A).
string_length(A,N) :- needs(A), '$apply'(length,N,A).
upcase_atom(A,B) :- needs(A), '$apply'(upper,S,A), '$apply'(atom,B,S).
downcase_atom(A,B) :- needs(A), '$apply'(lower,S,A), '$apply'(atom,B,S).
atom_number(A,N) :- needs(A), '$apply'(number,N,A).
atom_number(A,N) :- needs(N), '$apply'(atom,A,N).
atom_string(A,S) :- needs(A,S), '$apply'(concat,T,A), '$apply'(concat,T,S).
atom_string(A,S) :- needs(A), '$apply'(concat,S,A).
atom_string(A,S) :- needs(S), '$apply'(atom,A,S).
char_code(A,C) :- needs(A), '$apply'(codes,[C],A).
char_code(A,C) :- needs(C), '$apply'(uncodes,S,[C]), '$apply'(atom,A,S).

atom_chars(A,L) :- needs(A), '$apply'(letters,L,A).
atom_chars(A,L) :- needs(L), '$apply'(join,S,L,""), '$apply'(atom,A,S).
atom_codes(A,L) :- needs(A), '$apply'(codes,L,A).
atom_codes(A,L) :- needs(L), '$apply'(uncodes,S,L), '$apply'(atom,A,S).
string_chars(A,L) :- needs(A), '$apply'(letters,L,A).
string_chars(A,L) :- needs(L), '$apply'(join,A,L,"").
string_codes(A,L) :- needs(A), '$apply'(codes,L,A).
string_codes(A,L) :- needs(L), '$apply'(uncodes,A,L).
number_chars(N,L) :- needs(L), '$apply'(join,S,L,""), '$apply'(number,N,S).
number_chars(N,L) :- needs(N), '$apply'(letters,L,N).
number_codes(N,L) :- needs(L), '$apply'(uncodes,S,L), '$apply'(number,N,S).
number_codes(N,L) :- needs(N), '$apply'(codes,L,N).

atomic_list_concat(L,A) :- needs(L), '$apply'(join,S,L,""), '$apply'(atom,A,S).
atomic_list_concat(L,By,A) :- needs(L,By), '$apply'(join,S,L,By), '$apply'(atom,A,S).
atomic_list_concat(L,By,A) :- needs(By,A), '$apply'(pieces,L,A,By).

atom_concat(A,B,C) :- needs(A,B,C), '$apply'(concat,S,A,B), '$apply'(concat,S,C).
atom_concat(A,B,C) :- needs(A,B), '$apply'(concat,S,A,B), '$apply'(atom,C,S).
atom_concat(A,B,C) :- needs(A,C), '$apply'(length,N,A), '$apply'(cut,(X,Y),C,N), '$apply'(concat,X,A), '$apply'(atom,B,Y).
atom_concat(A,B,C) :- needs(B,C), '$apply'(length,N,C), '$apply'(length,M,B), K is N-M, '$apply'(cut,(X,Y),C,K),
    '$apply'(concat,Y,B), '$apply'(atom,A,X).
atom_concat(A,B,C) :- needs(C), '$apply'(length,N,C), between(0,N,K), '$apply'(cut,(X,Y),C,K), '$apply'(atom,A,X), '$apply'(atom,B,Y).
string_concat(A,B,C) :- needs(A,B,C), '$apply'(concat,S,A,B), '$apply'(concat,S,C).
string_concat(A,B,C) :- needs(A,B), '$apply'(concat,C,A,B).
string_concat(A,B,C) :- needs(A,C), '$apply'(length,N,A), '$apply'(cut,(X,B),C,N), '$apply'(concat,X,A).
string_concat(A,B,C) :- needs(B,C), '$apply'(length,N,C), '$apply'(length,M,B), K is N-M, '$apply'(cut,(A,Y),C,K), '$apply'(concat,Y,B).
string_concat(A,B,C) :- needs(C), '$apply'(length,N,C), between(0,N,K), '$apply'(cut,(A,B),C,K).

T =.. L :- needs(T), '$apply'(parts,L,T).
T =.. L :- needs(L), '$apply'(whole,T,L).
functor(T,Name,Arity) :- needs(T), '$apply'(parts,[Name|_],T), '$apply'(arity,Arity,T).
arg(N,T,A) :- needs(T), '$apply'(arity,Arity,T), between(1,Arity,N), '$apply'(argument,A,T,N).
copy_term(T,Copy) :- needs(T), Copy = T.
