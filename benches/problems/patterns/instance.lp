draw(text,I,(@random(9999,I),I)) :- I = 1..n. draw(pattern,K,(@random(9999,K,0),K)) :- K = 1..n/12+2.
rank(S,I,N) :- draw(S,I,R), N = #count{ Q : draw(S,_,Q), Q <= R }.
#show text(I,N) : rank(text,I,N). #show pattern(K,N) : rank(pattern,K,N).
