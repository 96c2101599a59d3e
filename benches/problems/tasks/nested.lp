% Disjunctive scheduling (ASP competition 2011). Start each task within its window, after those that precede it, and apart
% from those that it excludes.
{ start(I,E..L-D) } = 1 :- task(I,D), window(I,E,L).
:- precedes(I,J), task(I,D), start(J,T), not exists S (start(I,S) and S+D <= T).
:- excludes(I,J), task(I,D), task(J,F), not exists S T (start(I,S) and start(J,T) and (S+D <= T or T+F <= S)).
#show start/2.
