package core

import "slices"

// Clone returns a copy whose predicates, rules and steps may be changed. It has no components yet.
func (p *Program) Clone() *Program {
	clone := &Program{}
	*clone = *p
	clone.Terms = p.Terms.NewBuilder()
	clone.Components = nil
	clone.Rules = nil
	clone.Predicates = nil
	// The predicates of other heads come last, and are made anew with the components.
	isOtherHead := func(pred *Predicate) bool { return pred.Role == OtherHead }
	originals := slices.DeleteFunc(slices.Clone(p.Predicates), isOtherHead)
	twins := map[*Predicate]*Predicate{}
	for _, pred := range originals {
		twins[pred] = new(*pred)
		clone.Predicates = append(clone.Predicates, twins[pred])
	}
	if p.Steps != nil {
		clone.Steps = new(*p.Steps)
		clone.Steps.Base = twins[p.Steps.Base]
		clone.Steps.Step = twins[p.Steps.Step]
		clone.Steps.Check = twins[p.Steps.Check]
		clone.Steps.Query = twins[p.Steps.Query]
	}
	copyRule := func(rule *Rule) {
		twin := &Rule{Kind: rule.Kind, Vars: rule.Vars, Span: rule.Span, Origin: rule.Origin}
		twin.Head = slices.Clone(rule.Head)
		twin.Body = slices.Clone(rule.Body)
		for i := range twin.Head {
			twin.Head[i].Pred = twins[twin.Head[i].Pred]
		}
		for i := range twin.Body {
			twin.Body[i].Pred = twins[twin.Body[i].Pred]
		}
		clone.AddRule(twin)
	}
	for _, pred := range clone.Predicates {
		pred.Target = twins[pred.Target]
		pred.Parent = twins[pred.Parent]
		pred.Rules = nil
		pred.Component = nil
	}
	for _, rule := range p.Rules {
		copyRule(rule)
	}
	for _, pred := range originals {
		for i := 0; pred.Role == Tuples && i < len(pred.Rules); i++ {
			copyRule(pred.Rules[i])
		}
	}
	return clone
}
