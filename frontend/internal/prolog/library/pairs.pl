% Lists of Key-Value.

pairs_keys_values([],[],[]).
pairs_keys_values([K-V|Pairs],[K|Keys],[V|Values]) :- pairs_keys_values(Pairs,Keys,Values).

pairs_keys([],[]).
pairs_keys([K-_|Pairs],[K|Keys]) :- pairs_keys(Pairs,Keys).

pairs_values([],[]).
pairs_values([_-V|Pairs],[V|Values]) :- pairs_values(Pairs,Values).

transpose_pairs(Pairs,Sorted) :- '$flipped'(Pairs,Flipped), keysort(Flipped,Sorted).
'$flipped'([],[]).
'$flipped'([K-V|Pairs],[V-K|Flipped]) :- '$flipped'(Pairs,Flipped).

map_list_to_pairs(KeyOf,Values,Pairs) :- '$keyed'(Values,KeyOf,Pairs).
'$keyed'([],_,[]).
'$keyed'([V|Values],KeyOf,[K-V|Pairs]) :- call(KeyOf,V,K), '$keyed'(Values,KeyOf,Pairs).

% Only neighbours are grouped.
group_pairs_by_key([],[]).
group_pairs_by_key([K-V|Pairs],[K-[V|Values]|Groups]) :- '$neighbours'(Pairs,K,Values,Groups).
'$neighbours'([],_,[],[]).
'$neighbours'([K-V|Pairs],Key,Values,Groups) :-
    (   K == Key
    ->  Values = [V|Same], '$neighbours'(Pairs,K,Same,Groups)
    ;   Values = [], Groups = [K-[V|Same]|Later], '$neighbours'(Pairs,K,Same,Later)
    ).
