#show number(1..n).
#show banned(I,V) : I = 1..n, V = 1..n, @random(30,I,V) = 0.
