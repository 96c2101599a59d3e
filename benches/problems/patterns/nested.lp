% Permutation pattern matching (ASP competition 2013). Find entries of a text that are ordered as those of a pattern.
{ match(K,I) : text(I,_) } = 1 :- pattern(K,_).
:- match(K,I), exists J (match(K+1,J) and J <= I).
:- pattern(K,P), pattern(L,P+1), exists I J E F (match(K,I) and text(I,E) and match(L,J) and text(J,F) and F <= E).
#show match/2.
