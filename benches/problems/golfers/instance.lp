seats(3) :- n > 2. seats(2) :- n <= 2.
#show group(1..n). #show week(1..n/2+1). #show size(S) : seats(S). #show player(1..S*n) : seats(S).
#show rivals(P,P+1+@random(n,P)) : P = 1..n, P\2 = 0.
