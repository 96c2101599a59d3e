% Car sequencing (CSPLib 1). Order the cars so that at most P of any Q in a row need one option.
{ at(S,C) : class(C,_) } = 1 :- slot(S).
:- class(C,K), N = #count{ S : at(S,C) }, not (N = K).
:- limit(O,P,Q), slot(S), slot(S+Q-1),
   #count{ T : slot(T), S <= T < S+Q, exists C (at(T,C) and needs(C,O)) } > P.
#show at/2.
