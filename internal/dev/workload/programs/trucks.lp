% Load two trucks, so that their weights differ little.
1 { on(P,left); on(P,right) } 1 :- parcel(P,_).
weight(T,S) :- T = (left;right), S = #sum { W,P : on(P,T), parcel(P,W) }.
:- weight(left,A), weight(right,B), A > B + 10.
:- weight(left,A), weight(right,B), B > A + 10.
#show on/2.
