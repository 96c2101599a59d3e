{ shaded(X,Y) } :- number(X,Y,_).
clear(X,Y) :- number(X,Y,_), not shaded(X,Y).
:- clear(X,Y), clear(X,V), number(X,Y,N), number(X,V,N), Y < V.
:- clear(X,Y), clear(U,Y), number(X,Y,N), number(U,Y,N), X < U.
:- shaded(X,Y), shaded(X+1,Y).
:- shaded(X,Y), shaded(X,Y+1).
cell((X,Y)) :- number(X,Y,_).
next(C,D) :- cell(C), D = #min{ E : cell(E), E > C }, D < #sup.
earlier(D) :- next((X,Y),D), clear(X,Y).
earlier(D) :- next(C,D), earlier(C).
linked(X,Y) :- clear(X,Y), not earlier((X,Y)).
linked(X,Y) :- clear(X,Y), linked(X-1,Y; X+1,Y; X,Y-1; X,Y+1).
:- clear(X,Y), not linked(X,Y).
#show shaded/2.
