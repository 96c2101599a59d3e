hole(X,Y) :- X = 1..n, Y = n/3+1..n-n/3. hole(Y,X) :- hole(X,Y).
gap(1+@random(n,0),n/2+1).
#show empty(X,Y) : gap(X,Y). #show full(X,Y) : hole(X,Y), not gap(X,Y).
#show time(1..3*n-9).
