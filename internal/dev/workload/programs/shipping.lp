% Bin packing: large sums and optimisation.
van(1..200).
{ load(P,V) : van(V) } = 1 :- parcel(P,_).
:- van(V), #sum { W,P : load(P,V), parcel(P,W) } > 90.
#minimize { 1,V : load(_,V) }.
