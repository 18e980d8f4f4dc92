package mathcad

import (
	"slices"
	"strings"
	"unicode"

	"github.com/reken-lang/reken/lang/mathcad/worksheet"
)

var (
	markup    = pattern("[\\\\`*{$]|\\][(:]|<[A-Za-z/!?]|(^|[^\\pL\\pN])_|&[#A-Za-z0-9]+;|~~")
	lineMarks = pattern(`^[#>|]|^[-=]+$`)
)

// escapeProse keeps text from being read as Markdown, or as a value to fill in.
func escapeProse(text string) string {
	text = markup().ReplaceAllStringFunc(oneLine(text), func(match string) string {
		if before, ok := strings.CutSuffix(match, "_"); ok {
			return before + `\_`
		}
		return `\` + match
	})
	return lineMarks().ReplaceAllString(text, `\$0`)
}

// plainText returns a paragraph with its formulas as text, and whether all of it is bold.
func plainText(paragraph worksheet.Paragraph, formula func(*node) string) (text string, bold bool) {
	var out strings.Builder
	bold = true
	for i, span := range paragraph.Spans {
		continues := i > 0 && paragraph.Spans[i-1].Sub == span.Sub && paragraph.Spans[i-1].Super == span.Super
		blank := strings.TrimSpace(span.Text) == ""
		switch {
		case span.Math != nil:
			out.WriteString(formula(span.Math.Formula))
		case span.Sub && !continues && !blank:
			out.WriteString("_")
		case span.Super && (span.Text == "2" || span.Text == "3"):
			span.Text = map[string]string{"2": "²", "3": "³"}[span.Text]
		case span.Super && !continues && !blank:
			out.WriteString("^")
		}
		out.WriteString(span.Text)
		bold = bold && (span.Bold || blank)
	}
	return oneLine(out.String()), bold
}

// shortText returns the text of a region that could be the description of a formula, or "".
func shortText(r *region) (line string) {
	if r.Kind != worksheet.Text || slices.ContainsFunc(formulasIn(r), func(r *region) bool { return !r.Formula.Is("id") }) {
		return ""
	}
	for _, paragraph := range r.Paragraphs {
		text, bold := plainText(paragraph, func(id *node) string { return symbolOf(id).writable() })
		numbered := bold && text != "" && unicode.IsDigit(rune(text[0]))
		if line = strings.TrimSpace(line + " " + text); paragraph.Heading > 0 || numbered || len([]rune(line)) > 120 {
			return ""
		}
	}
	return line
}

// prose ports a text. A short line in bold is a heading, as few worksheets use styles for those.
func (p *porter) prose(r *region) (lines []string) {
	for i, paragraph := range r.Paragraphs {
		text, bold := plainText(paragraph, func(formula *node) string {
			if calculates(formula) && !formula.Is("eval", "symEval") {
				formula = formula.Kid(0)
			}
			return p.readable(formula)
		})
		if bold && i == 0 && paragraph.Heading == 0 && !paragraph.Bullet && len([]rune(text)) <= 80 {
			paragraph.Heading = 2
			if !slices.ContainsFunc(p.entries, func(e *entry) bool { return e.step != nil && e.Kind != worksheet.Picture }) {
				paragraph.Heading = 1
			}
		}
		follows := len(lines) > 0 && !strings.HasPrefix(lines[len(lines)-1], "##")
		switch {
		case text == "":
		case paragraph.Heading > 0:
			lines = append(lines, strings.Repeat("#", paragraph.Heading+1)+" "+strings.TrimSuffix(strings.TrimLeft(text, "# "), ":"))
		case paragraph.Bullet:
			lines = append(lines, "# - "+escapeProse(text))
		default:
			if follows {
				lines = append(lines, "#")
			}
			lines = append(lines, "# "+escapeProse(text))
		}
	}
	return lines
}

// display ports a formula that is neither defined nor evaluated, and so is only for the reader.
func (p *porter) display(formula *node) []string {
	text := p.readable(formula)
	switch {
	case missing(formula) || text == ".":
		return nil
	case formula.Is("str"):
		return []string{"# " + escapeProse(formula.Text)}
	case strings.ContainsAny(text, "\n`"):
		return remarks(text)
	}
	return []string{"# `" + oneLine(text) + "`"}
}
