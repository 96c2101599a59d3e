#show cost(S,W,1+@random(50,S,W)) : S = 1..2*n, W = 1..n.
#show capacity(W,n+@random(n,W)) : W = 1..n.
#show budget(n/2+1).
