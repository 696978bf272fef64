% Andersen's points-to analysis: mutual recursion, with three-way joins that mostly derive what is known.
refers(V,Site) :- new(V,Site).
refers(To,Site) :- copy(To,From), refers(From,Site).
field(Owner,F,Site) :- put(Base,F,From), refers(Base,Owner), refers(From,Site).
refers(To,Site) :- get(To,Base,F), refers(Base,Owner), field(Owner,F,Site).
