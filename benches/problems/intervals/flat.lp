{ at(I,V) : number(V), not banned(I,V) } = 1 :- number(I).
:- number(V), not at(_,V).
gap(I,|A-B|) :- at(I,A), at(I+1,B).
:- gap(_,D), #count{ I : gap(I,D) } > 1.
#show at/2.
