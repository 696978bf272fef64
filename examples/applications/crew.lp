% A crew with every skill and 70 hours, from a spreadsheet.
%   fp2ground examples/applications/crew.lp --solve
#import staff(name:symbol, "Weekly hours":integer, skill) "staff.csv".

2 { crew(P) : staff(P,_,_) } 2.
:- staff(_,_,Skill), not crew(P) : staff(P,_,Skill).
:- #sum { H,P : crew(P), staff(P,H,_) } < 70.

badge(@format("{}: {}",@upper(P),Skill)) :- crew(P), staff(P,_,Skill).
#show badge/1.
