% Parses a list of tokens into a tree, and evaluates the tree. Each nonterminal
% takes the tokens before it, and gives its tree and the tokens after it.
%
% model: parsed(minus(minus(9,2),times(3,plus(1,1))),1)
% args: --strict

% sum -> product { ("+" | "-") product }
sum(A,Tree,C) :- product(A,Left,B), more(B,Left,Tree,C).
more(A,Tree,Tree,A).
more(["+"|A],Left,Tree,C) :- product(A,Right,B), more(B,plus(Left,Right),Tree,C).
more(["-"|A],Left,Tree,C) :- product(A,Right,B), more(B,minus(Left,Right),Tree,C).

% product -> factor [ "*" product ]
product(A,Tree,B)              :- factor(A,Tree,B).
product(A,times(Left,Right),C) :- factor(A,Left,["*"|B]), product(B,Right,C).

% factor -> number | "(" sum ")"
factor([N|A],N,A)      :- N = 0..999.
factor(["("|A],Tree,B) :- sum(A,Tree,[")"|B]).

value(N,N)            :- N = 0..999.
value(plus(L,R),X+Y)  :- value(L,X), value(R,Y).
value(minus(L,R),X-Y) :- value(L,X), value(R,Y).
value(times(L,R),X*Y) :- value(L,X), value(R,Y).

tokens([9,"-",2,"-",3,"*","(",1,"+",1,")"]).

parsed(Tree,Value) :- tokens(Tokens), sum(Tokens,Tree,[]), value(Tree,Value).
parsed(Tree,Value)?
