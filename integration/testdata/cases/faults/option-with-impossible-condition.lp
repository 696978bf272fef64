% The atom of an option is collected while its condition is undecided. The condition then turns out impossible.
% model:
{ go }.
a :- not b, #false.
b : not not a :- go.
