#show line(1..n).
#show closed(X,Y) : X = 1..n, Y = 1..n, @random(25,X,Y) = 0.
