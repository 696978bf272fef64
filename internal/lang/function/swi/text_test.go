package swi

import "testing"

func TestText(t *testing.T) {
	check(t, Text,
		row{`12,atomic,chars`, `['1','2']`},
		row{`"é",spelled,codes`, `[233]`},
		row{`[],any,atom`, `''`},
		row{`[],atomic,atom`, "throws"},
		row{`[a,98],spelled,atom`, "throws"},
		row{`"[]",any,atom`, "refused: the atom '[]'"},
	)
	check(t, Length, row{`'héé',any`, "3"}, row{`f(a),any`, "throws"})
	check(t, Number,
		row{`'0x1A',name,lax`, "26"},
		row{`" -1",spelled,strict`, "-1"},
		row{`a,name,lax`, "fails"},
		row{`"a",spelled,strict`, "throws"},
		row{`'1.5',name,lax`, "refused: floats"},
		row{`'4000000000',name,lax`, "refused: overflow"},
	)
}

func TestParts(t *testing.T) {
	check(t, Join, row{`[a,1,"b"],-,atom`, `'a-1-b'`}, row{`[[a]],'',atom`, "throws"})
	check(t, Pieces, row{`'a--1',-`, `[a,'','1']`}, row{`a,''`, "throws"})
	check(t, Fields, row{`" a , ,b",","," "`, `["a","","b"]`}, row{`"/a//b/","/","/"`, `["a","b"]`})
	check(t, Slice, row{`'héllo',1,2,string`, `"él"`}, row{`abc,2,2,atom`, "fails"}, row{`abc,-1,1,atom`, "fails"})
	check(t, Places, row{`'éaaa',aa`, "[1,2]"}, row{`a,''`, "[0,1]"})
	check(t, Normalized, row{`" a \n b ",atom`, `'a b'`})
}

func TestCharacters(t *testing.T) {
	check(t, InClass,
		row{`é,alpha`, "true"}, row{`'_',alpha`, "fails"}, row{`ab,alpha`, "throws"},
		row{`'٣',digit`, "refused: U+0663"}, row{`a,paren`, "refused: paren"})
	check(t, TypeArgument, row{`'7',digit,char`, "7"}, row{`'A',upper,code`, "97"}, row{`a,upper,char`, "fails"})
	check(t, Code, row{`"a"`, "97"})
	check(t, Upper, row{`'éß1',string`, `"Éß1"`})
	check(t, Lower, row{`'É',atom`, `é`})
}

func TestWriting(t *testing.T) {
	check(t, Written,
		row{`f('A',"b",[-(1,-1)],*(+(a,b),c)),[],string`, `"f('A',\"b\",[1- -1],(a+b)*c)"`},
		row{`-(a),[],atom`, "refused: writing the term"},
		row{`likes(a,b),[likes],atom`, "refused: likes(a,b)"},
	)
	check(t, Format,
		row{`"~w and ~a~n",[[1,"s"],b],[],string`, `"[1,s] and b\n"`},
		row{"\"~|~`0t~d~2+:~|~`0t~d~2+\",[8,5],[],atom", `'08:05'`},
		row{`"~2D ~*c",[1234567,2,97],[],string`, `"12,345.67 aa"`},
		row{`"~w",[],[],string`, "throws"},
		row{`"~e",[1],[],string`, "refused: ~e"},
		row{`"~2f",[/(1,3)],[],string`, "refused: floats"},
	)
}
