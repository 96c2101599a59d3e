cell(X,Y) :- size(N), X = 1..N, Y = 1..N.
area(X,Y) :- size(N), X = 0..N+1, Y = 0..N+1.
{ lives(X,Y) } :- cell(X,Y), not hole(X,Y).
near(X,Y,U,V) :- area(X,Y), U = X-1..X+1, V = Y-1..Y+1, (U,V) != (X,Y).
:- lives(X,Y), #count{ U,V : lives(U,V), near(X,Y,U,V) } < 2.
:- lives(X,Y), #count{ U,V : lives(U,V), near(X,Y,U,V) } > 3.
:- area(X,Y), not lives(X,Y), #count{ U,V : lives(U,V), near(X,Y,U,V) } = 3.
next((X,Y),D) :- cell(X,Y), D = #min{ (U,V) : cell(U,V), (U,V) > (X,Y) }, D < #sup.
earlier(D) :- next((X,Y),D), lives(X,Y).
earlier(D) :- next(C,D), earlier(C).
joined(X,Y) :- lives(X,Y), not earlier((X,Y)).
joined(X,Y) :- lives(X,Y), near(X,Y,U,V), joined(U,V).
:- lives(X,Y), not joined(X,Y).
:- wanted(K), #count{ X,Y : lives(X,Y) } < K.
#show lives/2.
