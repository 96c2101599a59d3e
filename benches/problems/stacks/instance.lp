#show time(1..n). #show room(n*7/10).
#show wants(C,1+@random(n,C,K)) : C = 1..n, K = 1..3.
