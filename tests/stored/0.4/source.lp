n(1..2).
a(X) or b(X) :- n(X).
c(X) :- n(X), (a(X) or X < 2), (b(X) or not b(X+1)).
top(X) :- n(X), not exists Y (a(Y), n(Y), Y != X).
all :- forall X (n(X) -> a(X) or top(X)).
#show a/1. #show c/1. #show top/1. #show all/0.
