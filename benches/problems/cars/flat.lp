{ at(S,C) : class(C,_) } = 1 :- slot(S).
:- class(C,K), #count{ S : at(S,C) } != K.
fitted(S,O) :- at(S,C), needs(C,O).
:- limit(O,P,Q), slot(S), slot(S+Q-1), #count{ T : fitted(T,O), T = S..S+Q-1 } > P.
#show at/2.
