{ start(I,E..L-D) } = 1 :- task(I,D), window(I,E,L).
last(M) :- M = #max{ L : window(_,_,L) }.
done(I,S+D) :- start(I,S), task(I,D).
done(I,T+1) :- done(I,T), last(M), T < M.
:- precedes(I,J), start(J,T), not done(I,T).
apart(I,J) :- excludes(I,J), start(J,T), done(I,T).
apart(I,J) :- excludes(I,J), start(I,T), done(J,T).
:- excludes(I,J), not apart(I,J).
#show start/2.
