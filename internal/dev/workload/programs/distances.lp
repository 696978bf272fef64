% Many queries: the edit distance of pairs of words.
cost([],[],0).
cost([],[_|B],N+1) :- cost([],B,N).
cost([_|A],[],N+1) :- cost(A,[],N).
cost([X|A],[X|B],N) :- cost(A,B,N).
cost([X|A],[Y|B],(N+M-|N-M|)/2+1) :- X != Y, cost(A,[Y|B],N), cost([X|A],B,M).
distance(I,N) :- words(I,A,B), cost(A,B,N).
