package report

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"html"
	"image"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/stdlib"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	unsafe "github.com/yuin/goldmark/renderer/html"
)

func build(t testing.TB, path, text string, comma bool) *Document {
	options := Options{Sheet: sheet.Options{Library: stdlib.Library()}, Version: "1.2.3", DecimalComma: comma}
	return New(t.Context(), sheet.Run(t.Context(), source.NewFile(path, text), options.Sheet), options)
}

func everything(t testing.TB) string {
	text, err := os.ReadFile("testdata/everything.reken")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

var (
	unseen = regexp.MustCompile(`(?s)<mphantom.*?</mphantom>|<span class="line">\d+</span>|<style>.*?</style>|<title>.*?</title>`)
	tags   = regexp.MustCompile(`<[^>]*>|[\s\x{a0}\x{2007}\x{2008}]`)
)

// seen returns the signs on a page, without spaces. A power is followed by ^, and a fraction stands in ⟨ ⟩.
func seen(d *Document) string {
	page := strings.NewReplacer("</msup>", "^", "</mfrac>", "⟩", "<mfrac", "⟨<").Replace(string(d.HTML()))
	return html.UnescapeString(tags.ReplaceAllString(unseen.ReplaceAllString(page, ""), ""))
}

// TestWhatIsShown gives a sheet, and then what its page must show, or with ! must not.
func TestWhatIsShown(t *testing.T) {
	for name, c := range map[string][]string{
		"three steps":            {"a := 15.75 m\nb := 12 m\nd := a - b =  # Depth", "d≔a−b=15.75m−12m=3.75mDepth"},
		"negative and powers":    {"a := -2\nh := 3 m\nb := a^2 - a*h^2 / (1 m²) =", "=(−2)2^−⟨−2⋅(3m)2^1m2^⟩=22"},
		"redefinition":           {"x := 1\nx := x + 1 =\nx := x*5 =", "x≔x+1=1+1=2", "x≔x⋅5=2⋅5=10"},
		"parameter":              {"x := 7\nk := 2\nintegral(x => k*x, 0, 1) =", "2⋅xdx", "!7dx"},
		"comprehension":          {"i := 7\nv := [1, 2]\nk := 3\nsum([k*v[i] for i in 0..1]) =", "3⋅v[i]", "!v[7]"},
		"local":                  {"q := 7\ny := if q > 0 {\nq := 1\nq + 2\n} else { 0 } =", "!7+2"},
		"inside a branch":        {"x := 7\nif x > 0 {\nx := 1\ny := x + 2 =\n}", "y≔x+2=3", "!7+2"},
		"guess":                  {"L := 15\ngiven { L^2 == 4 }\nL := find(L) =", "givenL2^=4L≔find(L)=2"},
		"own sqrt and e":         {"sqrt(x) := x\ne := 5\nsqrt(e) + π =", "sqrt(5)+π"},
		"gravity":                {"2 kg * g = N", "2kg⋅9.807m/s2^"},
		"scale":                  {"T := -5 °C\n2*(T -> K) =", "2⋅(268.15K)"},
		"shown on a scale":       {"T := 300 K = °C\n2*T =", "2⋅300K", "!2⋅26.85"},
		"shown in a unit":        {"F := 2 kN * 3 = N\n2*F =", "2⋅6000N"},
		"close numbers":          {"a := 12.3456*1\nb := 12.3451*1\na - b =", "12.3456−12.3451"},
		"close condition":        {"a := 1 + 1e-6\nif a > 1 { 2 } else { 3 } =", "if1.000001>1"},
		"element":                {"set origin 1\nv := [10, 20]\nr := {p: 3}\nv[1]*r.p =", "setorigin1", "=10⋅3=30"},
		"comparison":             {"a := 1\na == 2 =", "(a=2)=(1=2)=false"},
		"check":                  {"p := 4713 Pa\ncheck p <= 10 kN/m²  # Gate", "1of1checkpassed.", "Gate4.713kN/m2^≤10kN/m2^47.1%✓passed"},
		"check as it was shown":  {"w := (1 m)/125 = mm\nL := 6 N*m / (1 N)\ncheck w <= L/250", "⇒8mm≤24mm"},
		"limit typed in metres":  {"L := 6 m\nw := L/480 = 12.5 mm\ncheck w <= L/250", "12.5mm≤24mm52.1%", "!0.024"},
		"shown on a later line":  {"L := 6 m\nr := {w: L/480}\nr.w = mm\ncheck r.w <= L/250", "12.5mm≤24mm52.1%", "!0.024"},
		"tolerance not needed":   {"check 99 <= 100 within 2 %", "utilisation99%", "!of2%"},
		"tolerance":              {"check 101 <= 100 within 2 %", "50%of2%", "50%ofthetolerance"},
		"block that is shown":    {"x := {\nb := 2\nb + 1\n} =  # Sum", "x≔Sumb≔2b+1x=3Calc"},
		"large input":            {"N := 1.5e12\nk := 1.23456789\nN*k =", "=1.5×1012^⋅1.23456789="},
		"prose with an error":    {"a := 2 m\nr := {p: 3}\n# Of {a}, {nope}, {r.p} and {2*a}.", "Of2m,?,3and2⋅a."},
		"title as a caption":     {"plot([1, 2], title: \"Load\") =\nplot([1, 2], title: \"Load\") =  # Gate", "Figure1.LoadFigure2.Gate"},
		"limit keeps its digits": {"F := 113.135 kN*1\ncheck F == 113.15 kN within 0.5 %", "113.14kN≈113.15kN"},
		"nearly equal":           {"a := 2\ncheck a == 6.1/3 within 2 %", "⇒2≈⟨6.13⟩"},
		"no case is worst":       {"check [1, 2] == [1, 2]", "always;shownatthe1stelement", "!worst"},
		"sum between bounds":     {"sum(n => n^2, 1, 3) =", "∑n=13n2^=14"},
		"narrow failure":         {"check 1.00001 <= 1", "0of1checkpassed,1FAILED.", "100.001%"},
		"narrow pass":            {"a := 1 - 1e-6\ncheck a < 1", "⇒0.999999<1"},
		"check in a function":    {"f(x) := {\ncheck x < 1\nx\n}\nx := 0\ny := f(2)", "1FAILED", "⇒2<1"},
		"check not reached":      {"if false { check 1 < 2 }", "notreached", "!passed"},
		"nested arrays":          {"[1..100 for i in 1..100] =", "toolargetoshow"},
		"spoiled check":          {"a := 1 m + 1 s\ncheck a < 1 m", "Thissheethas1error.", "1notchecked", "!✓"},
		"stale":                  {"a := 2 m\n2*a = 5 m", "Thissheethas1staleresult.", "=4mstaleresult"},
		"syntax error":           {"a := 1\nb := *\nc := 2", "a≔1error:", "c≔2"},
		"prose":                  {"s := \"*x*\"\n# A {s} of {-1.5e-5 m^2}\n# and *more*.\n// hidden", "A*x*of−1.5×10⁻⁵m²andmore.", "!hidden"},
		"entities":               {`# &lt; \&lt; &#38;lt; &#65; &#xe000;0&#xe001; {6*7}`, "<&lt;&lt;A", "!4242"},
		"address as typed":       {`# <https://a.example/?b&copy;\_>`, `?b&copy;\_`},
		"description":            {"a := 1  # 2*b*c", "2*b*c"},
		"long table":             {"table(i: 1..600) =", "Thefirst500of600rows"},
		"contents":               {"## T\n### One\n### Two", "TContentsOneTwoOneTwo"},
		"empty":                  {"", fmt.Sprintf("reken1.2.3.a.reken:SHA-256%x", sha256.Sum256(nil))},
	} {
		page := seen(build(t, "a.reken", c[0], false))
		for _, want := range c[1:] {
			if text, banned := strings.CutPrefix(want, "!"); strings.Contains(page, text) == banned {
				t.Errorf("%s: want %s in\n%s", name, want, page)
			}
		}
	}
}

func TestDefinedNameIsNoUnit(t *testing.T) {
	if page := string(build(t, "a.reken", "second := 1\n[slope, kg] := [1, 2]", false).HTML()); strings.Count(page, `<mi mathvariant="italic">`) != 3 {
		t.Errorf("want three variables in %s", regexp.MustCompile(`<mi.*</mi>`).FindAllString(page, -1))
	}
}

func TestDecimalComma(t *testing.T) {
	page := seen(build(t, "a.reken", "a := max(1.5, 2.25) =\n# {a} in 3.1\ntable(x: [0.5]) =", true))
	if want := "a≔max(1,5;2,25)=2,252,25in3.1table(x:[0,5])=x0,5"; !strings.Contains(page, want) {
		t.Errorf("want %s in\n%s", want, page)
	}
}

const hostile = `## <script>alert(1)</script> & </title>
# <img src=x onerror=alert(1)> <b>bold</b> &lt;script&gt; &#xE000;99&#xE001;
#
# <script>alert(1)</script>
#
# [a](javascript:alert(1)) [b](JaVaScRiPt:alert(1)) [c](java&#115;cript:alert(1)) <javascript:alert(1)> [d](data:text/html,x)
# [e]({"javascript:alert(1)"}) [f](https://example.org/"onclick="x) [g](file:///x) ![h](https://example.org/x.png) $\text{<script>}$
# {"<script>[x](javascript:y)\n\n<script>\u{0}"} ` + "`<script>` ``a`<script>``" + `
### <iframe> [x](javascript:y)
s := "</math><script>` + "`$\\n```" + `<script>" =  # <script> ![x](https://example.org/x.png)
t := table {
    | a |
    | "<script>|[x](javascript:y)" |
}
check s == "<script>"
error("<script>\n` + "```" + `\n<script>") =
`

var (
	activeTag  = regexp.MustCompile(`(?i)<(script|iframe|b>bold|img)|<[^>]*\son\w+="|href="(javascript|file|data:text)`)
	outsideURL = regexp.MustCompile(`(?i)(src="|url\()[^d]`)
)

func TestTextStaysText(t *testing.T) {
	d := build(t, `</style><script>".reken`, hostile, false)
	var rendered bytes.Buffer
	markdown, _ := d.Markdown("figures")
	goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(unsafe.WithUnsafe())).Convert(markdown, &rendered)
	for format, page := range map[string]string{"HTML": string(d.HTML()), "Markdown": rendered.String()} {
		if found := activeTag.FindString(page) + outsideURL.FindString(page); found != "" {
			t.Errorf("the %s has %s", format, found)
		}
		if !strings.Contains(page, "&lt;b&gt;bold&lt;/b&gt;") {
			t.Errorf("the %s has lost the text of a tag", format)
		}
	}
	if links := wordParts(t, d)["word/_rels/document.xml.rels"]; strings.Count(links, "External") != 1 || !strings.Contains(links, "https://example.org/%22") {
		t.Errorf("the links in Word are %s", links)
	}
}

// wordParts unpacks a document, and makes sure that its XML is well formed and that all it refers to is there.
func wordParts(t testing.TB, d *Document) map[string]string {
	data, err := d.Word()
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	parts := map[string]string{}
	for _, file := range archive.File {
		r, _ := file.Open()
		content, _ := io.ReadAll(r)
		if parts[file.Name] = string(content); !strings.Contains(file.Name, "media/") {
			if err := xml.Unmarshal(content, new(struct{})); err != nil {
				t.Fatalf("%s: %v", file.Name, err)
			}
		}
	}
	for _, target := range regexp.MustCompile(`Target="([^"]*)"/>`).FindAllStringSubmatch(parts["word/_rels/document.xml.rels"], -1) {
		if parts["word/"+target[1]] == "" {
			t.Errorf("%s is missing", target[1])
		}
	}
	for _, used := range regexp.MustCompile(`Style w:val="(\w+)"`).FindAllStringSubmatch(parts["word/document.xml"], -1) {
		if !strings.Contains(parts["word/styles.xml"], `styleId="`+used[1]+`"`) {
			t.Fatalf("the style %s is missing", used[1])
		}
	}
	return parts
}

func TestEveryFormat(t *testing.T) {
	d, again := build(t, "a.reken", everything(t), false), build(t, "a.reken", everything(t), false)
	markdown, figures := d.Markdown("a b")
	for text, wanted := range map[string][]string{
		string(d.HTML()):                     {"<mfrac", "<mroot>", "<munderover>", "<mtable", `src="data:image/svg+xml;base64,`, "<ol", "<blockquote>"},
		wordParts(t, d)["word/document.xml"]: {"<m:oMathPara>", "<m:f>", "<m:rad>", "<m:nary>", "<m:m>", "<w:drawing>", "<w:tblHeader/>"},
		string(markdown):                     {"```math\n", `\dfrac`, "](a%20b/figure-1.svg)", "- [Long formulas](#long-formulas)", `| a \| b |`, "> [!CAUTION]"},
	} {
		for _, want := range wanted {
			if !strings.Contains(text, want) {
				t.Errorf("%s is missing", want)
			}
		}
	}
	first, _ := d.Word()
	second, _ := again.Word()
	if len(figures) != 1 || !bytes.Equal(d.HTML(), again.HTML()) || !bytes.Equal(first, second) {
		t.Errorf("there are %d figures, or two reports of one sheet differ", len(figures))
	}
}

func TestFilesOfTheProject(t *testing.T) {
	outside := t.TempDir()
	project := filepath.Join(outside, "project")
	var picture bytes.Buffer
	png.Encode(&picture, image.NewGray(image.Rect(0, 0, 40, 20)))
	os.Mkdir(project, 0o777)
	for name, data := range map[string]string{"../out.png": picture.String(), "in side.png": picture.String(), "notes.txt": "text",
		"plan.svg": `<svg viewBox="0 0 80 40"/>`, "active.svg": `<svg onload="x()"/>`, "site.reken": "z := 2.51234 m  # Bed\nunused := 99"} {
		if err := os.WriteFile(filepath.Join(project, name), []byte(data), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	text := "use \"site.reken\"\n2*z =\n# ![a](in%20side.png) ![b](plan.svg)\n# ![c](../out.png) ![d](notes.txt)\n# ![e](active.svg) ![f](missing.png)"
	d := build(t, filepath.Join(project, "a.reken"), text, false)
	if n := bytes.Count(d.HTML(), []byte("<img")); n != 2 || len(d.Files) != 5 || len(d.Warnings) != 4 {
		t.Fatalf("%d pictures, %d files and %d warnings", n, len(d.Files), len(d.Warnings))
	}
	for i, want := range []string{":4:1: warning: the picture ../out.png", "not a PNG", ":5:1: warning: the picture active.svg", "no such file"} {
		if got := d.Warnings[i].Error(); !strings.Contains(got, want) {
			t.Errorf("want %s in %s", want, got)
		}
	}
	if page := seen(d); !strings.Contains(page, "z=2.51234mBed") || strings.Contains(page, "unused") || !strings.Contains(page, "site.reken:SHA-256") {
		t.Errorf("the used sheet shows as %s", page)
	}
	wordParts(t, d)
}

func TestSVGStandsAlone(t *testing.T) {
	for inner, accepted := range map[string]bool{`<use href="#a" fill="url(#b)"/>`: true, `<script/>`: false,
		`<image href="other.png"/>`: false, `<style>@import "other.css";</style>`: false} {
		if _, err := decodeSVG([]byte("<svg>" + inner + "</svg>")); (err == nil) != accepted {
			t.Errorf("%s gives %v", inner, err)
		}
	}
}

func FuzzProse(f *testing.F) {
	f.Add("*a* {1} $x^2$ [l](http://a) `c`\n\n- p_1\n  > q\n\n|a|b|\n|-|-|\n|1|\n$$\na\n$$")
	f.Fuzz(func(t *testing.T, prose string) {
		prose = strings.ToValidUTF8(strings.ReplaceAll(prose, "\r", ""), "")
		d := build(t, filepath.Join(t.TempDir(), "a.reken"), "p_1 := 1  # "+strings.ReplaceAll(prose, "\n", "\n# "), false)
		d.Markdown("figures")
		wordParts(t, d)
	})
}

func BenchmarkReport(b *testing.B) {
	for _, lines := range []int{5_000, 50_000} {
		var text strings.Builder
		text.WriteString("x_0 := 1 m\n")
		for i := 1; i <= lines/4; i++ {
			fmt.Fprintf(&text, "### Part %d\n# It is {x_%d}.\nx_%[1]d := sqrt(x_%[2]d^2 + (1 m)^2/3) =  # Next\ncheck x_%[1]d < 1 km\n", i, i-1)
		}
		options := Options{Sheet: sheet.Options{Library: stdlib.Library()}}
		outcome := sheet.Run(b.Context(), source.NewFile("a.reken", text.String()), options.Sheet)
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			for b.Loop() {
				New(b.Context(), outcome, options).HTML()
			}
		})
	}
}
