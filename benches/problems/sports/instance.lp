#show team(1..n). #show week(1..n-1). #show period(1..n/2).
#show away(n-1,1+@random(n/2,0)).
