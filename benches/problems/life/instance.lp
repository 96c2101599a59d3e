#show size(n). #show wanted(n).
#show hole(X,Y) : X = 1..n, Y = 1..n, @random(20,X,Y) = 0.
