% Costas array (CSPLib 76). Place one mark in each row and column, so that no two pairs of marks are the same vector apart.
{ mark(X,Y) : line(Y), not closed(X,Y) } = 1 :- line(X).
:- line(Y), not exists X (mark(X,Y)).
:- mark(X,Y), mark(U,V), mark(A,B), mark(C,D), X < U, A < C, (X < A and U-X = C-A and V-Y = D-B).
#show mark/2.
