#show cell(1..n,1..n).
#show end(P,1+@random(2,P),3*P-2) : P = 1..n/3.
#show end(P,n-@random(2,P,0),3*P-@random(3,P,1)) : P = 1..n/3.
