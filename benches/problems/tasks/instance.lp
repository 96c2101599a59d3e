#show task(I,1+@random(n/4+1,I)) : I = 1..n.
#show window(I,@random(n/2,I,0),n*n/10+3) : I = 1..n.
#show precedes(1+@random(J-1,J,1),J) : J = 2..n, J\3 = 0.
#show excludes(I,J) : I = 1..n, J = I+1..n, @random(4,I,J,2) = 0.
