% A meta-encoding: the supported models of a reified program without aggregates. Unlike answer sets, they allow circular support.
%   echo 'a :- b. b :- a. a :- c. { c }.' | fp2ground --output=reify | fp2ground - examples/applications/supported.lp --solve -- -n 0
{ in(A) } :- atom_tuple(_,A).
broken(B) :- literal_tuple(B,L), L > 0, not in(L).
broken(B) :- literal_tuple(B,L), L < 0, in(-L).

supported(A) :- rule((choice(H); disjunction(H)),normal(B)), atom_tuple(H,A), not broken(B).
:- in(A), not supported(A).
:- rule(disjunction(H),normal(B)), not broken(B), not in(A) : atom_tuple(H,A).

#show.
#show T : output(T,B), not broken(B).
