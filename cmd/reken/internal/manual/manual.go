// Package manual writes help as Markdown, from the records of the built-ins and the table of units.
// The same text serves reken doc, the REPL, an editor's hover and the reference page.
package manual

import (
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// Lookup returns the help for a built-in, keyword or unit. A name that is several of those gets all of it.
func Lookup(library *value.Library, name string) (markdown string, ok bool) {
	name = syntax.Normalize(name)
	var parts []string
	if b := library.Lookup(name); b != nil {
		parts = append(parts, builtin(b))
	}
	if text := keywords[name]; text != "" {
		parts = append(parts, text+"\n")
	}
	if u := unit.Named(name); u != nil {
		parts = append(parts, fmt.Sprintf("The unit `%s` is %s: %s.\n", name, u.Dim.Noun(), size(u)))
	}
	if name == "units" {
		parts = append(parts, units())
	}
	return strings.Join(parts, "\n"), parts != nil
}

// Unknown returns the error for a name that has no help, with the names that may have been meant.
func Unknown(library *value.Library, name string) error {
	err := value.Errorf("there is no built-in, keyword or unit `%s`", name)
	if b := library.Counterpart(name); b != nil {
		return err.WithHint("see `%s`", b.Name)
	} else if lower := strings.ToLower(name); keywords[lower] != "" {
		return err.WithHint("see `%s`", lower)
	}
	var mentions []string
	for _, topic := range library.Topics {
		for _, b := range topic.Builtins {
			if len(name) > 2 && strings.Contains(strings.ToLower(b.Name+" "+b.Summary), strings.ToLower(name)) {
				mentions = append(mentions, "`"+b.Name+"`")
			}
		}
	}
	if mentions != nil {
		return err.WithHint("see %s", strings.Join(mentions[:min(len(mentions), 12)], ", "))
	}
	if similar := source.Closest(name, Names(library)); similar != "" {
		return err.WithHint("did you mean `%s`?", similar)
	}
	return err.WithHint("`reken doc` lists the built-ins")
}

// Names returns the names that have help.
func Names(library *value.Library) iter.Seq[string] {
	names := slices.AppendSeq(slices.AppendSeq(slices.Collect(library.Names()), maps.Keys(keywords)), unit.Set(nil).Names())
	slices.Sort(names)
	return slices.Values(slices.Compact(names))
}

func builtin(b *value.Builtin) string {
	var text strings.Builder
	paragraph := func(lead, body string) {
		if body != "" {
			text.WriteString(lead + body + "\n\n")
		}
	}
	paragraph("", "`"+b.Signature()+"`")
	paragraph("", b.Summary)
	paragraph("", b.Details)
	paragraph("", list(b.Params))
	paragraph("Fields:\n\n", list(b.Fields))
	paragraph("Holds for: ", b.Validity)
	paragraph("Source: ", b.Source)
	if b.Aliases != nil {
		paragraph("Also written ", "`"+strings.Join(b.Aliases, "`, `")+"`.")
	}
	return text.String() + "```reken\n" + strings.TrimSpace(b.Example) + "\n```\n"
}

func list(params []value.Param) string {
	lines := make([]string, len(params))
	for i, p := range params {
		lines[i] = "- `" + p.Name + "`: " + p.Doc
		if p.HasDim && p.Dim != unit.Plain {
			lines[i] += " (" + unit.Default(p.Dim, unit.SI).Text + ")"
		}
	}
	return strings.Join(lines, "\n")
}

func size(u *unit.Unit) string {
	text := unit.Base(u.Dim).Attach(value.FormatNumber(u.Size(), 12))
	if u.Mark == unit.OnScale {
		return "steps of " + text + " from " + value.FormatNumber(u.ToSI(0), 12) + " K"
	}
	return text
}

func units() string {
	text := "Names in bold may also stand alone, as in `f_c/MPa`, where no variable has that name.\n\n| Names | In SI |\n|---|---|\n"
	for _, row := range unit.Rows() {
		for i, name := range row.Names {
			if unit.Set(nil).Alone(name) != nil {
				row.Names[i] = "**" + name + "**"
			}
		}
		text += "| " + strings.Join(row.Names, ", ") + " | " + size(row.Unit) + " |\n"
	}
	return text
}

func names(topic value.Topic) string {
	names := make([]string, len(topic.Builtins))
	for i, b := range topic.Builtins {
		names[i] = "`" + b.Name + "`"
	}
	return strings.Join(names, " ")
}

// Index lists the built-ins by topic.
func Index(library *value.Library) string {
	var text strings.Builder
	for _, topic := range library.Topics {
		text.WriteString("## " + topic.Title + "\n" + names(topic) + "\n\n")
	}
	return text.String() + "## Keywords\n`" + strings.Join(slices.Sorted(maps.Keys(keywords)), "` `") + "`\n\n" +
		"Give one of these names for its help, or `units` for the table of units.\n"
}

// Reference returns the page that describes every built-in and unit.
func Reference(library *value.Library) string {
	var text strings.Builder
	text.WriteString("# Reference\n\n<!-- Generated from the records in stdlib by: REKEN_UPDATE=1 go test ./cmd/reken/internal/manual -->\n\n" +
		"`reken doc NAME` prints any entry. A default of `none` means that the argument may be left out. " +
		"A unit behind a parameter gives its dimension; any unit of that dimension will do. " +
		"An array given for a single number yields a result for each element.\n\n| Topic | Built-ins |\n|---|---|\n")
	for _, topic := range library.Topics {
		anchor := strings.NewReplacer(" ", "-", ",", "").Replace(strings.ToLower(topic.Title))
		fmt.Fprintf(&text, "| [%s](#%s) | %s |\n", topic.Title, anchor, names(topic))
	}
	text.WriteString("| [Units](#units) | |\n")
	for _, topic := range library.Topics {
		text.WriteString("\n## " + topic.Title + "\n")
		for _, b := range topic.Builtins {
			text.WriteString("\n### " + b.Name + "\n\n" + builtin(b))
		}
	}
	return text.String() + "\n## Units\n\n" + units()
}
