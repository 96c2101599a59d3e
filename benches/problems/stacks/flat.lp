{ made(P,T) : time(T) } = 1 :- wants(_,P).
:- time(T), #count{ P : made(P,T) } > 1.
served(C,T) :- wants(C,P), made(P,T).
begun(C,T) :- served(C,T).
begun(C,T+1) :- begun(C,T), time(T+1).
left(C,T) :- served(C,T).
left(C,T-1) :- left(C,T), time(T-1).
waits(C,T) :- begun(C,T), left(C,T).
:- time(T), room(K), #count{ C : waits(C,T) } > K.
#show made/2.
