package repl

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/stdlib"
)

func newForTest(out io.Writer) *REPL {
	w := terminal.New(out)
	return New(Config{Options: sheet.Options{Library: stdlib.Library()}, Out: w, Err: w, Bound: context.WithCancel,
		Complain: func(err error) { fmt.Fprintln(out, err) }, SheetName: strings.Clone})
}

func filter(t testing.TB, in io.Reader) string {
	var out strings.Builder
	if err := newForTest(&out).Filter(context.Background(), in); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestFilterReadsEveryEncodingInAnyPieces(t *testing.T) {
	const text = "a := if false { 1 }\r\nelse { 20 °C }\r\na\r\nnothing"
	little, big := "\xFF\xFE", ""
	var legacy []byte
	for _, r := range text {
		little, big, legacy = little+string([]byte{byte(r), 0}), big+string([]byte{0, byte(r)}), append(legacy, byte(r))
	}
	for name, data := range map[string]string{"UTF-8": text, "marked": "\uFEFF" + text, "Windows-1252": string(legacy),
		"UTF-16LE": little, "UTF-16BE": big, "CR": strings.ReplaceAll(text, "\n", "")} {
		for _, in := range []io.Reader{strings.NewReader(data), iotest.OneByteReader(strings.NewReader(data))} {
			if got := filter(t, in); !strings.HasPrefix(got, "20 °C\n<input>:4:1: error: `nothing`") {
				t.Errorf("%s gives %q", name, got)
			}
		}
	}
}

func TestFilterTakesALongLine(t *testing.T) {
	if got := filter(t, strings.NewReader("sum(["+strings.Repeat("1, ", 99_999)+"1]) == 100000\n")); got != "true\n" {
		t.Error(got)
	}
}

func TestFilterAnswersBeforeTheInputEnds(t *testing.T) {
	in, questions := io.Pipe()
	replies, out := io.Pipe()
	go newForTest(out).Filter(t.Context(), in)
	lines := bufio.NewReader(replies)
	for _, exchange := range [][2]string{{"1 + 1\n", "2\n"}, {"f(x) := { x }\n{a: f(ans)}\n", "{a: 2}\n"}, {"1 +\n", ""}, {"2\n", "3\n"},
		{"if true { 4 }\n", ""}, {"else { 5 }\n", "4\n"}, {"x\n", "<input>:8:1: error: `x` is not defined\n"}} {
		io.WriteString(questions, exchange[0])
		if exchange[1] == "" {
			continue
		}
		if got, _ := lines.ReadString('\n'); got != exchange[1] {
			t.Fatalf("%q is answered by %q", exchange[0], got)
		}
	}
	replies.Close()
}

func TestTab(t *testing.T) {
	r := newForTest(io.Discard)
	r.run(t.Context(), "h_outer := 1 m; w := {force: 1, form: 2}; f(alpha, b) := 1\n", 1)
	for typed, want := range map[string]string{
		"2*h_ou": "2*h_outer", "w.fo": "w.force w.form", "f(al": "f(alpha: ", "f(1, ": "f(1, b: ", `2*\alpha`: "2*α", `\et`: "η",
		`\ph`: "φ", `\p`: `\permil \phi \pi \psi`, "3 kno": "3 knot 3 knots", ":un": ":undo", ":why h_": ":why h_outer", "  ": "      ",
	} {
		start, words := r.complete("", typed)
		for i := range words {
			words[i] = typed[:start] + words[i]
		}
		if got := strings.Join(words, " "); got != want {
			t.Errorf("%q gives %q, not %q", typed, got, want)
		}
	}
}

func TestPastedTabsAreSpaces(t *testing.T) {
	var got strings.Builder
	copyKeys(&got, strings.NewReader("a\t"+pasteStart+"b\tc\r\nd\r"+pasteEnd+"\t\x1b[A\x1b"))
	if want := "a\tb c\rd\r\t\x1b[A\x1b"; got.String() != want {
		t.Errorf("got %q", got.String())
	}
}

func TestStateFolder(t *testing.T) {
	state := t.TempDir()
	for _, c := range []struct{ system, xdg, want string }{
		{"linux", "", "home/.local/state"}, {"linux", "relative", "home/.local/state"}, {"darwin", state, state},
		{"darwin", "", "home/Library/Application Support"}, {"windows", "", "local"},
	} {
		env := map[string]string{"XDG_STATE_HOME": c.xdg, "LocalAppData": "local"}
		if got := stateFolder(c.system, func(name string) string { return env[name] }, "home"); got != filepath.FromSlash(c.want) {
			t.Errorf("%v gives %s", c, got)
		}
	}
}

func TestHistoryIsSharedAndBounded(t *testing.T) {
	path := filepath.Join(t.TempDir(), "reken", "history")
	var writers sync.WaitGroup
	for _, name := range []string{"a", "b"} {
		writers.Go(func() {
			for i := range 400 {
				(&history{path}).add(fmt.Sprint(name, i))
			}
		})
	}
	writers.Wait()
	if got := (&history{path}).read(); len(slices.Compact(slices.Sorted(slices.Values(got)))) != 800 {
		t.Errorf("%d of 800 lines are kept", len(got))
	}
	os.WriteFile(path, []byte(strings.Repeat("old\n", 5000)+"last\n"), 0o600)
	(&history{path}).read()
	if data, _ := os.ReadFile(path); string(data) != strings.Repeat("old\n", 999)+"last\n" {
		t.Errorf("the file has %d bytes", len(data))
	}
}

func BenchmarkFilter(b *testing.B) {
	var text strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&text, "x%d := %d m * 2 =\n", i, i)
	}
	for b.Loop() {
		filter(b, strings.NewReader(text.String()))
	}
}

func TestTakingBackLeavesNoTrace(t *testing.T) {
	const start = "a := 1\nv := [1, 2]\nv[2] := 3\nf(x) := x + a\ngiven { a^2 == 4 }\n7\n"
	const probe = ":vars\nb\ni\nf(1)\n2 k\npi\nfind(a)\nsin(0)\n"
	want := filter(t, strings.NewReader(start+"\n\n"+probe))
	for _, line := range []string{"a := 2", "b := 2", "[a, b] := [5, 6]", "v[0] := 9", "for i in 0..5 { v[i] := i; b := i }", "f(x) := 0",
		"sin(x) := 1", "pi := 3", "unit k := 2 m", "set digits 9", "given { a < 0 }", "a := find(a)", "if true { b := 1 }", "a := 5; b := 6"} {
		if got := filter(t, strings.NewReader(start+line+"\n:undo\n"+probe)); got != want {
			t.Errorf("after %s and :undo:\n%s\nwant:\n%s", line, got, want)
		}
		if got := filter(t, strings.NewReader(start+line+"; 1/0\n\n"+probe)); !strings.HasSuffix(got, strings.TrimPrefix(want, "7\n")) {
			t.Errorf("after %s has failed:\n%s\nwant:\n%s", line, got, want)
		}
	}
}
