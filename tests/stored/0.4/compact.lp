n(1..2).
a(X) | b(X) :- n(X).
c(X) :- n(X), aux_2927746a80d99ba87b8a17b07eb0a0fb(X), aux_7f859e2dd01fc6f006d54ba45af00456(X).
aux_2927746a80d99ba87b8a17b07eb0a0fb(X) :- a(X).
aux_2927746a80d99ba87b8a17b07eb0a0fb(X) :- n(X), X < 2.
aux_7f859e2dd01fc6f006d54ba45af00456(X) :- b(X).
aux_7f859e2dd01fc6f006d54ba45af00456(X) :- n(X), not b(X+1).
top(X) :- n(X), #false : a(Y), n(Y), Y != X.
all :- aux_6181df4763b14dd665791ad4a008ab1b(X) : n(X).
aux_6181df4763b14dd665791ad4a008ab1b(X) :- a(X).
aux_6181df4763b14dd665791ad4a008ab1b(X) :- top(X).
#show a/1.
#show c/1.
#show top/1.
#show all/0.
