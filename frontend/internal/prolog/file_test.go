package prolog

import (
	"slices"
	"strings"
	"testing"

	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/internal/base/diag"
)

func readText(text string) *File { return load(readerOf(text)) }

func spelledClauses(clauses []*node) string {
	var all []string
	for _, c := range clauses {
		all = append(all, spelled(c))
	}
	return strings.Join(all, ". ")
}

func TestReadingDirectives(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{":- op(700,xfx,[likes,user:hates]), op(200,xf,!). a likes b! . a hates b.", "likes(a !(b)). hates(a b)"},
		{":- module(m,[p/1,op(200,xfy,to)]). p(a to b).", "p(to(a b))"},
		{":- use_module(library(clpfd)). X in 1..2 #<==> B.", "#<==>(in(X ..(1 2)) B)"},
		{":- style_check(-singleton), p. :- dynamic p/0.", ":-(,(style_check(-(singleton)) p)). :-(dynamic(/(p 0)))"},
		{`p("a"). :- set_prolog_flag(double_quotes,chars). p("ab","").`, `p("a"). p([a b] [])`},
		{`:- set_prolog_flag(double_quotes,codes). p("a").`, "p([97])"},
		{":- set_prolog_flag(double_quotes,atom), set_prolog_flag(back_quotes,string). p(\"a\",`b`).", `p(a "b")`},
		{":- set_prolog_flag(verbose,silent). :- encoding(iso_latin_1). p.", "p"},
		{":- if(fail). a. ) . :- if(what). b. :- else. c. :- endif. :- elif(true). d. :- else. e. :- endif.", "d"},
		{`:- if((current_prolog_flag(dialect,swi), \+ current_prolog_flag(bounded,true))). a. :- endif.`, "a"},
		{":- if(exists_source(library(lists))). a. :- elif(what). :- use_module(library(chr)). :- endif.", "a"},
		{"a. :- begin_tests(t). b. :- op(0,yfx,+). user:c. :- end_tests(t). d+e.", "a. :(user c). +(d e)"},
		{"a. end_of_file. b. )", "a"},
		{`p((a|b)) :- (c | \+ (d|e)). s --> a | {b|c}.`, `:-(p(|(a b)) ;(c \+(;(d e)))). -->(s ;(a {}(;(b c))))`},
	} {
		f := readText(c.text)
		if got := spelledClauses(f.clauses); got != c.want || len(f.Unit.Errors) > 0 {
			t.Errorf("%s\ngives %s and the errors %v\nwant  %s", c.text, got, f.Unit.Errors, c.want)
		}
	}
}

func TestRefusedDirectives(t *testing.T) {
	for text, want := range map[string]string{
		":- use_module(library(dcg/foo)).":                    "the library <dcg/foo> is not supported",
		":- use_module(library(chr)).":                        "the library <chr> is not supported",
		":- use_module(library(lists),[append/3 as app]).":    "renaming an import",
		":- consult(home(file)).":                             "this way to name a file",
		":- set_prolog_flag(prefer_rationals,true).":          "the flag prefer_rationals",
		":- set_prolog_flag(double_quotes,chars). :- [more].": "after the flag double_quotes",
		":- encoding(iso_latin_1). p(é).":                     "the encoding iso_latin_1",
		":- if(current_predicate(p/1)). ) . :- endif.":        "the condition current_predicate/1",
		":- if(true). p.":                                     "never closed",
		":- else.":                                            "has no :- if",
		":- op(1201,xfx,a).":                                  "no declaration of an operator",
		"X in 1.":                                             "syntax error",
		`p('\q', 'a'). q.`:                                    "unknown escape",
	} {
		problems := readText(text).Unit.Errors
		if len(problems) != 1 || !strings.Contains(problems[0].Text, want) {
			t.Errorf("%s gives %v, want one error with %q", text, problems, want)
		}
	}
}

func TestImports(t *testing.T) {
	f := readText(":- module(m,[]). a. :- [one, dir/two]. b. :- include('three.lp').\n" +
		":- use_module([library(lists), library(apply), library(dcg/basics)]).")
	if got := spelledClauses(f.clauses); got != "a. $included. $included. b. $included" {
		t.Fatalf("the clauses are %s", got)
	}
	var paths []string
	for _, s := range f.Unit.Statements {
		paths = append(paths, s.Path)
	}
	if !slices.Equal(paths, []string{"one.pl", "dir/two.pl", "three.lp", "lists"}) {
		t.Fatalf("the paths are %v", paths)
	}
	first, second := f.Unit.Statements[0].Span, f.Unit.Statements[1].Span
	if first == second || first != f.clauses[1].span || second != f.clauses[2].span {
		t.Errorf("each mark should have the span of its own statement")
	}
	if f.module != "m" || len(f.libraries) != 1 || libraryName(f.libraries[0]) != "dcg/basics" {
		t.Errorf("the module is %s, and the libraries are %s", f.module, spelledClauses(f.libraries))
	}
}

func TestWhatFilesLeave(t *testing.T) {
	const chars = ":- set_prolog_flag(double_quotes,chars). "
	for _, c := range []struct{ first, second, query, want string }{
		{chars, "", `p("a")`, "?-(p([a]))"},
		{":- module(m,[]). " + chars, `q("a").`, `p("a")`, `?-(p("a"))`},
		{chars, chars + `q("a").`, "p", "?-(p)"},
		{chars, `q("a").`, "p", "the flag double_quotes of another file"},
		{chars, ":- set_prolog_flag(double_quotes,codes).", `p("a")`, "the flag double_quotes of another file"},
		{":- op(200,xfy,-).", "q.", "a-b-c", "?-(-(a -(b c)))"},
		{":- module(m,[]). :- op(200,xfy,-).", "q(a-b).", "a-b-c", "?-(-(-(a b) c))"},
		{":- op(200,xfy,-).", "q(a-b).", "p", "another file changes the operator -"},
	} {
		files := []*File{readText(c.first), readText(c.second)}
		source := new(diag.Files).Add("<query>", c.query)
		query := ReadQuery(source, 0, len(c.query), &syntax.Symbols{Nests: anyDepth}, files)
		got := spelledClauses(query.clauses)
		if problems := readingClashes(append(files, query)); len(problems) > 0 {
			got = problems[0].Text
		}
		if !strings.HasPrefix(got, c.want) {
			t.Errorf("%v gives %s", c, got)
		}
	}
}

func TestReadLibrary(t *testing.T) {
	clauses := readLibrary(new(diag.Files).Add("<library>", "X in A..B :- between(A,B,X)."))
	if got := spelledClauses(clauses); got != ":-(in(X ..(A B)) between(A B X))" {
		t.Errorf("the clauses are %s", got)
	}
}
