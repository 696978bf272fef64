% The classes of characters. Both predicates take a character in any form, and differ in the form that they give.

char_type(Char,Type) :- '$char_type'(char,Char,Type).
code_type(Code,Type) :- '$char_type'(code,Code,Type).

% Only the digits are few enough to be listed.
'$char_type'(Form,Char,Type) :-
    (   var(Type) -> '$unbound'
    ;   Type = digit(Weight) -> '$digit'(Form,Char,Weight)
    ;   Type = xdigit(Weight) -> '$apply'(type_argument,Weight,Char,xdigit,Form)
    ;   Type = upper(Lower) -> '$other_case'(Form,Char,upper,lower,Lower)
    ;   Type = lower(Upper) -> '$other_case'(Form,Char,lower,upper,Upper)
    ;   Type = to_lower(Other) -> '$other_case'(Form,Char,to_lower,to_upper,Other)
    ;   Type = to_upper(Other) -> '$other_case'(Form,Char,to_upper,to_lower,Other)
    ;   '$known'(Char-Type) -> '$apply'(in_class,true,Char,Type)
    ;   Type == digit -> '$digit'(Form,Char,_)
    ;   '$unbound'
    ).

'$digit'(Form,Char,Weight) :-
    (   '$known'(Char) -> '$apply'(type_argument,Weight,Char,digit,Form)
    ;   between(0,9,Weight), Code is 0'0+Weight, ( Form = char -> char_code(Char,Code) ; Char = Code )
    ).

% Char has the type Name(Other). Going from Other to Char is the type Inverse.
'$other_case'(Form,Char,Name,Inverse,Other) :-
    (   '$known'(Char-Other) -> once(( '$case_gives'(Char,Name,Other) ; '$case_gives'(Other,Inverse,Char) ))
    ;   '$known'(Char) -> '$apply'(type_argument,Other,Char,Name,Form)
    ;   '$known'(Other) -> '$apply'(type_argument,Char,Other,Inverse,Form)
    ;   '$unbound'
    ).

'$case_gives'(Char,Name,Other) :- '$apply'(type_argument,Code,Char,Name,code), '$apply'(code,Code,Other).
