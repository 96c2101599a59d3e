% Hitori (ASP competition 2007). Shade cells so that no number repeats in a row or a column, no two shaded cells touch,
% and the others are connected.
{ shaded(X,Y) } :- number(X,Y,_).
clear(X,Y) :- number(X,Y,_), not shaded(X,Y).
:- clear(X,Y), clear(U,V), number(X,Y,N), number(U,V,N), (X = U and Y != V or X != U and Y = V).
:- shaded(X,Y), exists U V (shaded(U,V) and |X-U| + |Y-V| = 1).
linked(X,Y) :- clear(X,Y),
    (not exists U V (clear(U,V) and (U,V) < (X,Y)) or exists U V (linked(U,V) and |X-U| + |Y-V| = 1)).
:- not forall X Y (clear(X,Y) -> linked(X,Y)).
#show shaded/2.
