% Numberlink (ASP competition 2011). Join each pair of ends by a path of its own through a grid.
{ on(X,Y,P) : end(P,_,_) } 1 :- cell(X,Y).
:- end(P,X,Y), not on(X,Y,P).
:- on(X,Y,P), N = #count{ U,V : on(U,V,P), |X-U| + |Y-V| = 1 }, (end(P,X,Y) and N != 1 or not end(P,X,Y) and N != 2).
joined(X,Y,P) :- on(X,Y,P),
    (end(P,X,Y) and not exists U V (end(P,U,V) and (U,V) < (X,Y)) or exists U V (joined(U,V,P) and |X-U| + |Y-V| = 1)).
:- not forall X Y P (on(X,Y,P) -> joined(X,Y,P)).
#show on/3.
