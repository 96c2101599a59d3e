% Peg solitaire (ASP competition 2011). Make one jump at each time.
way(up,0,-1; down,0,1; left,-1,0; right,1,0).
hole(X,Y) :- full(X,Y) or empty(X,Y).
peg(X,Y,1) :- full(X,Y).
{ jump(T,D,X,Y) : way(D,A,B), hole(X,Y), hole(X+A,Y+B), hole(X+2*A,Y+2*B) } = 1 :- time(T).
:- jump(T,D,X,Y), way(D,A,B), not (peg(X,Y,T) and peg(X+A,Y+B,T) and not peg(X+2*A,Y+2*B,T)).
peg(X,Y,T+1) :- time(T), hole(X,Y),
    (exists D A B (way(D,A,B) and jump(T,D,X-2*A,Y-2*B))
     or peg(X,Y,T) and not exists D A B (way(D,A,B) and (jump(T,D,X,Y) or jump(T,D,X-A,Y-B)))).
#show jump/4.
