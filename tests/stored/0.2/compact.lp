n(1..2).
a(X) | b(X) :- n(X).
c(X) :- n(X), a(X), aux_15d923badd0793a0a976508a8c0c7d81(X).
c(X) :- n(X), X < 2, aux_15d923badd0793a0a976508a8c0c7d81(X).
aux_15d923badd0793a0a976508a8c0c7d81(X) :- b(X).
aux_15d923badd0793a0a976508a8c0c7d81(X) :- n(X), not b(X+1).
top(X) :- n(X), #false : a(Y), n(Y), Y != X.
all :- aux_51107e086d56810e1903f24dc550a500(X) : n(X).
aux_51107e086d56810e1903f24dc550a500(X) :- a(X).
aux_51107e086d56810e1903f24dc550a500(X) :- top(X).
#show a/1.
#show c/1.
#show top/1.
#show all/0.
