% Sports tournament scheduling (CSPLib 26). Each two teams meet once, each team plays once a week, and at most twice in
% one period.
{ game(A,B,W,P) : week(W), period(P), not away(A,P) } = 1 :- team(A), team(B), A < B.
:- game(A,B,W,P), game(C,D,W,P), (A != C or B != D).
:- team(T), week(W), not exists A P (game(A,T,W,P) or game(T,A,W,P)).
:- team(T), period(P), #count{ W : exists A (game(A,T,W,P) or game(T,A,W,P)) } > 2.
#show game/4.
