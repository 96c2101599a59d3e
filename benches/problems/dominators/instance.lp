#show vertex(1..n). #show bound(n/2). #show least(5).
#show arc(V,1+@random(n,V,K),1+@random(9,V,K,0)) : V = 1..n, K = 1..5.
