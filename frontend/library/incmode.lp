% The solver makes query(t) true while it solves step t, and false for good afterwards.
#program check(t).
#external query(t).
