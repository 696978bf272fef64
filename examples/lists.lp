% Lists and queries. No solver is needed: fp2ground -t examples/lists.lp
%
% model: append(list,list(a,b),list(a,b)) append(list(a),list(b),list(a,b)) append(list(a,b),list,list(a,b)) reverse(list(1,2,3),list(3,2,1))
% args: --strict

append([],L,L).
append([X|Xs],L,[X|Ys]) :- append(Xs,L,Ys).

reverse([],[]).
reverse([X|Xs],R) :- reverse(Xs,T), append(T,[X],R).

reverse([1,2,3],R)?
append(Front,Back,[a,b])?
