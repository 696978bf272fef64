package swi

import "testing"

func TestOrder(t *testing.T) {
	check(t, Compare, row{`"z",a`, "<"}, row{`[],''`, "<"}, row{`f(b),f(a)`, ">"}, row{`','(a,b),+(a,b)`, ">"})
	check(t, Sort,
		row{`[b,[a],"c",z(a),1,b],0,@<`, `[1,"c",b,z(a),[a]]`},
		row{`[f(1,b),f(2,c),f(1,a)],1,@>=`, `[f(2,c),f(1,b),f(1,a)]`},
		row{`[f(1,b),f(1,a)],1,@<`, `[f(1,b)]`},
		row{`[f(g(2)),f(g(1))],[1,1],@<`, `[f(g(1)),f(g(2))]`},
		row{`[a],1,@<`, "throws"},
		row{`a,0,@<`, "throws"},
	)
}

func TestSets(t *testing.T) {
	check(t, Unique, row{`[b,a,b]`, "[b,a]"}, row{`a`, "throws"})
	check(t, InSet, row{`b,[a,b]`, "true"}, row{`c,[b,a]`, "fails"}, row{`a,[b,a]`, "refused: not in order"})
}

func TestTerms(t *testing.T) {
	check(t, Values, row{`[-(1,a),-(2,a)]`, "[a,a]"}, row{`[a]`, "throws"})
	check(t, Parts, row{`','(a,b)`, `[',',a,b]`}, row{`[a]`, `['[|]',a,[]]`}, row{`''`, `['']`}, row{`"s"`, `["s"]`})
	check(t, Whole,
		row{`[',',a,b]`, `','(a,b)`}, row{`[1]`, "1"}, row{`[1,a]`, "throws"}, row{`['',a,b]`, "refused: named ''"})
	check(t, Compound, row{`[f,a]`, "f(a)"}, row{`[f]`, "refused: no arguments"})
	check(t, Arity, row{`f(a,b)`, "2"}, row{`1`, "0"})
	check(t, Argument, row{`f(a,b),2`, "b"}, row{`f(a),2`, "fails"}, row{`a,1`, "throws"})
	check(t, Tree, row{`[-(a,1),-(b,2)]`, `t(b,2,<,t(a,1,-,t,t),t)`}, row{`[-(a,1),-(a,2)]`, "throws"})
}
