ok.
p(X) :- q(X.
