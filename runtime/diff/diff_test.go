package diff

import (
	"context"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

// compare takes sheets whose lines are separated by " ; ".
func compare(old, new string) *Report {
	record := func(text string) *Trace {
		options := sheet.Options{Library: value.NewLibrary(), Read: func(string) ([]byte, error) { return nil, fs.ErrNotExist }}
		return Record(context.Background(), source.NewFile("a.reken", strings.ReplaceAll(text, " ; ", "\n")), options)
	}
	return Compare(record(old), record(new))
}

func summary(r *Report) string {
	var lines []string
	because := func(causes []*Change) (text string) {
		for _, c := range causes {
			text += fmt.Sprintf(" <%s:%d", c.Name, c.Line)
		}
		return text
	}
	moved := func(m *Move) (text string) {
		if m == nil {
			return ""
		}
		parts := m.Parts
		if parts == nil {
			parts = []Part{m.Part}
		}
		for _, p := range parts {
			old, new := p.Texts(m.Style)
			text += fmt.Sprintf("%s(%s>%s)", p.Path, old, new)
		}
		return text
	}
	for _, c := range r.Changes {
		lines = append(lines, fmt.Sprintf("%s %s:%d%s", c.Kind, c.Name, c.Line, moved(c.Move)))
	}
	for _, m := range r.Results {
		lines = append(lines, m.Name+moved(m.Move)+because(m.Causes))
	}
	for _, m := range r.Added {
		lines = append(lines, m.Name+moved(m.Move))
	}
	for _, f := range r.Checks {
		lines = append(lines, fmt.Sprintf("flip %d %v%s", f.Line, f.New != nil && f.New.Passed, because(f.Causes)))
	}
	if len(r.Broken)+len(r.Mended) > 0 {
		lines = append(lines, fmt.Sprintf("errors +%d -%d", len(r.Broken), len(r.Mended)))
	}
	return strings.Join(lines, "; ")
}

func TestCompare(t *testing.T) {
	for _, c := range []struct{ name, old, new, want string }{
		{"layout", "a := 1 m ; b := a*2 =", "## Title ; a:=1.0 m # Length ; // remark ; b := (a * (2)) = 2 m", ""},
		{"units", "a := 1 m ; b := a + 1 m =", "a := 1000 mm ; b := a + 100 cm = mm", ""},
		{"spelling of a unit", "a := 2 m² ; b := a·3 kN/m² =", "a := 2 m^2 ; b := a*3 kPa =", ""},
		{"arrays in other units", "v := [1, 2] m", "v := [1 m, 2000 mm]", ""},
		{"arrays in other units in a formula", "a := 2 ; v := a*([1, -2] m) =", "a := 2 ; v := a*([1000, -2000] mm) =", ""},
		{"a sign in such an array", "a := 2 ; v := a*([1, -2] m) =", "a := 2 ; v := a*([1, 2] m) =", "formula v:2; v[1](-4 m>4 m) <v:2"},
		{"a value in prose", "a := 1 ; b := 2*a ; # It is {b} ; c := 0*b =", "a := 2 ; b := 2*a ; # It is {b} ; c := 0*b =", "input a:1(1>2); b(2>4) <a:1"},
		{"brackets that matter", "a := 2 ; b := a*a + 1 =", "a := 2 ; b := a*(a + 1) =", "formula b:2; b(5>6) <b:2"},
		{"an input", "a := 1 m ; c := 2 ; b := a*c =", "a := 1500 mm ; c := 2 ; b := a*c = m", "input a:1(1000 mm>1500 mm); b(2 m>3 m) <a:1"},
		{"a small step", "a := 1 ; a*2 =", "a := 1.000001 ; a*2 =", "input a:1(1>1.000001); a*2(2>2.000002) <a:1"},
		{"a dimension", "a := 1 m", "a := 1 s", "input a:1(1 m>1 s)"},
		{"turns for radians", "f := 1 Hz", "f := 1 rad/s", "input f:1(1 Hz>1 rad/s)"},
		{"a relative tolerance", "check 100 == 101 within 2 %", "check 100 == 101 within 0.02", "formula check 100 == 101 within 0.02:1; flip 1 false <check 100 == 101 within 0.02:1"},
		{"an absorbed change", "a := 1 ; c := 1 ; b := if a > 5 { a } else { 5 } ; b*c =", "a := 2 ; c := 3 ; b := if a > 5 { a } else { 5 } ; b*c =",
			"input a:1(1>2); input c:2(1>3); b*c(5>15) <c:2"},
		{"through a function", "k := 2 ; f(x) := k*x ; f(3) =", "k := 4 ; f(x) := k*x ; f(3) =", "input k:1(2>4); f(3)(6>12) <k:1"},
		{"through a unit", "unit load := 2 kN ; F := 3 load ; F = kN", "unit load := 4 kN ; F := 3 load ; F = kN", "formula unit load:1; F(6 kN>12 kN) <unit load:1"},
		{"through a loop", "n := 2 ; s := 0 ; for i in 1..n { s := s + i } ; s =", "n := 3 ; s := 0 ; for i in 1..n { s := s + i } ; s =", "input n:1(2>3); s(3>6) <n:1"},
		{"the first index", "v := [5, 6] ; v[1] =", "set origin 1 ; v := [5, 6] ; v[1] =", "added set origin:1; v[1](6>5) <set origin:1"},
		{"an output that is not shown", "a := 1 ; b := a*2 ; c := b*2", "a := 2 ; b := a*2 ; c := b*2", "input a:1(1>2); c(4>8) <a:1"},
		{"a load case put in", "h := 1 ; p := 2*h = ; h := 3 ; p := 2*h =", "h := 1 ; p := 2*h = ; h := 2 ; p := 2*h = ; h := 3 ; p := 2*h =", "added h:3; added p:4; h(>2); p(>4)"},
		{"the second of two", "h := 1 ; p := 2*h = ; h := 3 ; p := 2*h =", "z := 0 ; h := 1 ; p := 2*h = ; h := 4 ; p := 2*h =", "added z:1; input h:4(3>4); p(6>8) <h:4; z(>0)"},
		{"values swapped", "h := 1 ; a := h = ; h := 2 ; b := h =", "h := 2 ; a := h = ; h := 1 ; b := h =", "input h:1(1>2); input h:3(2>1); a(1>2) <h:1; b(2>1) <h:3"},
		{"a definition that hides another", "h := 1 ; a := h =", "h := 1 ; h := 2 ; a := h =", "added h:2; a(1>2) <h:2; h(>2)"},
		{"one that no longer does", "h := 1 ; h := 2 ; a := h =", "h := 1 ; a := h =", "removed h:2; a(2>1) <h:2"},
		{"lines in another order", "a := 1 ; b := 2 ; check a < b ; check a < 5", "b := 2 ; a := 1 ; check a < 5 ; check a < b", ""},
		{"an order that matters", "h := 1 ; a := h = ; h := 2", "h := 1 ; h := 2 ; a := h =", "reordered h:2; a(1>2) <h:2"},
		{"fields", "r := {a: 1, b: 2} ; k := 1 ; r.a*k =", "r := {a: 1, b: 3, c: 4} ; k := 2 ; r.a*k =", "input r:1.b(2>3).c(>4); input k:2(1>2); r.a*k(1>2) <k:2"},
		{"a matrix", "M := [1, 2;3, 4]", "M := [1, 2;5, 4]", "input M:1[1, 0](3>5)"},
		{"a longer vector", "v := [1, 2]", "v := [1, 2, 3]", "input v:1([1, 2]>[1, 2, 3])"},
		{"a check flips", "a := 1 ; check a < 2", "a := 3 ; check a < 2", "input a:1(1>3); flip 2 false <a:1"},
		{"a check is loosened", "a := 3 ; check a < 2", "a := 3 ; check a < 4", "formula check a < 4:2; flip 2 true <check a < 4:2"},
		{"a check is dropped", "a := 3 ; check a < 2", "a := 3", "removed check a < 2:2"},
		{"a check is not reached", "a := 1 ; check 1/a < 2", "a := 0 ; check 1/a < 2", "input a:1(1>0); flip 2 false <a:1; errors +1 -0"},
		{"an error spoils a result", "a := 1 ; b := 1/a =", "a := 0 ; b := 1/a =", "input a:1(1>0); b(1>) <a:1; errors +1 -0"},
		{"a syntax error is mended", "a := 1 + * 2 ; a =", "a := 3 ; a =", "formula a:1; a(>3) <a:1; a(>3) <a:1; errors +0 -1"},
		{"an old error stays", "1 m + 1 s =", "x := 1 ; 1 m + 1 s =", "added x:1; x(>1)"},
	} {
		if got := summary(compare(c.old, c.new)); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

func TestOfManyElementsThoseThatMovedMostAreListed(t *testing.T) {
	r := compare("k := 0 ; [1 + k*i for i in 0..99] =", "k := 1 ; [1 + k*i for i in 0..99] =")
	if m := r.Results[0]; m.Count != 99 || len(m.Parts) != maxParts || m.Parts[0].Path != "[88]" || m.Parts[maxParts-1].Percent() != 9900 {
		t.Errorf("%d parts: %s", m.Count, summary(r))
	}
}

// In a random web of sums of positive numbers, a result moves if and only if a raised input lies behind it.
func TestCausesAreTheRaisedInputsBehindAResult(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		var old, new, want []string
		var behind [][]int
		for i := range 25 {
			if i < 2 || random.IntN(3) == 0 {
				size, raised := 1+random.IntN(9), random.IntN(2)
				old, new = append(old, fmt.Sprintf("x%d := %d m", i, size)), append(new, fmt.Sprintf("x%d := %d mm", i, 1000*(size+raised)))
				behind = append(behind, []int{i}[:raised])
				continue
			}
			a, b := random.IntN(i), random.IntN(i)
			old, new = append(old, fmt.Sprintf("x%d := x%d + x%d =", i, a, b)), append(new, fmt.Sprintf("x%d:=(x%d+x%d) = ft", i, a, b))
			if behind = append(behind, slices.Compact(slices.Sorted(slices.Values(slices.Concat(behind[a], behind[b]))))); behind[i] != nil {
				want = append(want, fmt.Sprintf("x%d%v", i, behind[i]))
			}
		}
		var got []string
		for _, r := range compare(strings.Join(old, " ; "), strings.Join(new, " ; ")).Results {
			var inputs []int
			for _, c := range r.Causes {
				inputs = append(inputs, c.Line-1)
			}
			got = append(got, fmt.Sprint(r.Name, inputs))
		}
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

// Whatever lines are edited, moved, put in or taken out, a result that moves has a cause.
func TestEveryMoveIsExplained(t *testing.T) {
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 2))
		name := func() string { return string(rune('a' + random.IntN(4))) }
		line := func() string {
			return []string{fmt.Sprintf("%s := %d", name(), random.IntN(3)), name() + " := " + name() + " + 2*" + name() + " =",
				name() + " =", "check " + name() + " < " + name()}[random.IntN(4)]
		}
		old := []string{"a := 1", "b := 2", "c := 3", "d := 4"}
		for range 10 {
			old = append(old, line())
		}
		new := slices.Clone(old)
		for range 1 + random.IntN(3) {
			switch i, j := random.IntN(len(new)), random.IntN(len(new)); random.IntN(3) {
			case 0:
				new = slices.Insert(new, i, line())
			case 1:
				new = slices.Delete(new, i, i+1)
			default:
				new[i], new[j] = new[j], new[i]
			}
		}
		r := compare(strings.Join(old, " ; "), strings.Join(new, " ; "))
		if slices.ContainsFunc(r.Results, func(m *Result) bool { return len(m.Causes) == 0 }) ||
			slices.ContainsFunc(r.Checks, func(f *Flip) bool { return len(f.Causes) == 0 }) {
			t.Fatalf("seed %d:\n%q\n%q\n%s", seed, old, new, summary(r))
		}
	}
}

func BenchmarkCompare(b *testing.B) {
	var lines []string
	for i := range 5000 {
		lines = append(lines, fmt.Sprintf("x%d := x%d + 1 m =", i+1, i))
	}
	body := strings.Join(lines, " ; ")
	for b.Loop() {
		compare("x0 := 1 m ; "+body, "y := 0 ; x0 := 2 m ; "+body)
	}
}
