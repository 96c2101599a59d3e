% Connected still life (ASP competition 2013). Find a connected pattern of many cells that the Game of Life leaves as it is.
cell(X,Y) :- size(N), X = 1..N, Y = 1..N.
area(X,Y) :- size(N), X = 0..N+1, Y = 0..N+1.
{ lives(X,Y) } :- cell(X,Y), not hole(X,Y).
:- area(X,Y), N = #count{ U,V : lives(U,V), |X-U| <= 1, |Y-V| <= 1, (U,V) != (X,Y) },
   (lives(X,Y) and (N < 2 or N > 3) or not lives(X,Y) and N = 3).
joined(X,Y) :- lives(X,Y),
    (forall U V (cell(U,V) and (U,V) < (X,Y) -> not lives(U,V)) or exists U V (joined(U,V) and |X-U| <= 1 and |Y-V| <= 1)).
:- lives(X,Y), not joined(X,Y).
:- wanted(K), #count{ X,Y : lives(X,Y) } < K.
#show lives/2.
