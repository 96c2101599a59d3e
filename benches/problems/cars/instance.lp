kind(S,@random(n/6+2,S)) :- S = 1..n.
#show slot(1..n).
#show class(C,K) : kind(_,C), K = #count{ S : kind(S,C) }.
#show limit(1,1,2; 2,2,3; 3,1,3; 4,2,5; 5,1,5).
#show needs(C,O) : kind(_,C), O = 1..5, @random(2+2*O,C,O) = 0.
