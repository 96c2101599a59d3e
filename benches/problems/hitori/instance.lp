% A Latin square in which some cells with even coordinates get another number.
spoilt(X,Y) :- X = 1..n, Y = 1..n, X\2 = 0, Y\2 = 0, @random(3,X,Y) > 0.
#show number(X,Y,(X+Y)\n) : X = 1..n, Y = 1..n, not spoilt(X,Y).
#show number(X,Y,@random(n,X,Y,0)) : spoilt(X,Y).
