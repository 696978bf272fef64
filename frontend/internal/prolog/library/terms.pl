% Taking ground terms apart, and putting them together.

Term =.. List :-
    (   '$known'(Term) -> '$apply'(parts,List,Term)
    ;   '$known'(List) -> '$apply'(whole,Term,List)
    ;   '$unbound'
    ).

% A term that is made with arguments would have unbound ones.
functor(Term,Name,Arity) :-
    (   '$known'(Term) -> '$apply'(parts,[Name|_],Term), '$apply'(arity,Arity,Term)
    ;   '$known'(Name), '$known'(Arity), Arity == 0 -> '$apply'(whole,Term,[Name])
    ;   '$unbound'
    ).

arg(Place,Term,Argument) :-
    (   '$given'(Place), '$known'(Term) -> '$apply'(argument,Argument,Term,Place)
    ;   '$known'(Term)
    ->  '$apply'(arity,Arity,Term), between(1,Arity,Place), '$apply'(argument,Argument,Term,Place)
    ;   '$unbound'
    ).

% With no arguments the term would be f(), which differs from f, and which we cannot hold.
compound_name_arguments(Term,Name,Arguments) :-
    (   '$known'(Term) -> compound(Term), Term =.. [Name|Arguments]
    ;   '$known'(Name-Arguments) -> '$apply'(compound,Term,[Name|Arguments])
    ;   '$unbound'
    ).

compound_name_arity(Term,Name,Arity) :- ( '$known'(Term) -> compound(Term), functor(Term,Name,Arity) ; '$unbound' ).

copy_term(Term,Copy) :- ( '$known'(Term) -> Copy = Term ; '$unbound' ).

term_variables(Term,Variables) :- ( '$known'(Term) -> Variables = [] ; '$unbound' ).
