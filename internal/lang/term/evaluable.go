package term

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// evaluable holds the arithmetic functions of SWI-Prolog, by arity.
var evaluable = [...]string{
	"cputime e epsilon inf infinite max_integer max_tagged_integer min_integer min_tagged_integer " +
		"nan pi random random_float realtime",
	`+ - \ abs acos acosh asin asinh atan atanh ceil ceiling cos cosh denominator erf erfc eval exp float
	float_fractional_part float_integer_part floor integer lgamma log log10 log2 lsb msb numerator popcount
	random rational rationalize round sign sin sinh sqrt succ tan tanh truncate`,
	`+ - * / // ** ^ /\ \/ << >> atan atan2 cmpflags copysign div gcd getbit ` +
		`lcm log max min mod nexttoward rdiv rem roundtoward truncate xor`,
	"powm",
}

// IsEvaluable reports whether Prolog has an arithmetic function of a name and an arity.
func IsEvaluable(name string, arity int) bool {
	return arity < len(evaluable) && slices.Contains(strings.Fields(evaluable[arity]), name)
}

// PrologEvaluates reports whether Prolog's is/2 would find a number for t.
func (s *Store) PrologEvaluates(t Term) bool {
	leaf := func(t Term) (bool, bool) {
		switch s.Kind(t) {
		case Compound:
			return false, false
		case String:
			return utf8.RuneCountInString(s.Unquote(t)) == 1, true // its code
		case Constant:
			f, _, _ := s.Split(t)
			return IsEvaluable(s.Text(s.NameOf(f)), 0), true
		}
		return s.Kind(t) == Integer, true
	}
	combine := func(t Term, f Functor, args []bool) bool {
		if cell := s.Match(t, s.Cons); cell != nil {
			return args[0] && cell[1] == s.Nil // [X] is X
		}
		return IsEvaluable(s.Text(s.NameOf(f)), len(args)) && !slices.Contains(args, false)
	}
	return NewFolder(s, leaf, combine).Of(t)
}
