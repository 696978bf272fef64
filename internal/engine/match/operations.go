package match

import (
	"github.com/fp2ground/fp2ground/internal/engine/relation"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

// run runs operations until one fails, and reports whether none did.
func (m *Machine) run(ops []operation, registers []term.Term) bool {
	for i := range ops {
		o := &ops[i]
		a, b := registers[o.a], registers[o.b]
		switch o.code {
		case opEqual:
			if a != b {
				return false
			}
		case opCompare:
			if !o.comparison.Accepts(m.compare(o, a, b)) {
				return false
			}
		case opApply:
			if result, ok := term.Quick(o.op, a, b); ok {
				registers[o.to] = result
			} else if !m.apply(o, registers) {
				return false
			}
		case opUnpack:
			args := m.Terms.Match(a, o.functor)
			if args == nil {
				return false
			}
			for j, arg := range args[:o.count] {
				registers[int(o.to)+j] = arg
			}
		case opBuild:
			registers[o.to] = m.Terms.Make(o.functor, m.gather(o.args, registers))
		case opFind:
			ref := o.view.find(m.gather(o.args, registers), (*stride)(registers[o.stride:])).Under(o.sign)
			if ref == relation.Impossible {
				return false
			}
			registers[o.to] = ref.Word()
		default:
			if !m.runRare(o, registers) {
				return false
			}
		}
	}
	return true
}

func (m *Machine) compare(o *operation, a, b term.Term) int {
	// Any order will do to tell two terms apart.
	if order, exact := term.QuickOrder(a, b); exact || o.comparison == term.NotEqual {
		return order
	}
	return m.Terms.Compare(a, b)
}

func (m *Machine) apply(o *operation, registers []term.Term) bool {
	result, outcome := m.Terms.Apply(o.op, registers[o.a], registers[o.b])
	registers[o.to] = result
	if outcome != term.Defined && o.site != nil {
		m.fault(o, outcome, registers)
	}
	return outcome == term.Defined
}

func (m *Machine) runRare(o *operation, registers []term.Term) bool {
	switch o.code {
	case opCompareAll:
		half, order := len(o.args)/2, 0
		for i := 0; i < half && order == 0; i++ {
			order = m.compare(o, registers[o.args[i]], registers[o.args[half+i]])
		}
		return o.comparison.Accepts(order)
	case opIs:
		return o.class.Has(m.Terms.Kind(registers[o.a]))
	case opUnscale:
		rest, _ := m.Terms.Apply(term.Remainder, registers[o.a], registers[o.b])
		quotient, outcome := m.Terms.Apply(term.Divide, registers[o.a], registers[o.b])
		registers[o.to] = quotient
		return rest == term.SmallInt(0) && outcome == term.Defined
	}
	n, isInt := m.Terms.Int(registers[o.args[0]])
	low, lowIsInt := m.Terms.Int(registers[o.args[1]])
	high, highIsInt := m.Terms.Int(registers[o.args[2]])
	if !lowIsInt || !highIsInt {
		m.noteInterval(o.site.span, registers[o.args[1]], registers[o.args[2]])
		return false
	}
	return isInt && low <= n && n <= high
}
