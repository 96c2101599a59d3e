% Minimisation of open stacks (Constraint Modelling Challenge 2005). Order the products so that few customers wait at a time.
{ made(P,T) : time(T) } = 1 :- wants(_,P).
:- made(P,T), made(Q,T), (P < Q and time(T)).
waits(C,T) :- wants(C,_), time(T), exists P S (wants(C,P) and made(P,S) and S <= T),
                                   exists P S (wants(C,P) and made(P,S) and S >= T).
:- time(T), room(K), #count{ C : waits(C,T) } > K.
#show made/2.
