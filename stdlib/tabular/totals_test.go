package tabular

import (
	"strings"
	"testing"
)

func TestTotalsByTheirSum(t *testing.T) {
	for text, want := range map[string]string{
		"n,F\na,2\nb,4\n,6":                                        "error: line 4 of f looks like totals…",
		"n,F\n1,2\n2,4\n,6":                                        "error: line 4 of f looks like totals…",
		"n,F\na,2\nb,4\nTotal load,6":                              "error: line 4 of f looks like totals…",
		"n;F\na;2,33\nb;4,33\nGesamtlast;6,67":                     "error: line 4 of f looks like totals…",
		"n,F\na,2 kN\nb,4 kN\nSum of all,6 kN":                     "error: line 4 of f looks like totals…",
		"n,F\na,2\nb,4\nSubtotal,6\n" + strings.Repeat("c,1\n", 6): "error: line 4 of f looks like totals…",

		"n,F\na,2\nb,4\nTotal,5":                   "error: line 4 of f looks like totals…",
		"n,F,note\n1,5,low\n2,6,mid\n3,8,":         `n F note | 1 5 "low" | 2 6 "mid" | 3 8 ""`,
		"n,how,c\nsand,effective,2\nclay,total,40": `n how c | "sand" "effective" 2 | "clay" "total" 40`,
		"n,Q\nRhine,2200\nSomme,35":                `n Q | "Rhine" 2200 | "Somme" 35`,
		"n,F\na,2\nb,4\nTotal height,7":            `n F | "a" 2 | "b" 4 | "Total height" 7`,
		"n,F\na,2\nb,4\n,7":                        `n F | "a" 2 | "b" 4 | "" 7`,
		"n,F\na,1\nb,2\nc,3":                       `n F | "a" 1 | "b" 2 | "c" 3`,
		"n,F\na,1\n,2\n,3":                         `n F | "a" 1 | "" 2 | "" 3`,
		"x,F\n1,10\n2,20\n3,30":                    "x F | 1 10 | 2 20 | 3 30",
		"n,F\nwinter,1\nfall,2\nsummer,3":          `n F | "winter" 1 | "fall" 2 | "summer" 3`,
	} {
		expect(t, outcome([]byte(text), Options{}), want)
	}
}

func TestTotalsByTheirFormula(t *testing.T) {
	const rows = `<row><c t="s"><v>0</v></c></row><row><c><v>2</v></c></row><row><c><v>4</v></c></row>`
	for formula, want := range map[string]string{
		"SUM(A2:A3)":             "error: row 4 of f looks like totals…",
		"SUBTOTAL(9,$A$2:$A$3)":  "error: row 4 of f looks like totals…",
		"SUBTOTAL(109,Loads[a])": "error: row 4 of f looks like totals…",
		"SUM(B2:B3)":             "a | 2 | 4 | 6",
		"SUM(Other!A2:A3)":       "a | 2 | 4 | 6",
		"12-SUM(A2:A3)":          "a | 2 | 4 | 6",
	} {
		expect(t, outcome(packWorkbook(t, "", rows+"<row><c><f>"+formula+"</f><v>6</v></c></row>"), Options{}), want)
	}
}
