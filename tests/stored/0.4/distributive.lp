n(1..2).
a(X) | b(X) :- n(X).
c(X) :- n(X), a(X), b(X).
c(X) :- n(X), a(X), not b(X+1).
c(X) :- n(X), X < 2, b(X).
c(X) :- n(X), X < 2, not b(X+1).
top(X) :- n(X), #false : a(Y), n(Y), Y != X.
all :- aux_6181df4763b14dd665791ad4a008ab1b(X) : n(X).
aux_6181df4763b14dd665791ad4a008ab1b(X) :- a(X).
aux_6181df4763b14dd665791ad4a008ab1b(X) :- top(X).
#show a/1.
#show c/1.
#show top/1.
#show all/0.
