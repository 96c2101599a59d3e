{ plays(P,G,W) : group(G) } = 1 :- player(P), week(W).
:- group(G), week(W), size(S), #count{ P : plays(P,G,W) } != S.
meet(P,Q,W) :- plays(P,G,W), plays(Q,G,W), P < Q.
:- player(P), player(Q), P < Q, #count{ W : meet(P,Q,W) } > 1.
next(P,Q) :- player(P), Q = #min{ R : player(R), R > P }, Q < #sup.
earlier(Q,G,W) :- next(P,Q), plays(P,G,W).
earlier(Q,G,W) :- next(P,Q), earlier(P,G,W).
:- plays(P,G,W), G > 1, not earlier(P,G-1,W).
:- rivals(P,Q), plays(P,G,W), plays(Q,G,W).
#show plays/3.
