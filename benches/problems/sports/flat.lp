{ game(A,B,W,P) : week(W), period(P), not away(A,P) } = 1 :- team(A), team(B), A < B.
:- week(W), period(P), #count{ A,B : game(A,B,W,P) } > 1.
plays(T,W,P) :- game(_,T,W,P).
plays(T,W,P) :- game(T,_,W,P).
:- team(T), week(W), not plays(T,W,_).
:- team(T), period(P), #count{ W : plays(T,W,P) } > 2.
#show game/4.
