package report

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"strings"
	"unicode"
)

//go:embed page.css
var pageStyle string

// HTML returns the report as one page, which runs no script and asks for nothing else.
func (d *Document) HTML() []byte { return d.page("") }

// LiveHTML returns the page with a script of ours, which may talk to the server that the page came from.
func (d *Document) LiveHTML(script string) []byte { return d.page(script) }

func (d *Document) page(script string) []byte {
	var w htmlWriter
	policy := "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'"
	if script != "" {
		hash := sha256.Sum256([]byte(script))
		policy += "; connect-src 'self'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'"
		script = "<script>" + script + "</script>\n"
	}
	w.write("<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n",
		`<meta http-equiv="Content-Security-Policy" content="`, policy, "\">\n",
		"<meta name=\"referrer\" content=\"no-referrer\">\n<meta name=\"viewport\" content=\"width=800\">\n",
		"<title>", escapeXML(textOf(d.title)), "</title>\n<link rel=\"icon\" href=\"data:,\">\n",
		"<style>\n", strings.Replace(pageStyle, "var(--stamp)", cssString(d.stamp), 1), "</style>\n</head>\n<body>\n<main>\n")
	if d.pending {
		w.write(`<p class="notice pending">Still calculating. This page does not show the last save yet.</p>`, "\n")
	}
	w.element("h1", "", d.title)
	w.blocks(d.blocks)
	w.element("footer", "", plain(strings.Join(d.colophon, "\n")))
	// The font comes last, so that the page can be read in an editor.
	w.write("</main>\n<style>@font-face { font-family: \"reken math\"; src: url(data:font/woff;base64,", mathFont(), "); }</style>\n",
		script, "</body>\n</html>\n")
	return w.Bytes()
}

// escapeXML makes text safe in an element or an attribute, in HTML and in XML.
func escapeXML(text string) string { return html.EscapeString(printable(text)) }

// printable replaces the characters that XML forbids, and those that reorder text.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.IsControl(r) || r == 0xfffe || r == 0xffff || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func cssString(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(" .-_·", r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, `\%x `, r)
		}
	}
	return `"` + out.String() + `"`
}

// A buffer is where a format is written.
type buffer struct{ bytes.Buffer }

func (b *buffer) write(texts ...string) {
	for _, text := range texts {
		b.WriteString(text)
	}
}

func (b *buffer) printf(format string, args ...any) { fmt.Fprintf(b, format, args...) }

type htmlWriter struct{ buffer }

func attribute(name, value string) string {
	if value = strings.TrimSpace(value); value == "" {
		return ""
	}
	return " " + name + `="` + escapeXML(value) + `"`
}

// when returns text if a condition holds.
func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (w *htmlWriter) element(tag, attributes string, spans []span) {
	w.write("<", tag, attributes, ">")
	for _, s := range spans {
		w.span(s)
	}
	w.write("</", tag, ">\n")
}

func (l look) classes() string {
	return when(l&unbroken != 0, " unbroken") + when(l&faint != 0, " faint") + when(l&good != 0, " good") +
		when(l&doubtful != 0, " doubtful") + when(l&bad != 0, " bad")
}

func (w *htmlWriter) span(s span) {
	closers := ""
	open := func(wanted bool, tag, attributes string) {
		if wanted {
			w.write("<", tag, attributes, ">")
			closers = "</" + tag + ">" + closers
		}
	}
	open(s.link != "", "a", attribute("href", s.link))
	open(s.look&bold != 0, "strong", "")
	open(s.look&italic != 0, "em", "")
	open(s.look&struck != 0, "del", "")
	open(s.look&monospaced != 0, "code", "")
	open(s.look.classes() != "", "span", attribute("class", s.look.classes()))
	switch {
	case s.math != nil:
		w.write(s.math.MathML())
	case s.picture != nil:
		w.picture(s.picture)
	default:
		w.write(strings.ReplaceAll(escapeXML(s.text), "\n", "<br>"))
	}
	if s.gauge > 0 {
		w.printf(`<span class="gauge"><span style="width:%.0f%%"></span></span>`, 100*min(s.gauge, 1))
	}
	w.write(closers)
}

func (w *htmlWriter) picture(p *picture) {
	w.printf(`<img alt="%s" style="width:%.0fpt" src="data:%s;base64,`, escapeXML(p.alt), p.width, p.mediaType())
	w.write(base64.StdEncoding.EncodeToString(p.data), `">`)
}

func (w *htmlWriter) blocks(blocks []block) {
	for _, b := range blocks {
		switch b := b.(type) {
		case *heading:
			w.element(fmt.Sprint("h", b.level+1), attribute("id", b.anchor), b.text)
		case *contents:
			w.write("<nav><b>Contents</b><ul>\n")
			for _, h := range b.entries {
				w.write("<li", when(h.level > 1, ` class="sub"`), ">")
				w.element("a", attribute("href", "#"+h.anchor), h.text)
				w.write("</li>")
			}
			w.write("</ul></nav>\n")
		case *paragraph:
			w.element("p", when(b.centred, ` class="centred"`), b.text)
		case *list:
			w.list(b)
		case *quote:
			w.write("<blockquote>\n")
			w.blocks(b.blocks)
			w.write("</blockquote>\n")
		case *code:
			w.write("<pre>\n", escapeXML(b.text), "</pre>\n")
		case *rule:
			w.write("<hr>\n")
		case *table:
			w.table(b)
		case *figure:
			w.write("<figure>")
			w.picture(b.picture)
			w.element("figcaption", "", b.caption)
			w.write("</figure>\n")
		case *notice:
			w.write("<div", attribute("class", "notice"+b.look.classes()), attribute("id", b.anchor), ">")
			w.element("p", ` class="message"`, ticked(b.message, 0))
			w.write(when(b.excerpt != "", "<pre>\n"+escapeXML(b.excerpt)+"</pre>"))
			for _, advice := range b.advice {
				w.element("p", ` class="advice"`, ticked(advice, 0))
			}
			w.write("</div>\n")
		case *formula:
			w.formula(b)
		}
	}
}

func (w *htmlWriter) list(l *list) {
	tag, start := "ul", ""
	if l.first >= 0 {
		tag, start = "ol", attribute("start", fmt.Sprint(l.first))
	}
	w.write("<", tag, start, ">\n")
	for _, item := range l.items {
		w.write("<li>")
		w.blocks(item)
		w.write("</li>\n")
	}
	w.write("</", tag, ">\n")
}

// keptRows is the most rows of a table or a formula that are kept on one page.
const keptRows = 14

func (w *htmlWriter) table(t *table) {
	line := func(tag string, cells [][]span) {
		w.write("<tr>")
		for i, cell := range cells {
			w.element(tag, when(t.columns[i].right, ` class="right"`), cell)
		}
		w.write("</tr>\n")
	}
	w.write("<table", attribute("class", when(t.full, " full")+when(t.head == nil, " bare")+when(len(t.rows) <= keptRows, " short")), ">\n")
	if t.head != nil {
		w.write("<thead>")
		line("th", t.head)
		w.write("</thead>\n")
	}
	const sample = 1000
	start := w.Len()
	for i, cells := range t.rows {
		if i == sample { // make room at once, where doubling would take three times the memory
			w.Grow((w.Len() - start) / sample * len(t.rows) * 11 / 10)
		}
		line("td", cells)
	}
	w.write("</table>\n")
}

func (w *htmlWriter) formula(f *formula) {
	class := "formula" + when(f.depth > 0, " inner") + when(f.opens, " opens") + when(f.apart, " apart") + when(len(f.rows) > keptRows/2, " long")
	w.write("<div", attribute("class", class), attribute("id", f.anchor), when(f.depth > 1, fmt.Sprintf(` style="--depth:%d"`, f.depth)), ">")
	if f.remark != nil {
		w.element("p", "", f.remark)
	}
	for i, r := range f.rows {
		w.write(`<div class="row"`)
		if room := pageWidth + 2 - depthIndent*float64(f.depth); r.Width() > room { // it has nothing to break
			w.printf(` style="font-size:%.0f%%"`, 100*room/r.Width())
		}
		if w.write(">"); i == 0 && f.line > 0 {
			w.printf(`<span class="line">%d</span>`, f.line)
		}
		if r.Box != nil {
			w.write(r.MathML())
		}
		if r.note != nil {
			w.element("span", ` class="note"`, r.note)
		}
		w.write("</div>")
	}
	w.write("</div>\n")
}
