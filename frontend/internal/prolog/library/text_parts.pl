% Joining texts, and finding their parts. text.pl explains the kinds and the forms.

atomic_list_concat(List,Atom) :- '$apply'(join,Atom,List,'',atom).
atomic_list_concat(List,Separator,Atom) :-
    (   '$known'(List-Separator) -> '$apply'(join,Atom,List,Separator,atom)
    ;   '$known'(Separator-Atom) -> '$apply'(pieces,List,Atom,Separator)
    ;   '$unbound'
    ).

concat_atom(List,Atom) :- atomic_list_concat(List,Atom).
concat_atom(List,Separator,Atom) :- atomic_list_concat(List,Separator,Atom).
atomic_concat(A,B,Atom) :- atomic_list_concat([A,B],Atom).

atomics_to_string(List,String) :- '$apply'(join,String,List,'',string).
atomics_to_string(List,Separator,String) :- '$apply'(join,String,List,Separator,string).

split_string(Text,Separators,Padding,Fields) :- '$apply'(fields,Fields,Text,Separators,Padding).

atom_concat(A,B,Whole) :- '$concat'(atom,A,B,Whole).
string_concat(A,B,Whole) :- '$concat'(string,A,B,Whole).

'$concat'(Form,A,B,Whole) :-
    (   ( '$given'(Whole) -> true ; \+ '$known'(A-B), '$known'(Whole) )
    ->  (   '$known'(A) -> '$sub_text'(Form,Whole,0,Length,_,A), '$sub_text'(Form,Whole,Length,_,0,B)
        ;   '$known'(B) -> '$sub_text'(Form,Whole,Length,_,0,B), '$sub_text'(Form,Whole,0,Length,_,A)
        ;   '$sub_text'(Form,Whole,0,Length,After,A), '$apply'(slice,B,Whole,Length,After,Form)
        )
    ;   '$known'(A-B) -> '$apply'(join,Whole,[A,B],'',Form)
    ;   '$unbound'
    ).

sub_atom(Text,Before,Length,After,Part) :- '$sub_text'(atom,Text,Before,Length,After,Part).
sub_string(Text,Before,Length,After,Part) :- '$sub_text'(string,Text,Before,Length,After,Part).

'$sub_text'(Form,Text,Before,Length,After,Part) :-
    '$apply'(length,Size,Text,atomic),
    (   '$known'(Part)
    ->  '$apply'(length,Length,Part,atomic), '$occurrence'(Text,Size,Before,Length,After,Part)
    ;   '$stretch'(Size,Before,Length,After), '$apply'(slice,Part,Text,Before,Length,Form)
    ).

% Where the place is known, nothing is searched.
'$occurrence'(Text,Size,Before,Length,After,Part) :-
    (   ( '$known'(Before) ; '$known'(After) )
    ->  '$stretch'(Size,Before,Length,After),
        '$apply'(slice,String,Text,Before,Length,string), '$apply'(text,String,Part,atomic,string)
    ;   '$apply'(places,Places,Text,Part), member(Before,Places), After is Size-Before-Length
    ).

% Three numbers that add up to Size, by ascending Before and then Length. The slice sees to it that none is negative.
'$stretch'(Size,Before,Length,After) :-
    (   '$known'(Before-Length) -> After is Size-Before-Length
    ;   '$known'(Before-After) -> Length is Size-Before-After
    ;   '$known'(Length-After) -> Before is Size-Length-After
    ;   '$known'(Before) -> Most is Size-Before, between(0,Most,Length), After is Most-Length
    ;   '$known'(Length) -> Most is Size-Length, between(0,Most,Before), After is Most-Before
    ;   '$known'(After) -> Most is Size-After, between(0,Most,Before), Length is Most-Before
    ;   between(0,Size,Before), Most is Size-Before, between(0,Most,Length), After is Most-Length
    ).
