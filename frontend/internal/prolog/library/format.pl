% Writing into a text.

format(Sink,Format,Arguments) :-
    '$sink'(Sink,Form,Text), '$operators'(Operators), '$apply'(format,Text,Format,Arguments,Operators,Form).

normalize_space(Sink,Input) :- '$sink'(Sink,Form,Text), '$apply'(normalized,Text,Input,Form).

% The sink is written in the call, so the translator keeps only one branch.
'$sink'(Sink,Form,Text) :-
    (   var(Sink) -> '$unbound'
    ;   Sink = atom(Result) -> Form = atom, Text = Result
    ;   Sink = string(Result) -> Form = string, Text = Result
    ;   Sink = chars(Result) -> Form = chars, Text = Result
    ;   Sink = codes(Result) -> Form = codes, Text = Result
    ;   '$refuse'("writing to a stream is I/O, which is not supported",
            "write into string(S), atom(A), chars(Cs) or codes(Cs), and return that")
    ).

term_to_atom(Term,Atom) :- '$written'(Term,atom,Atom).
term_string(Term,String) :- '$written'(Term,string,String).

% If the text is known, SWI-Prolog reads it, and many texts spell one term.
'$written'(Term,Form,Text) :-
    (   '$known'(Term), var(Text)
    ->  '$operators'(Operators), '$apply'(written,Text,Term,Operators,Form)
    ;   '$refuse'("reading a term from a text is not supported", "take the text apart with a grammar")
    ).

