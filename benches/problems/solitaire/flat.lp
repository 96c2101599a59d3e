way(up,0,-1; down,0,1; left,-1,0; right,1,0).
hole(X,Y) :- full(X,Y). hole(X,Y) :- empty(X,Y).
peg(X,Y,1) :- full(X,Y).
{ jump(T,D,X,Y) : way(D,A,B), hole(X,Y), hole(X+A,Y+B), hole(X+2*A,Y+2*B) } = 1 :- time(T).
leaves(X,Y,T) :- jump(T,_,X,Y).
leaves(X+A,Y+B,T) :- jump(T,D,X,Y), way(D,A,B).
lands(X+2*A,Y+2*B,T) :- jump(T,D,X,Y), way(D,A,B).
:- leaves(X,Y,T), not peg(X,Y,T).
:- lands(X,Y,T), peg(X,Y,T).
peg(X,Y,T+1) :- lands(X,Y,T).
peg(X,Y,T+1) :- time(T), peg(X,Y,T), not leaves(X,Y,T).
#show jump/4.
