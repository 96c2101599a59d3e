{ mark(X,Y) : line(Y), not closed(X,Y) } = 1 :- line(X).
:- line(Y), not mark(_,Y).
apart(X,U-X,V-Y) :- mark(X,Y), mark(U,V), X < U.
:- apart(_,P,Q), #count{ X : apart(X,P,Q) } > 1.
#show mark/2.
