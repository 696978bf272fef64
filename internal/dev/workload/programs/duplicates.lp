% Which records stand for the same person? Sameness is transitive, and few records are alike.
{ same(A,B) } :- record(A), record(B), A < B, not apart(A,B).
same(B,A) :- same(A,B).
:- same(A,B), same(B,C), A < C, not same(A,C).
:~ alike(A,B), A != B, not same(A,B). [1,A,B]
#show same/2.
