package table_test

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fp2ground/fp2ground/config"
	"github.com/fp2ground/fp2ground/frontend/internal/source"
	"github.com/fp2ground/fp2ground/frontend/internal/syntax"
	"github.com/fp2ground/fp2ground/frontend/internal/table"
	"github.com/fp2ground/fp2ground/internal/dev/seeded"
	"github.com/fp2ground/fp2ground/internal/job"
	"github.com/fp2ground/fp2ground/internal/lang/term"
)

func TestMain(m *testing.M) {
	seeded.Fix()
	m.Run()
}

// An outcome holds the rows of a file, each with commas between its terms, and the notes or the error.
type outcome struct {
	rows  []string
	notes string
	err   error
}

func read(t *testing.T, name, columns, content string) (o outcome) {
	t.Helper()
	options := config.Options{Warnings: []string{"error"}, Warn: func(d config.Diagnostic) { o.notes += d.Text }}
	setup, err := job.NewSetup(options)
	if err != nil {
		t.Fatal(err)
	}
	o.err = setup.Run(t.Context(), "read", func(j *job.Job) error {
		symbols := syntax.NewSymbols(term.NewStore(), j.AllowNesting)
		pieces := syntax.Cut(j.Files.Add("in.lp", fmt.Sprintf("#import s(%s) %q.", columns, name)))
		pieces[0].Parse(symbols)
		statement := &syntax.Join(pieces, symbols)[0].Statements[0]
		facts := table.Read(j, source.Decode(j.Log, name, []byte(content)), statement, symbols)
		for row := range slices.Chunk(facts.Rows, len(statement.Columns)) {
			var texts []string
			for _, cell := range row {
				texts = append(texts, symbols.Brief(cell))
			}
			o.rows = append(o.rows, strings.Join(texts, ","))
		}
		return nil
	})
	return o
}

// A trial is a file and what reading it gives: its rows with spaces between them, or the parts of an error with bars.
type trial struct{ file, columns, content, want string }

func requireRows(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		got := read(t, c.file, c.columns, c.content)
		if got.err != nil || got.notes != "" || strings.Join(got.rows, " ") != c.want {
			t.Errorf("(%s) of %q gives %+v, and not %s", c.columns, c.content, got, c.want)
		}
	}
}

func requireErrors(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		got := read(t, c.file, c.columns, c.content)
		for part := range strings.SplitSeq(c.want, " | ") {
			if got.err == nil || !strings.Contains(got.err.Error(), part) {
				t.Errorf("(%s) of %q gives %s, and no error with %q\n%v", c.columns, c.content, got.rows, part, got.err)
			}
		}
	}
}

func TestTitlesAreSkipped(t *testing.T) {
	requireRows(t, []trial{
		{"a.csv", "name", "Staff,,\n\nid,Name,hours\n1,ida,8\n", `"ida"`},
		{"a.csv", "name", "\"Staff\" of May\nid,name\n1,ida\n", `"ida"`},
		{"a.csv", "name", "Name,Spring roster,\n,,\nid,name,hours\n1,ida,8\n", `"ida"`},
		{"a.csv", "name", "Name\nid;name\n1;ida\n", `"ida"`},
		{"a.tsv", "name, id", "Name\tId\t\nid\tname\thours\n1\tida\t8\n", `"ida","1"`},
	})
}

func TestAPieceOfACellIsNoHeader(t *testing.T) {
	requireRows(t, []trial{
		{"a.csv", "id", "id,text\n1,\"a\nid,b,c\nd\"\n", `"1"`},
		{"a.csv", "id", "id,text\n1,a\n2,b;id\n", `"1" "2"`},
		{"a.csv", "id", "id,text\n1,a;id;b\n", `"1"`},
		{"a.csv", "tag", "tag\nred\nprice|tag\n", `"red" "price|tag"`},
		{"a.csv", "tag", "tag\na;tag\nred\n", `"a;tag" "red"`},
		{"a.tsv", "1", "Smith, John\nDoe, Jane\n", `"Smith, John" "Doe, Jane"`},
	})
}

func TestDataThatHoldsTheNamesGetsANote(t *testing.T) {
	for _, c := range []trial{
		{"a.csv", "word", "word,count\nword,3\nthe,5\n", `"word" "the"`},
		{"a.csv", "word", "word,count\n\nthe,5\n\nword,3\n", `"the" "word"`},
		{"a.csv", "word", "Word\nthe\nword\n", `"the" "word"`},
		{"a.csv", "to", "from,to\nnot,so\nto,be\n", `"so" "be"`},
		{"a.csv", "u, v", "u,v\nv,u\nu,w\n", `"v","u" "u","w"`},
		{"a.csv", "x, y", "X,Y\nx,y\n", `"x","y"`},
	} {
		got := read(t, c.file, c.columns, c.content)
		if strings.Join(got.rows, " ") != c.want || got.err != nil || !strings.Contains(got.notes, "read as data") {
			t.Errorf("%q gives %+v", c.content, got)
		}
	}
}

func TestDoubtfulRowsGetANote(t *testing.T) {
	for note, c := range map[string]trial{
		"are skipped": {"a.csv", "name", "Name,Spring roster,\nDate,May,\nname,id,hours\nida,1,8\n", `"ida"`},
		"has no name": {"a.csv", "name", "name,city,,\nSmith, John,Rome,\n", `"Smith"`},
	} {
		got := read(t, c.file, c.columns, c.content)
		if strings.Join(got.rows, " ") != c.want || got.err != nil || !strings.Contains(got.notes, note) {
			t.Errorf("%q gives %+v", c.content, got)
		}
	}
}

func TestUnclearHeadersAreRefused(t *testing.T) {
	requireErrors(t, []trial{
		{"a.csv", "name", "Name,Spring roster\n\nname,hours\nida,8\n", "a.csv:3:1 | could be the header | a.csv:1:1"},
		{"a.csv", "name", "Name,Spring roster\nid,name\n1,ida\n", "could be the header"},
		{"a.csv", "name", "id,name\n1,ida\n\nname,size\nred,2\n", "could be the header"},
		{"a.csv", "name", "name\nann\nname\n", "a.csv:3:1 | repeats the header"},
		{"a.csv", "name", "id,name\n1,ida\nid,name,\n2,max\n", "a.csv:3:1 | repeats the header"},
		{"a.csv", "name", "name,age\nann,3\nname,age,city\ncy,5,x\n", "a.csv:3:1 | could be the header"},
		{"a.csv", "name, age", "name,age,\nann,3,\n,,\nid,name,age\n1,cy,5\n", "a.csv:4:1 | could be the header"},
		{"a.csv", "name", "Name\nSpring\nid;name\n1;ida\n", "a.csv:3:1 | could be the header"},
		{"a.csv", "city", "name,city,City\n", "two columns city"},
		{"a.csv", "salary", "Staff\nname,city\nann,Kiel\n", "a.csv:2:1 | no header has the column salary | name, city"},
		{"a.csv", "name", "", "no header"},
	})
}

func TestRowsMustBeAsWideAsTheHeader(t *testing.T) {
	requireRows(t, []trial{
		{"a.csv", "boat", "boat,length,,\nluna,12\nmira,9,,,,\n", `"luna" "mira"`},
		{"a.csv", "boat", "boat,length\nluna,\n", `"luna"`},
		{"a.csv", "1", "luna,12,\nmira,9\n", `"luna" "mira"`},
	})
	requireErrors(t, []trial{
		{"a.csv", "boat, harbour", "boat,harbour,length\nluna,12\n", "a.csv:2:1 | only 2 of 3 cells"},
		{"a.csv", "boat", "boat,length\nluna,12\nTotal\n", "a.csv:3:1 | only 1 of 2 cells"},
		{"a.csv", "boat", "boat,harbour\nluna,Paris, TX\n", "a.csv:2:1 | 3 cells"},
		{"a.csv", "1, 2", "mira,kiel,\nluna,12\nbo,ulm,9\n", "a.csv:2:1 | only 2 of 3 cells"},
		{"a.csv", "1, 2", "luna,12\nmira,kiel,9\n", "a.csv:2:1 | 3 cells"},
		{"a.csv", "3", "luna,12\n", "no column 3"},
		{"a.json", "1, 2", `[["mira","kiel",9],["luna",12]]`, "a.json:1:20 | 2 cells, and the first has 3"},
	})
}

func TestQuotes(t *testing.T) {
	requireRows(t, []trial{
		{"a.csv", "part, size", "part,size\npipe,12\"\nrod,3\" x 4\"\n", `"pipe","12\"" "rod","3\" x 4\""`},
		{"a.csv", "1, 2", "5\" nail,\"a,\"\"b\"\"\"\n", `"5\" nail","a,\"b\""`},
		{"a.tsv", "1, 2", "5\" nail\t\"a\tb\"\n", "\"5\\\" nail\",\"a\tb\""},
		{"a.csv", "1, 2", "\"a\" , \"b\nc\"", `"a","b\nc"`},
	})
	requireErrors(t, []trial{
		{"a.csv", "a", "a,b\n1,\"open\n2,x\n", "a.csv:2:1 | never closed"},
		{"a.csv", "a", "a,b\n1,\"open\n2,\"x\"\n", "a.csv:2:1 | after its closing quote"},
		{"a.csv", "a, b:integer", "a,b\n5\" nail,x\n", "a.csv:2:9"},
	})
}

func TestSeparators(t *testing.T) {
	requireRows(t, []trial{
		{"a.csv", "1, 2", "1;\"a,b\"\n2;\"c,d\"\n", `"1","a,b" "2","c,d"`},
		{"a.csv", "1, 2", "sep=;\n1,5;2\n", `"1,5","2"`},
		{"a.txt", "1, 3", "a,b\t\tc,d\n", `"a,b","c,d"`},
		{"a.txt", "b", "a | b\n1 | x,y\n", `"x,y"`},
		{"a.txt", "1", "New York\nKiel\n", `"New York" "Kiel"`},
	})
	requireErrors(t, []trial{
		{"a.csv", "1, 2", "1,5;2\n3,5;4\n", "could be separated by ',' or by ';'"},
		{"a.txt", "1, 2", "1 2\n2 3\n", "separated by spaces"},
		{"a.txt", "from, to", "From   To\n1      2\n", "a.txt:1:1 | separated by spaces"},
		{"a.txt", "1:integer", "1 2\n", "spaces do not separate"},
		{"a.txt", "1, 2", "1:2\n", "no separator"},
		{"a.csv", "1, 2", "All edges\n1,2\n", "a.csv:1:1 | no separator | no data"},
	})
}

func TestWhatTheStandardLibraryWritesIsReadBack(t *testing.T) {
	text := rapid.StringMatching(`[b-d"]([b-d",;|\t\n ]{0,4}[b-d"])?`)
	rapid.Check(t, func(draw *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(text, 2, 2), 1, 4).Draw(draw, "rows")
		var file strings.Builder
		writer := csv.NewWriter(&file)
		writer.Comma = rapid.SampledFrom([]rune(",;|\t")).Draw(draw, "separator")
		if err := writer.WriteAll(append([][]string{{"x", "y"}}, rows...)); err != nil {
			draw.Fatal(err)
		}
		escaper := strings.NewReplacer(`"`, `\"`, "\n", `\n`)
		var want []string
		for _, row := range rows {
			want = append(want, `"`+escaper.Replace(row[0])+`","`+escaper.Replace(row[1])+`"`)
		}
		if got := read(t, "a.csv", "x, y", file.String()); !slices.Equal(got.rows, want) {
			draw.Fatalf("%q gives %+v", &file, got)
		}
	})
}

func TestWholeNumbersAreIntegers(t *testing.T) {
	requireRows(t, []trial{
		{"a.csv", "n:integer", "n;m\n3.0;\n-7,00;\n+010.;\n1000.000;\n1.200000e+02;\n0.000;\n", "3 -7 10 1000 120 0"},
		{"a.json", "1:integer", `[3.0, 1.000, 1e3, 25E-0, "4.0", -2147483648.0]`, "3 1 1000 25 4 -2147483648"},
		{"a.csv", "n:integer", "n\n\u22125\n４１\n", "-5 41"},
		{"a.json", "1", `[3.0, true]`, `"3.0" "true"`},
	})
	requireErrors(t, []trial{
		{"a.csv", "n:integer", "n\n4.1\n", "a.csv:2:1 | no integer"},
		{"a.csv", "n:integer", "n\n3.0000000000000001\n", "no integer"},
		{"a.csv", "n:integer", "n\n2147483648.0\n", "no integer"},
		{"a.csv", "n:integer", "n\n1.000\n", "decimals or thousands"},
		{"a.csv", "n:integer", "n\n\"12,000\"\n", "decimals or thousands"},
		{"a.csv", "n:integer", "n\n1.23457E+08\n", "rounded"},
		{"a.csv", "n:symbol", "n\nAnn\n", "no symbol"},
		{"a.json", "1:integer", `["1.000"]`, "decimals or thousands"},
		{"a.json", "1:integer", `[1e999999999]`, "no integer"},
		{"a.json", "1:integer", `[true]`, "no integer"},
		{"a.json", "1", `["a\u0000"]`, "NUL"},
	})
}

func TestShapesOfJSON(t *testing.T) {
	requireRows(t, []trial{
		{"a.json", "1", `["oak","elm"]`, `"oak" "elm"`},
		{"a.txt", "1:integer", ` [ 1 , 2 ] `, "1 2"},
		{"a.jsonl", "1", "\"oak\"\n\"elm\"", `"oak" "elm"`},
		{"a.jsonl", "1", "[\n\"oak\",\n\"elm\"\n]", `"oak" "elm"`},
		{"a.jsonl", "1", `["oak",12]`, `"oak"`},
		{"a.jsonl", "2", "[[1],2]\n[[3],4]", `"2" "4"`},
		{"a.json", "1, 2", `["oak",12]`, `"oak","12"`},
		{"a.json", "1", `[]`, ""},
		{"a.json", "name", ``, ""},
		{"a.json", "name", `[{"more":[{"a":"]\""}],"Name":"K\u00f6ln"}]`, `"Köln"`},
		{"a.jsonl", "name", `[{"name":"ann"},{"name":"bob"}]`, `"ann" "bob"`},
		{"a.json", "name", `{"name":"ann","tags":["a"],"pets":[]}`, `"ann"`},
		{"a.jsonl", "name", `{"name":"ann","pets":[{"name":"rex"}]}`, `"ann"`},
		{"a.json", "name", `{"rows":[{"name":"ann"},{"name":"bob"}]}`, `"ann" "bob"`},
		{"a.json", "name", `{"errors":[],"links":[{"to":1}],"data":{"rows":[{"name":"ann"}]}}`, `"ann"`},
		{"a.json", "name, age", `{"name":"staff","rows":[{"name":"ann","age":4}]}`, `"ann","4"`},
		{"a.json", "1, 2", `{"columns":["a","b"],"data":[[1,2]]}`, `"1","2"`},
		{"a.json", "1", `{"trees":["oak","elm"]}`, `"oak" "elm"`},
	})
}

func TestAnEmptyArrayInAnObjectGetsANote(t *testing.T) {
	got := read(t, "a.json", "name", `{"count":0,"rows":[]}`)
	if got.err != nil || len(got.rows) != 0 || !strings.Contains(got.notes, "a.json:1:19: note: this empty array") {
		t.Errorf("%+v", got)
	}
}

func TestUnclearJSONIsRefused(t *testing.T) {
	requireErrors(t, []trial{
		{"a.json", "1, 2", `[1,2,3,4]`, "one row, or several"},
		{"a.json", "name", `{"rows":[["ann"]],"columns":[{"name":"name"}]}`, "describe the rows"},
		{"a.json", "name", `{"schema":{"fields":[{"name":"index"}]},"data":[]}`, "describe the rows"},
		{"a.json", "name", `{"data":{"name":"ann"},"errors":[]}`, "stands in no array"},
		{"a.json", "name", `["oak"]`, "no row | column 1"},
		{"a.json", "name", `{"name":"staff","rows":[{"name":"ann"}]}`, "a.json:1:24 | could be in this array"},
		{"a.json", "name", `{"now":[{"name":"ann"}],"then":[{"name":"bob"}]}`, "could be in this array"},
		{"a.json", "1", `{"columns":["a"],"data":[]}`, "could be in this array"},
		{"a.json", "name", `{"errors":[],"rows":[{"nom":"ann"}]}`, "a.json:1:22 | no column name"},
		{"a.json", "name, age", `{"name":"ann","tags":[]}`, "no column age"},
		{"a.json", "name", `{"name":["ann","bob"]}`, "the column name holds"},
		{"a.json", "name", `[{"name":null}]`, "holds null"},
		{"a.json", "name", `[{"name":"a","Name":"b"}]`, "two columns"},
		{"a.json", "name", "[{\"name\":\"a\"}]\n[{\"name\":\"b\"}]", "a.json:2:1 | follows the end"},
		{"a.json", "name", "[{\"name\":\"a\"},\n]", "a.json:2:1 | not JSON"},
		{"a.jsonl", "name", "{\"name\":\"a\"}\n{\"name\":", "a.jsonl:2 | not JSON"},
	})
}
