% The working days on which nobody is away. Python knows the calendar.
%   fp2ground examples/applications/meeting.lp --functions examples/applications/dates.py --solve
day(@days("2030-02-28",5)).
away(ana,thu; ben,mon).
free(D) :- day(D), W = @weekday(D), W != sat, W != sun, not away(_,W).
#show free/1.
