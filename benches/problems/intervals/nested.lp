% All-interval series (CSPLib 7). Order the numbers so that the distances between neighbours all differ.
{ at(I,V) : number(V), not banned(I,V) } = 1 :- number(I).
:- not forall V (number(V) -> exists I (at(I,V))).
:- number(I), number(J), I < J,
   exists D (exists A B (at(I,A) and at(I+1,B) and D = |A-B|) and exists A B (at(J,A) and at(J+1,B) and D = |A-B|)).
#show at/2.
