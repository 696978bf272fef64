% Types and errors. A throw refuses the program, but only if it is reached.

% A ball that looked like the head would pass for a recursion, and the clause would not be written out in place.
type_error(Type,Culprit) :- throw(error(type_error,Type,Culprit)).
domain_error(Domain,Culprit) :- throw(error(domain_error,Domain,Culprit)).
existence_error(Kind,Culprit) :- throw(error(existence_error,Kind,Culprit)).
instantiation_error(_Culprit) :- throw(instantiation_error).

assertion(Goal) :- ( \+ Goal -> throw(assertion_failed) ; true ).

must_be(Type,X) :- ( is_of_type(Type,X) -> true ; type_error(Type,X) ).

is_of_type(Type,X) :-
    (   nonvar(Type), Type = list(OfElements)
    ->  is_list(X), forall(member(Element,X),'$has_type'(OfElements,Element))
    ;   '$has_type'(Type,X)
    ).

% The type is written in the call, so the translator keeps only one branch.
'$has_type'(Type,X) :-
    (   var(Type) -> '$unbound'
    ;   Type = any -> true
    ;   Type = var -> var(X)
    ;   Type = nonvar -> nonvar(X)
    ;   Type = ground -> ground(X)
    ;   Type = atom -> atom(X)
    ;   Type = atomic -> atomic(X)
    ;   Type = string -> string(X)
    ;   Type = callable -> callable(X)
    ;   Type = compound -> compound(X)
    ;   Type = number -> number(X)
    ;   Type = integer -> integer(X)
    ;   Type = nonneg -> integer(X), X >= 0
    ;   Type = positive_integer -> integer(X), X > 0
    ;   Type = negative_integer -> integer(X), X < 0
    ;   Type = between(Low,High) -> integer(X), Low =< X, X =< High
    ;   Type = boolean -> ( X == true -> true ; X == false )
    ;   Type = oneof(Choices) -> nonvar(X), \+ \+ member(X,Choices)
    ;   Type = char -> atom(X), atom_length(X,1)
    ;   Type = pair -> nonvar(X), \+ X \= _-_
    ;   Type = list -> is_list(X)
    ;   '$refuse'("this type is not supported in must_be/2 and is_of_type/2",
            "write a simple type such as integer or list(atom) in the call itself, or test the term directly")
    ).
