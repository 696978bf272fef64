% Each pair of stations gets a channel, and no three talk on one. Every candidate breaks this anew.
1 { link(A,B,1..9) } 1 :- station(A), station(B), A < B.
:- link(A,B,K), link(B,C,K), link(A,C,K).
#show link/3.
