{ supplies(W,S) : cost(S,W,_) } = 1 :- cost(S,_,_).
:- capacity(W,C), #count{ S : supplies(W,S) } > C.
:- capacity(W,_), #count{ S : supplies(W,S) } = 1.
full(W) :- capacity(W,C), #count{ S : supplies(W,S) } >= C.
open(W) :- supplies(W,_).
free(W) :- open(W), not full(W).
next(S,Q,P) :- cost(S,_,Q), P = #min{ R : cost(S,_,R), R > Q }, P < #sup.
cheaper(S,P) :- free(V), cost(S,V,Q), next(S,Q,P).
cheaper(S,P) :- cheaper(S,Q), next(S,Q,P).
:- supplies(W,S), cost(S,W,P), cheaper(S,P).
:- budget(B), #count{ W : open(W) } > B.
#show supplies/2.
