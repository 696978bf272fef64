package integration

import (
	"context"
	"errors"
	"testing"

	"github.com/fp2ground/fp2ground"
)

const lists = "#include <lists>. "

// provable holds programs that must be proved, each with its one answer set.
var provable = map[string]struct{ program, want string }{
	"counts up to a bound":   {"r(A,B,A) :- A <= B. r(A,B,X) :- A <= B, r(A+1,B,X). r(1,2,X)?", "r(1,2,1) r(1,2,2)"},
	"floor from the facts":   {"f(0,0). f(1,1). f(N,X+Y) :- f(N-1,X), f(N-2,Y). f(10,F)?", "f(10,55)"},
	"floor below zero":       {"on(-3). off(1). on(T+1) :- on(T), not off(T). on(-1)? on(2)? on(-9)?", "on(-1)"},
	"ceiling from the facts": {"late(5). late(T-1) :- late(T). late(2)? late(6)?", "late(2)"},
	"own member": {
		"in(X,[X|_]). in(X,[_|L]) :- in(X,L). e(a,b). e(b,a). w(X,_,0). " +
			"w(X,V,N+1) :- e(X,Y), not in(Y,V), w(Y,[Y|V],N). w(a,[],N)?",
		"w(a,list,0) w(a,list,1) w(a,list,2)",
	},
	"own test of absence": {
		"out(_,[]). out(X,[Y|L]) :- X != Y, out(X,L). e(a,b). e(b,a). t(a,[a]). " +
			"t(Y,[Y|V]) :- t(X,V), e(X,Y), out(Y,V). #show t/2.",
		"t(a,list(a)) t(b,list(b,a))",
	},
	"list that lags": {
		"#include <lists>. e(a,a). e(a,b). w(b,_,0). w(X,V,N+1) :- e(X,Y), not member(Y,V), w(Y,[X|V],N). w(a,[],N)?",
		"w(a,list,1) w(a,list,2)",
	},
	"two operands": {
		"v(a,2). op(s,a,a). op(t,s,a). v(E,X*Y) :- op(E,L,R), v(L,X), v(R,Y). #show v/2.",
		"v(a,2) v(s,4) v(t,8)",
	},
	"terms along ranks": {
		"r(a,1). r(b,2). p((a,x)). p((Y,(X,T))) :- p((X,T)), r(X,I), r(Y,I+1). #show p/1.",
		"p((a,x)) p((b,(a,x)))",
	},
	"grows, then shrinks": {"p(z). p(X) :- q(f(X)). q(f(s(X))) :- p(X). p(s(s(z)))?", "p(s(s(z)))"},
	"rises, then falls":   {"p(0,_). p(N,X) :- q(N+1,X). q(N,X) :- N > 1, p(N-2,X). p(3,a)?", "p(3,a)"},
	"count inside a list": {
		"d([],[]). d([(_,0)|T],L) :- d(T,L). d([(X,N)|T],[X|L]) :- N > 0, d([(X,N-1)|T],L). d([(a,2)],L)?",
		"d(list((a,2)),list(a,a))",
	},
	"bound inside a list": {
		"u([N|_],N,[]). u([N|T],I,[I|L]) :- N-I > 0, u([N|T],I+1,L). u([2],0,L)?",
		"u(list(2),0,list(0,1))",
	},
	"maximum of itself":     {"n(a;b). v(a,1). v(X,M) :- n(X), M = #max { V : v(a,V) }. #show v/2.", "v(a,1) v(b,1)"},
	"rule without data":     {"mode(slow). c(0). c(X+1) :- c(X), mode(fast). #show c/1.", "c(0)"},
	"length of a string":    {"s(\"ab\"). n(0). n(X+1) :- n(X), s(S), X < @length(S). #show n/1.", "n(0) n(1) n(2)"},
	"bound from a fact":     {"top(2). up(N,N). up(N,X) :- top(M), N < M, up(N+1,X). up(1,X)?", "up(1,1) up(1,2)"},
	"bound from a constant": {"#const n=1. c(0). c(X+1) :- c(X), X < n.", "c(0) c(1)"},
	"bound inside a term": {
		"set(name,x). set(size,s(2)). c(0). c(X+1) :- c(X), set(size,s(N)), X < N. #show c/1.",
		"c(0) c(1) c(2)",
	},
	"bound inside a head": {
		"cell((X,a)) :- X = 1..2. c(0). c(X+1) :- c(X), cell((N,_)), X < N. #show c/1.",
		"c(0) c(1) c(2)",
	},
	"euclid":  {`g(A,0,A). g(A,B,G) :- B > 0, g(B,A\B,G). g(12,18,G)?`, "g(12,18,6)"},
	"halving": {"l(1,0). l(N,L+1) :- N > 1, l(N/2,L). l(1000,L)?", "l(1000,9)"},
	"bisection": {
		"s(N,L,L+1,L). s(N,L,H,R) :- H-L > 1, M = (L+H)/2, M*M <= N, s(N,M,H,R). " +
			"s(N,L,H,R) :- H-L > 1, M = (L+H)/2, M*M > N, s(N,L,M,R). s(50,0,50,R)?",
		"s(50,0,50,7)",
	},
	"integer ackermann": {
		"a(0,N,N+1). a(M,0,R) :- M > 0, a(M-1,1,R). a(M,N,R) :- M > 0, N > 0, a(M,N-1,S), a(M-1,S,R). a(2,3,R)?",
		"a(2,3,9)",
	},
	"lower predicate bounds": {"t(1..2). at(0). at(T) :- at(T-1), t(T). #show at/1.", "at(0) at(1) at(2)"},
	"remainder":              {`p(1). p(X*3\5) :- p(X).`, "p(1) p(2) p(3) p(4)"},
	"positive steps":         {"w(2;3). s(0). s(S+W) :- s(S), w(W), S+W < 5. #show s/1.", "s(0) s(2) s(3) s(4)"},
	"stages": {
		"n(2..4). f(0,0). f(1,1). f(N,A+B) :- n(N), f(N-1,A), f(N-2,B). #show. #show F : f(4,F).",
		"3",
	},
	"ordered arguments": {
		"d(I-1,I,I) :- I = 1..3. v(0,0). v(J,10*A+D) :- v(I,A), d(I,J,D). #show. #show A : v(3,A).",
		"123",
	},
	"acyclic facts": {
		"r(a,b,1). r(b,c,2). c(a,0). c(Y,C+W) :- c(X,C), r(X,Y,W). #show c/2.",
		"c(a,0) c(b,1) c(c,3)",
	},
	"derived order": {
		"n(a;b;c). lt(X,Y) :- n(X), n(Y), X < Y. next(X,Y) :- lt(X,Y), not lt(X,Z) : lt(Z,Y). at(a,0). " +
			"at(Y,K+1) :- at(X,K), next(X,Y). #show at/2.",
		"at(a,0) at(b,1) at(c,2)",
	},
	"stops at a fact": {
		"last(2). s(T) :- last(M), T = 1..M. t(0). t(T) :- s(T). t(T+1) :- t(T), not last(T). #show t/1.",
		"t(0) t(1) t(2)",
	},
	"stops at a value": {"t(0). t(T+1) :- t(T), T != 2.", "t(0) t(1) t(2)"},
	"swapped arguments": {
		"z([],L,L). z([X|A],B,[X|C]) :- z(B,A,C). z([1,3],[2],L)?",
		"z(list(1,3),list(2),list(1,2,3))",
	},
	"mutual recursion": {"e([]). e([_|L]) :- o(L). o([_|L]) :- e(L). e([a,b])? e([a])?", "e(list(a,b))"},
	"list length": {
		"f([X],X). f([X,Y|L],R) :- f([p(X,Y)|L],R). f([a,b,c],R)?",
		"f(list(a,b,c),p(p(a,b),c))",
	},
	"order found": {
		lists + "p([],[]). p(L,[X|P]) :- p(R,P), select(X,L,R). n(N) :- N = { p([1,2,3],_) }. n(N)?",
		"n(6)",
	},
	"left-recursive grammar": {
		"e(A,C) :- e(A,[plus|B]), t(B,C). e(A,B) :- t(A,B). t([x|L],L). t([l|A],B) :- e(A,[r|B]). " +
			"ok :- e([x,plus,l,x,plus,x,r],[]). ok?",
		"ok",
	},
	"closure under a context": {
		"e(1,2;2,1;2,3). r(C,X,Y) :- e(X,Y), Y != C. r(C,X,Z) :- r(C,X,Y), e(Y,Z), Z != C. r(3,1,Y)?",
		"r(3,1,1) r(3,1,2)",
	},
	"suffixes in a recursion": {
		lists + "s([a,b]). s(T) :- s(L), append(_,T,L). #show s/1.",
		"s(list(a,b)) s(list(b)) s(list)",
	},
	"odd cycle that shrinks": {"w(N) :- N > 0, not w(N-1). w(5)? w(4)?", "w(5)"},
	"left-recursive closure": {
		"e(X,X+1) :- X = 1..20000. p(X,Y) :- e(X,Y). p(X,Z) :- p(X,Y), e(Y,Z). n(N) :- N = { p(1,_) }. n(N)?",
		"n(20000)",
	},
	"skips what is not asked": {
		"n(1..100000). pair(X,Y) :- n(X), n(Y). all(X,Y) :- pair(X,Y). pair(1,2)?",
		"pair(1,2)",
	},
}

func TestProved(t *testing.T) {
	t.Parallel()
	for name, c := range provable {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			requireSame(t, c.program, answers(t, c.program, "aspif", fp2ground.Options{Strict: true}), []string{c.want})
		})
	}
}

// endless holds programs that really do not end, and look much like ones that do.
var endless = map[string]string{
	"symbol as a bound":       "r(_,x). r(A,B) :- A <= B, r(A+1,B). r(1,z)?",
	"floor on the wrong side": "f(0,_). f(N,X) :- f(N+1,Y), f(N-1,X), Y = X. f(N,X) :- X = N. f(3,3)?",
	"floor from an open rule": "f(0,y). f(N,x) :- N < 0. f(N,X) :- f(N-1,X). f(3,z)?",
	"member that misses": "in(X,[X|_]). e(a,b). e(b,a). t(a,[a]). t(Y,[Y|V]) :- t(X,V), e(X,Y), not in(Y,V). " +
		"#show t/2.",
	"member that is chosen": "{ in(X,[X|_]) }. in(X,[_|L]) :- in(X,L). e(a,a). t(a,[a]). " +
		"t(Y,[Y|V]) :- t(X,V), e(X,Y), not in(Y,V). #show t/2.",
	"another node is listed": "#include <lists>. e(a,b). t([]). t([X|V]) :- t(V), e(X,Y), not member(Y,V). " +
		"#show t/1.",
	"ever new nodes":           "#include <lists>. t(0,[]). t(X+1,[X|V]) :- t(X,V), not member(X,V). #show t/2.",
	"operands form a cycle":    "v(a,2). v(s,1). op(s,a,t). op(t,s,a). v(E,X+Y) :- op(E,L,R), v(L,X), v(R,Y).",
	"two ranks for one value":  "r(a,1). r(b,2). r(a,3). p((a,x)). p((Y,(X,T))) :- p((X,T)), r(X,I), r(Y,I+1).",
	"grows, then shrinks less": "p(X,a). p(X,X) :- q(f(s(X))). q(f(X)) :- p(X,_). p(z,Y)?",

	"call ignores its output": "p(X,g(X)). p(X,f(Y)) :- p(s(X),g(Y)). p(a,Y)?",
	"maximum plus one":        "v(1). v(M) :- M = #max { V+1 : v(V) }.",
	"strings grow":            "s(\"a\"). s(@concat(X,\"a\")) :- s(X).",
	"bound of mixed sort":     "top(2;z). c(0). c(X+1) :- c(X), top(M), X < M.",
	"symbol inside a head":    "t(z). cell((X,a)) :- t(X). cell((1,a)). c(0). c(X+1) :- c(X), cell((N,_)), X < N.",
	"term behind a variable":  "t((z,a)). cell(P) :- t(P). c(0). c(X+1) :- c(X), cell((N,_)), X < N.",
	"#inf as a floor":         "r(_,x). r(A,B) :- A > B, r(A-1,B). r(1,#inf)?",
	"bound moves too":         "r(_,x). r(A,B) :- A < B, r(A+1,B+1). r(1,2)?",
	"wrong direction":         "c(0). c(X-1) :- c(X), X < 3.",
	"steps of either sign":    "w(2;-3). s(0). s(S+W) :- s(S), w(W), S+W < 5.",
	"inequality is no guard":  "p(N,N). p(N,X) :- N != 0, p(N-2,X). p(3,a)?",
	"stage stands still":      "n(1). f(1,0). f(N,A+1) :- n(N), f(N,A).",
	"starts past the stop":    "last(2). t(3). t(T+1) :- t(T), not last(T).",
	"steps over the stop":     "t(0). t(T+2) :- t(T), T != 3.",
	"cycle of two graphs": "f(a,b). g(b,a). r(X,Y) :- f(X,Y). r(X,Y) :- g(X,Y). c(a,0). " +
		"c(Y,C+1) :- c(X,C), r(X,Y).",
	"a fact against the order": "n(a;b). r(b,a). r(X,Y) :- n(X), n(Y), X < Y. c(a,0). c(Y,C+1) :- c(X,C), r(X,Y).",
	"cyclic facts":             "r(a,b). r(b,a). c(a,0). c(Y,C+1) :- c(X,C), r(X,Y).",
	"answers grow in a loop":   "p(C,z). p(C,s(X)) :- p(C,X). p(a,X)?",
	"one shrinks, one grows":   "p(x,_). p(s(X),Y) :- p(X,s(s(Y))). p(X,s(Y)) :- p(s(X),Y). p(s(0),0)?",
	"results can be larger":    "d(X,f(X,X)). p(g(_)). p(f(X,Y)) :- d(f(X,Y),Z), p(Z). p(f(a,a))?",
	"aggregate feeds itself":   "p(0). p(N) :- N = #count { X : p(X) }.",
	"an aggregate leads back": "d(1..3). s(1,1). o(D,S+5) :- s(D-1,S), d(D). s(D,0) :- o(D,_). " +
		"s(1,M) :- M = #max { Q : o(_,Q) }.",
	"growth behind equations": "p(a). p(Y) :- p(X), Z = f(X), Y = Z.",
}

func TestEndlessProgramsAreNotProved(t *testing.T) {
	t.Parallel()
	for name, program := range endless {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sources := []fp2ground.Source{fp2ground.Text("in.lp", program)}
			err := fp2ground.Check(context.Background(), sources, fp2ground.Options{Strict: true})
			if !errors.Is(err, fp2ground.ErrRefused) {
				t.Fatalf("--strict gives %v", err)
			}
			requireWords(t, err.Error(), "may not end")
			out, err := tryGround(program, "aspif", fp2ground.Options{MaxAtoms: 300, MaxDepth: 50})
			if !errors.Is(err, fp2ground.ErrLimit) || out != "asp 1 0 0\n7\n" {
				t.Fatalf("without it: error %v, output %q", err, out)
			}
			requireWords(t, err.Error(), "in.lp:1:", "--max-")
		})
	}
}

// library holds a query for each documented pattern, with its answers.
var library = map[string]string{
	"member(X,[a,b])":                "member(a,[a,b]) member(b,[a,b])",
	"memberchk(a,[b,a])":             "memberchk(a,[b,a])",
	"is_list([a|b])":                 "",
	"nextto(X,Y,[a,b])":              "nextto(a,b,[a,b])",
	"append([[a],[b]],L)":            "append([[a],[b]],[a,b])",
	"flatten([a,[[],[b]]],L)":        "flatten([a,[[],[b]]],[a,b])",
	"delete([a,b,a],a,L)":            "delete([a,b,a],a,[b])",
	"prefix(P,[a])":                  "prefix([],[a]) prefix([a],[a])",
	"suffix(S,[a])":                  "suffix([],[a]) suffix([a],[a])",
	"sublist([X,Y],[a,b,c])":         "sublist([a,b],[a,b,c]) sublist([b,c],[a,b,c])",
	"subsequence([X,c],[a,b,c])":     "subsequence([a,c],[a,b,c]) subsequence([b,c],[a,b,c])",
	"subtract([a,b],[a],L)":          "subtract([a,b],[a],[b])",
	"intersection([a,b],[b],L)":      "intersection([a,b],[b],[b])",
	"union([a,b],[b,c],L)":           "union([a,b],[b,c],[a,b,c])",
	"subset([b],[a,b])":              "subset([b],[a,b])",
	"is_set([a,b,a])":                "",
	"list_to_set([b,a,b],L)":         "list_to_set([b,a,b],[b,a])",
	"max_member(X,[a,b])":            "max_member(b,[a,b])",
	"min_member(X,[a,b])":            "min_member(a,[a,b])",
	"pairs_keys_values(P,[a],[1])":   "pairs_keys_values([(a,1)],[a],[1])",
	"pairs_keys([(a,1)],K)":          "pairs_keys([(a,1)],[a])",
	"pairs_values([(a,1)],V)":        "pairs_values([(a,1)],[1])",
	"keysort([(b,2),(a,9),(b,1)],S)": "keysort([(b,2),(a,9),(b,1)],[(a,9),(b,2),(b,1)])",
	"append([a],[b],L)":              "append([a],[b],[a,b])",
	"append(A,B,[a])":                "append([],[a],[a]) append([a],[],[a])",
	"length([a,b],N)":                "length([a,b],2)",
	"reverse([a,b,c],R)":             "reverse([a,b,c],[c,b,a])",
	"reverse(L,[a,b,c])":             "reverse([c,b,a],[a,b,c])",
	"nth0(N,[a,b],X)":                "nth0(0,[a,b],a) nth0(1,[a,b],b)",
	"nth0(1,[a,b],X)":                "nth0(1,[a,b],b)",
	"nth1(N,[a,b],b)":                "nth1(2,[a,b],b)",
	"nth1(0,[a,b],X)":                "",
	"last([a,b],X)":                  "last([a,b],b)",
	"select(X,[a,b],R)":              "select(a,[a,b],[b]) select(b,[a,b],[a])",
	"select(x,L,[a])":                "select(x,[a,x],[a]) select(x,[x,a],[a])",
	"permutation([a,b],P)":           "permutation([a,b],[a,b]) permutation([a,b],[b,a])",
	"permutation(L,[a,b])":           "permutation([a,b],[a,b]) permutation([b,a],[a,b])",
	"sum_list([1,2,3],S)":            "sum_list([1,2,3],6)",
	"min_list([2,1,3],M)":            "min_list([2,1,3],1)",
	"max_list([2,3,1],M)":            "max_list([2,3,1],3)",
	"msort([b,2,a,2,1],S)":           "msort([b,2,a,2,1],[1,2,2,a,b])",
	"sort([b,2,a,2,1],S)":            "sort([b,2,a,2,1],[1,2,a,b])",
	"numlist(1,3,L)":                 "numlist(1,3,[1,2,3])",
	"numlist(3,1,L)":                 "numlist(3,1,[])",
	"numlist(1,2,[1,2])":             "numlist(1,2,[1,2])",
	"permutation([a,b],[b,a])":       "permutation([a,b],[b,a])",
	"msort([2,1],[1,2])":             "msort([2,1],[1,2])",
	"sum_list([1,2],3)":              "sum_list([1,2],3)",
	"reverse([a,b],[b,a])":           "reverse([a,b],[b,a])",
}

func TestListLibrary(t *testing.T) {
	t.Parallel()
	for query, want := range library {
		options := fp2ground.Options{
			Strict:       true,
			BracketLists: true,
			Queries:      []string{query},
			Warnings:     []string{"error"},
		}
		requireSame(t, query, answers(t, lists, "aspif", options), []string{want})
	}
}
