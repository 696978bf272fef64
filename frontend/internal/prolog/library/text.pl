% Converting between atoms, strings, numbers and lists of characters.
%
% Each built-in takes other terms as text, and the native functions are told which: `atomic` is an atom, a string
% or a number, `spelled` a string or a list of characters or codes, `any` all of those, `text` all but a number,
% and `name` an atom or a string. A result has the form `atom`, `string`, `chars` or `codes`.

% '$same_text'(A,KindsOfA,FormOfA,B,KindsOfB,FormOfB). If both are known, only their characters are compared.
'$same_text'(A,KindsOfA,FormOfA,B,KindsOfB,FormOfB) :-
    (   '$known'(A), '$given'(B) -> '$apply'(text,Text,A,KindsOfA,string), '$apply'(text,Text,B,KindsOfB,string)
    ;   '$known'(A) -> '$apply'(text,B,A,KindsOfA,FormOfB)
    ;   '$known'(B) -> '$apply'(text,A,B,KindsOfB,FormOfA)
    ;   '$unbound'
    ).

atom_chars(Atom,Chars) :- '$same_text'(Atom,atomic,atom,Chars,spelled,chars).
atom_codes(Atom,Codes) :- '$same_text'(Atom,atomic,atom,Codes,spelled,codes).
atom_string(Atom,String) :- '$same_text'(Atom,any,atom,String,any,string).
string_to_atom(String,Atom) :- '$same_text'(String,any,string,Atom,any,atom).
string_chars(String,Chars) :- '$string_list'(String,Chars,chars).
string_codes(String,Codes) :- '$string_list'(String,Codes,codes).
string_to_list(String,Codes) :- '$string_list'(String,Codes,codes).
text_to_string(Text,String) :- ( '$known'(Text) -> '$same_text'(Text,text,string,String,any,string) ; '$unbound' ).

'$string_list'(String,List,Form) :-
    (   '$known'(String) -> '$same_text'(String,any,string,List,any,Form)
    ;   '$same_text'(String,any,string,List,spelled,Form)
    ).

atom_length(Text,Length) :- '$apply'(length,Length,Text,any).
string_length(Text,Length) :- '$apply'(length,Length,Text,any).

char_code(Char,Code) :-
    (   '$known'(Char) -> atom(Char), '$apply'(text,[Code],[Char],spelled,codes)
    ;   '$known'(Code) -> integer(Code), '$apply'(text,Char,[Code],spelled,atom)
    ;   '$unbound'
    ).

string_code(Place,Text,Code) :-
    '$apply'(text,String,Text,text,string), Before is Place-1, '$apply'(slice,[Code],String,Before,1,codes).

% Numbers

atom_number(Atom,N) :-
    (   '$known'(Atom) -> '$apply'(number,N,Atom,name,lax)
    ;   '$known'(N) -> '$apply'(text,Atom,N,number,atom)
    ;   '$unbound'
    ).

number_codes(N,Codes) :- '$number_text'(N,Codes,codes,strict).
number_chars(N,Chars) :- '$number_text'(N,Chars,chars,strict).
number_string(N,String) :- '$number_text'(N,String,string,lax).

'$number_text'(N,Text,Form,Manner) :-
    (   '$known'(Text) -> '$apply'(number,N,Text,spelled,Manner)
    ;   '$known'(N) -> '$apply'(text,Text,N,number,Form)
    ;   '$unbound'
    ).

% Case and space

upcase_atom(Text,Upper) :- '$recased'(upper,Text,atom,Upper).
downcase_atom(Text,Lower) :- '$recased'(lower,Text,atom,Lower).
string_upper(Text,Upper) :- '$recased'(upper,Text,string,Upper).
string_lower(Text,Lower) :- '$recased'(lower,Text,string,Lower).

'$recased'(Case,Text,Form,Result) :-
    (   '$given'(Result) -> '$apply'(Case,String,Text,string), '$apply'(text,String,Result,atomic,string)
    ;   '$apply'(Case,Result,Text,Form)
    ).
