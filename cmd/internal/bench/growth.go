//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
)

// A growth is a workload that is run at a size and at ten times that size.
type growth struct {
	name     string
	size     int
	sheet    func(w io.Writer, n int)
	table    func(w io.Writer, n int) // written to data.csv
	commands []string
}

func manyLines(w io.Writer, n int) {
	fmt.Fprintln(w, "x_0 := 1 m")
	for i := 1; i <= n/5; i++ {
		fmt.Fprintf(w, "# Step %d starts from {x_%d}.\nb_%[1]d := %[3]d mm # Width\nf_%[1]d(y) := if y > b_%[1]d { y/2 } else { y + b_%[1]d }\n"+
			"x_%[1]d := f_%[1]d(x_%[2]d) + sqrt(b_%[1]d*x_0) =\ncheck x_%[1]d <= 100 m\n", i, i-1, 100+i%700)
	}
}

func storms(w io.Writer, n int) {
	fmt.Fprintln(w, "case,H [m],T [s]")
	for i := range n {
		fmt.Fprintf(w, "storm %d,%.3f,%.2f\n", i, 0.5+float64(i%1000)/1000, 4+float64(i%300)/100)
	}
}

func typedTable(w io.Writer, n int) {
	fmt.Fprintln(w, "t := table {\n| H [m] | T [s] |")
	for i := range n {
		fmt.Fprintf(w, "| %.3f | %.2f |\n", 0.5+float64(i%1000)/1000, 4+float64(i%300)/100)
	}
	fmt.Fprintln(w, "}\nsum(t.H .* t.T) =")
}

func fixed(text string) func(io.Writer, int) {
	return func(w io.Writer, n int) { io.WriteString(w, strings.ReplaceAll(text, "COUNT", fmt.Sprint(n))) }
}

func measureGrowth(reken, scratch string) error {
	all := []string{"run", "check", "update", "fmt", "report -o out.html"}
	evaluating := slices.Delete(slices.Clone(all), 3, 4) // for a sheet whose text does not grow
	if err := os.Chdir(scratch); err != nil {
		return err
	}
	fmt.Println("| What grows | Command | Cost | At ten times the size | Time | Memory |\n|---|---|---|---|---|---|")
	for _, g := range []growth{
		{"5,000 lines", 5000, manyLines, nil, all},
		{"100,000 rows in the sheet", 100_000, typedTable, nil, all},
		{"100,000 rows in a file", 100_000, fixed("t := read_table(\"data.csv\")\ntotal := 0\nfor row in t { total := total + row.H*row.T }\ntotal =\n"), storms, evaluating},
		{"10,000 cases", 10_000, fixed("H := 1 m\nT := 5 s\np := goda(H: H, T: T, h: 6 m, rho: 1025 kg/m³).p1 =\n"), storms, []string{"run --cases data.csv -o out.csv"}},
		{"100,000 elements set", 100_000, fixed("v := []\nfor i in 1..COUNT { v[length(v)] := i*(1 m) }\nsum(v) =\n"), nil, evaluating},
		{"100,000 elements stacked", 100_000, fixed("v := []\nfor i in 1..COUNT { v := stack(v, i*(1 m)) }\nsum(v) =\n"), nil, evaluating},
	} {
		for _, command := range g.commands {
			var costs [2]cost
			for i, n := range []int{g.size, 10 * g.size} {
				prepare := func() error { return errors.Join(write("sheet.reken", g.sheet, n), write("data.csv", g.table, n)) }
				var err error
				if costs[i], err = measure(prepare, append(append([]string{reken}, strings.Fields(command)...), "sheet.reken")...); err != nil {
					return err
				}
			}
			fmt.Printf("| %s | `%s` | %v | %v | ×%.1f | ×%.1f |\n", g.name, strings.Fields(command)[0], costs[0], costs[1],
				costs[1].seconds/costs[0].seconds, costs[1].megabytes/costs[0].megabytes)
		}
	}
	return nil
}

// write streams to the file, since the memory of this process counts towards the peak of those that it starts.
func write(name string, content func(io.Writer, int), n int) error {
	if content == nil {
		return nil
	}
	file, err := os.Create(name)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	content(w, n)
	return errors.Join(w.Flush(), file.Close())
}
