package tabular

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func withNames(options Options) Options {
	options.IsUnit = func(text string) bool { return slices.Contains(strings.Fields("m mm s t kN % W/(m*K) H L"), text) }
	options.NameOf = func(head string) string { return strings.Join(strings.Fields(head), "_") }
	return options
}

// outcome writes a table as "a[m] b | 1 "x" | …" with its warnings behind it, or else the problem.
func outcome(data []byte, options Options) string {
	table, err := Read(context.Background(), "f", data, withNames(options))
	if problem := new(Error); errors.As(err, &problem) {
		return "error: " + problem.Message + "; " + problem.Hint
	} else if err != nil {
		return "error: " + err.Error()
	}
	var words []string
	for _, c := range table.Columns {
		words = append(words, strings.TrimSuffix(c.Name+"["+c.Unit+"]", "[]"))
	}
	for i := range table.Rows() {
		words = append(words, "|")
		for j := range table.Columns {
			if cell := table.Cell(i, j); cell.Kind == Number || cell.Kind == Truth {
				words = append(words, textOf(cell))
			} else {
				words = append(words, fmt.Sprintf("%q", cell.Text))
			}
		}
	}
	for _, warning := range table.Warnings {
		words = append(words, "warning: "+warning.Message)
	}
	return strings.Join(words, " ")
}

// expect compares an outcome, in which … stands for any text.
func expect(t *testing.T, got, want string) {
	t.Helper()
	pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*")
	if !regexp.MustCompile(pattern).MatchString(got) || !strings.Contains(want, "…") && got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestOneTableInManyForms(t *testing.T) {
	for name, text := range map[string]string{
		"plain":          "H [m],F [kN]\n1.5,1250\n-2,3\n",
		"marked, CRLF":   "\uFEFFH [m],F [kN]\r\n1.5,1250\r\n-2,3",
		"CR":             "H (m),F (kN)\r1.5,1250\r-2,3\r",
		"Dutch":          "H [m];F [kN]\n1,5;1.250,0\n-2;3\n",
		"quoted commas":  "H [m],F [kN]\n\"1,5\",1 250\n−2,3\n",
		"tabs":           "H[m]\tF[kN]\n15e-1\t1,250.00\n-2\t+3\n",
		"spaces":         "H [m]   F [kN]\n 1.5  1250\n-2  3\n",
		"declared":       "sep=;\nH [m];F [kN]\n1.5;1'250\n-2;3\n",
		"row of units":   "H,F\nm,[kN]\n1.5,1250\n-2,3\n",
		"title":          "Loads, 2024;\n;\nH [m];F [kN]\n\n1,5;1250\n;\n-2;3\n;\n\nSource: a report\n",
		"details":        "Project,Gate\nBy,us\n\nH [m],F [kN]\n1.5,1250\n-2,3\n",
		"comments":       "# one, two, three, four\n# 5 rows\nH [m],F [kN]\n1.5,1250\n-2,3\n",
		"groups":         "Wave,Load\nH [m],F [kN]\n1.5,1250\n-2,3\n",
		"offset, padded": ",H [m] , F [kN],\n, 1.5 , 1250,\n,-2,3,\n",
		"UTF-16":         strings.Join(strings.Split("H [m]\tF [kN]\n1,5\t1250\n-2\t3\n", ""), "\x00") + "\x00",
		"Windows-1252":   "H [m];F [kN]\n1,5;1\xA0250\n\x962;3\n",
	} {
		t.Run(name, func(t *testing.T) { expect(t, outcome([]byte(text), Options{}), "H[m] F[kN] | 1.5 1250 | -2 3") })
	}
}

func TestDoubtsAndWhatSettlesThem(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"a;b\n1,250;3", Options{}, `error: "1,250" in line 2, column 1 of f could be 1250 or 1.25; …decimal:`},
		{"a;b\n1,250;3", Options{Decimal: ','}, "a b | 1.25 3"},
		{"a;b\n1,250;3", Options{Decimal: '.'}, "a b | 1250 3"},
		{"a;b\n1,250;0,500", Options{}, "a b | 1.25 0.5"},
		{"a;b\n1.250;0,5", Options{}, `a b | 1250 0.5 warning: "1.250"…is read as 1250`},
		{"a,b\n1.250,3", Options{}, "a b | 1.25 3"},
		{"a,b\n\"1,250\",3", Options{}, "error: …could be 1250 or 1.25"},
		{"a;b\n1,250e3;3", Options{}, "a b | 1250 3"},
		{"a;b\n1.5;1\n2,5;1", Options{}, `error: "2,5" in line 3…but "1.5" in line 2`},
		{"a;b\n1.5;1", Options{Decimal: ','}, "error: …no number with a decimal comma"},
		{"a;b\n1.10;1,5", Options{Decimal: ',', Text: []string{"a"}}, `a b | "1.10" 1.5`},
		{"a,b\n1,2", Options{Text: []string{"c"}}, "error: f has no column `c`…a, b"},
		{"H [m]\n1,5\n2", Options{}, "H[m] | 1.5 | 2"},
		{"a,b\n1,5\n2,5", Options{}, "a b | 1 5 | 2 5"},
		{"a,b\n1,5,2\n2,5", Options{}, "error: line 2 of f has 3 cells…decimal comma"},
		{"a,b,c\n1,5,2,\n2,5,", Options{}, "error: line 2 of f has 4 cells…"},
		{"1,2\n3,4", Options{Header: NoHeader}, "error: …one number or two"},
		{"1,2\n3,4", Options{Header: NoHeader, Separator: ','}, "A B | 1 2 | 3 4"},
		{"x,1.5\ny,2", Options{}, "error: line 1 of f does not look like a head…header: 0"},
		{"depth,2020\n1,2", Options{}, "depth 2020 | 1 2"},
		{"t,H,L\n1,2,3", Options{}, "t H L | 1 2 3"},
		{"# x,y\n1,2", Options{}, "#_x y | 1 2"},
		{"a,b\n-,-\n1,2", Options{}, "a b | 1 2"},
		{"a,b\nm,secs\n1,2", Options{}, `error: "secs" in line 2, column 2 of f is not a unit…units: {b:`},
		{"a [m],b\nmm,s\n1,2", Options{}, "error: …the head above it has"},
		{"z [m NAP],b\n1,2", Options{Units: map[string]string{"z": "m"}}, "z[m] b | 1 2"},
		{"f(t),b\n1,2", Options{}, "error: …function of t"},
		{"k (W/(m*K)),F (design),n [-]\n1,2,3", Options{}, "k[W/(m*K)] F_design n | 1 2 3"},
		{"a,a\n1,2", Options{}, "a a_2 | 1 2 warning: …second column"},
		{"a,b\nx,1\nTotal,1", Options{}, "error: line 3 of f looks like totals…last: 2"},
		{"a,b\nx,1\nTotal,1", Options{Last: 2}, `a b | "x" 1`},
		{"a,b\nmin,1\nmax,2", Options{}, `a b | "min" 1 | "max" 2`},
		{"a,b\n1,2\n\nc,d\n3,4", Options{}, "error: line 4 of f looks like the head of a second table…"},
		{"a,b\n1,2\n\nc,d\n3,4", Options{Header: 4}, "c d | 3 4"},
		{"Rev,3\n\na,b\n1,2", Options{}, "a b | 1 2 warning: line 1 of f is left out…"},
		{"a,b\n1,\nn/a,2\nca. 3,4\n5,6", Options{}, `a b | 1 "" | "n/a" 2 | "ca. 3" 4 | 5 6`},
		{"id,day,ok,L,k\n007,01.02.2024,TRUE,300 mm,2H\n12,2024-02-01,onwaar,5%,3H", Options{},
			`id day ok L k | "007" "01.02.2024" true 300 mm "2H" | "12" "2024-02-01" false 5 % "3H"`},
		{"a,b\n12\" pipe,3\n\"x\ny\",4", Options{}, `a b | "12\" pipe" 3 | "x\ny" 4`},
		{"a,b\nx,1\n\"y,2\nz,3", Options{}, "error: line 3 of f has a quotation mark…"},
		{"a,b\n1e999,1", Options{}, "error: …too large"},
		{"a;b\n", Options{}, "a b"},
		{" \n", Options{}, "error: f is empty…"},
		{"\xD0\xCF\x11\xE0", Options{}, "error: …xls"},
	} {
		t.Run(c.text, func(t *testing.T) { expect(t, outcome([]byte(c.text), c.options), c.want) })
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.SampledFrom([]string{"f.csv", "f.tsv", "f.xlsx"}).Draw(t, "name")
		options := Options{Decimal: rapid.SampledFrom([]byte{0, ','}).Draw(t, "decimal")}
		number := rapid.OneOf(rapid.Float64Range(-1e300, 1e300), rapid.Map(rapid.IntRange(-9999, 9999), func(n int) float64 { return float64(n) / 1000 }))
		numbers := rapid.SliceOfN(number, 1, 5).Draw(t, "numbers")
		text := rapid.StringMatching(`[=+@x-]q[a-c,;"\t ]{0,6}z`).Draw(t, "text")
		columns := []Column{{Name: "a", Unit: "m"}, {Name: "b"}}[:rapid.IntRange(1, 2).Draw(t, "columns")]
		content := Content{columns, len(numbers), func(row, column int) Cell {
			return []Cell{{Kind: Number, Number: numbers[row]}, {Kind: Text, Text: text}}[column]
		}}
		data, err := Write(context.Background(), name, content, options)
		if err != nil {
			t.Fatal(err)
		}
		table, err := Read(context.Background(), name, data, withNames(Options{}))
		if err != nil || len(table.Warnings) > 0 || table.Rows() != len(numbers) || len(table.Columns) != len(columns) {
			t.Fatalf("%q reads as %s", data, outcome(data, Options{}))
		}
		for i := range numbers {
			for j := range columns {
				if got, want := table.Cell(i, j), content.Cell(i, j); got != want {
					t.Fatalf("%v came back as %v", want, got)
				}
			}
		}
	})
}

func TestReadMatrix(t *testing.T) {
	for text, want := range map[string]string{
		"Run 3, east\nx y\n1 2.5\n\n-3\t4e1\n": "[1 2.5 -3 40] 2 <nil>",
		"1, 2\n3,4":                            "[1 2 3 4] 2 <nil>",
		"1,5 2,5":                              `…"5 2" on line 1 of f is not a number`,
		"1;2\n3 4":                             `…"1;2" on line 1`,
		"1 2\n3":                               "…line 2 has 1",
		"1 2\n3 x":                             `…"x" on line 2`,
		"none":                                 "…no line that starts with a number",
	} {
		numbers, columns, err := ReadMatrix(t.Context(), "f", []byte(text))
		expect(t, fmt.Sprintf("%v %d %v", numbers, columns, err), want)
	}
}

func TestReadingHonoursCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, "f", []byte("a,b\n1,2\n"), withNames(Options{})); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"a [m],b\n1.5,\"x\"\n", "T\n\na;b\nm;s\n1,5;1.250\nTotal;3\n", "sep=|\na|b\n1 mm|n/a", "# c\nx [m] y\n1 2\n"} {
		f.Add([]byte(seed), int8(0), false)
	}
	f.Add([]byte(`<row r="1"><c r="A1" t="s"><v>0</v></c></row><row><c s="1"><f>A</f><v>45000.5</v></c><c t="inlineStr"><is><t>x</t></is></c></row>`), int8(0), true)
	f.Fuzz(func(t *testing.T, data []byte, header int8, asWorksheet bool) {
		if asWorksheet {
			data = packWorkbook(t, "", string(data))
		}
		_, _, _ = ReadMatrix(t.Context(), "f", data)
		table, err := Read(t.Context(), "f", data, withNames(Options{Header: max(NoHeader, int(header)%4)}))
		if err != nil {
			return
		}
		seen := map[string]bool{"": true}
		for j, column := range table.Columns {
			if seen[column.Name] {
				t.Errorf("the name %q is empty or repeated", column.Name)
			}
			seen[column.Name] = true
			for i := range table.Rows() {
				if c := table.Cell(i, j); c.Kind == uncomputed || math.IsNaN(c.Number) || math.IsInf(c.Number, 0) {
					t.Errorf("%s is %v", table.Place(i, j), c)
				}
			}
		}
		if len(table.Columns) == 0 {
			t.Error("a table without columns")
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{10_000, 1_000_000} {
		data := []byte("name;t [s];H [m];F [kN]\n" + strings.Repeat("storm;3600;1,453;1234,56\n", rows))
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				if _, err := Read(b.Context(), "f", data, withNames(Options{})); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
