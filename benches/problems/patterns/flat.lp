{ match(K,I) : text(I,_) } = 1 :- pattern(K,_).
after(I,J) :- text(I,_), J = #min{ H : text(H,_), H > I }, J < #sup.
by(K,I) :- match(K,I).
by(K,J) :- by(K,I), after(I,J).
:- match(K,I), by(K+1,I).
above(E,F) :- text(_,E), F = #min{ G : text(_,G), G > E }, F < #sup.
below(K,E) :- match(K,I), text(I,E).
below(K,F) :- below(K,E), above(E,F).
:- pattern(K,P), pattern(L,P+1), match(K,I), text(I,E), below(L,E).
#show match/2.
