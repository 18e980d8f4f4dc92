package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/reken-lang/reken/cmd/reken/internal/assist"
	"github.com/reken-lang/reken/cmd/reken/internal/manual"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

type command struct {
	name     string
	argument string // in square brackets if it may be left out
	summary  string
	run      func(r *REPL, ctx context.Context, argument string) error
}

func commands() []command {
	return []command{
		{"help", "[NAME]", "explain a built-in, unit, keyword or variable; :help index lists the built-ins", (*REPL).help},
		{"vars", "", "list the variables", (*REPL).listVariables},
		{"why", "NAME", "show the inputs and formulas that a variable comes from", (*REPL).why},
		{"undo", "", "take back the last line or :load", (*REPL).takeBack},
		{"load", "FILE", "run a sheet, and keep its variables", func(r *REPL, ctx context.Context, path string) error {
			return r.load(ctx, pathOf(path), false)
		}},
		{"save", "FILE", "write the lines so far as a sheet, with their results", func(r *REPL, ctx context.Context, path string) error {
			return r.save(ctx, r.SheetName(pathOf(path)), false)
		}},
		{"save!", "FILE", "the same, over any file of that name", func(r *REPL, ctx context.Context, path string) error {
			return r.save(ctx, r.SheetName(pathOf(path)), true)
		}},
		{"quit", "", "leave; so does Ctrl-D", func(r *REPL, _ context.Context, _ string) error { r.ended = true; return nil }},
	}
}

// command runs a line that starts with a colon.
func (r *REPL) command(ctx context.Context, text string) {
	name, argument := strings.TrimSpace(text)[1:], ""
	if i := strings.IndexFunc(name, unicode.IsSpace); i >= 0 {
		name, argument = name[:i], strings.TrimSpace(name[i:])
	}
	c, err := findCommand(name)
	switch {
	case err != nil:
	case c.argument == "" && argument != "":
		err = value.Errorf("`:%s` takes no argument", c.name)
	case c.argument != "" && c.argument[0] != '[' && argument == "":
		err = value.Errorf("`:%s` needs a %s", c.name, strings.ToLower(c.argument)).WithHint("write `:%s %s`", c.name, c.argument)
	default:
		err = c.run(r, ctx, argument)
	}
	if r.Out.Flush(); err != nil {
		r.fail(err)
	}
}

func (r *REPL) fail(err error) {
	r.Complain(err)
	r.failed = true
}

func findCommand(name string) (command, error) {
	name = cmp.Or(map[string]string{"q": "quit", "exit": "quit", "h": "help", "?": "help"}[name], name)
	var names []string
	for _, c := range commands() {
		if names = append(names, c.name); c.name == name {
			return c, nil
		}
	}
	err := value.Errorf("there is no command `:%s`", name).WithHint("`:help` lists the commands")
	if similar := source.Closest(name, slices.Values(names)); similar != "" {
		err.WithHint("did you mean `:%s`?", similar)
	}
	return command{}, err
}

// pathOf returns the path in an argument, which may have quotes around it, or ~ for the home folder.
func pathOf(argument string) string {
	if n := len(argument); n > 2 && argument[0] == argument[n-1] && strings.ContainsAny(argument[:1], `"'`) {
		argument = argument[1 : n-1]
	}
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(filepath.ToSlash(argument), "~/") {
		return filepath.Join(home, argument[2:])
	}
	return argument
}

func (r *REPL) help(_ context.Context, name string) error {
	switch name {
	case "":
		r.Out.Line("Type an expression to see its value, as in 2 m * 3 kN/m -> N, or define a name, as in h := 3 m.")
		r.Out.Line(`The last value is ans. Tab completes names and turns \alpha into α; Ctrl-R searches the history.`)
		var rows [][]string
		for _, c := range commands() {
			rows = append(rows, []string{":" + c.name + " " + c.argument, c.summary})
		}
		r.Out.Grid("  ", rows, nil)
		return nil
	case "index":
		r.Out.Markdown(manual.Index(r.Options.Library))
		return nil
	}
	d := r.session.Scope.Lookup(syntax.Normalize(name))
	if d != nil {
		r.showDefinition("", d)
	}
	if text, ok := manual.Lookup(r.Options.Library, name); ok {
		r.Out.Markdown(text)
	} else if c, err := findCommand(strings.TrimPrefix(name, ":")); err == nil && d == nil {
		r.Out.Markdown(fmt.Sprintf("`:%s` %s: %s", c.name, c.argument, c.summary))
	} else if d == nil {
		return manual.Unknown(r.Options.Library, name)
	}
	return nil
}

func (r *REPL) listVariables(context.Context, string) error {
	var rows [][]string
	for _, d := range r.session.Scope.Definitions() {
		rows = append(rows, []string{d.Name, "= " + r.brief(d), syntax.Description(d.Stmt)})
	}
	if r.Out.Grid("", rows, nil); rows == nil {
		r.tell("There are no variables yet.")
	}
	return nil
}

func (r *REPL) brief(d *eval.Definition) string {
	if d.Value == nil {
		return "no value, as its line failed"
	}
	return assist.Brief(d.Value, r.style())
}

func (r *REPL) takeBack(context.Context, string) error {
	if len(r.undo) == 0 {
		if len(r.lines) > 0 {
			return value.Errorf("only the last %d lines can be taken back", maxUndo)
		}
		return errors.New("there is nothing to take back")
	}
	last := r.undo[len(r.undo)-1]
	r.session.Scope.Rewind(last.mark)
	r.lines, r.undo = r.lines[:last.lines], r.undo[:len(r.undo)-1]
	delete(r.ours, last.loaded)
	text, _, more := strings.Cut(last.text, "\n")
	if more {
		text += " …"
	}
	r.tell("Taken back: " + text)
	return nil
}

// Open loads the sheet that the REPL starts with. There is nothing to lose yet, so its sound lines stand even if others fail.
func (r *REPL) Open(ctx context.Context, path string) error { return r.load(ctx, path, true) }

func (r *REPL) load(ctx context.Context, path string, despiteErrors bool) error {
	file, err := sheet.Load(path)
	if err != nil {
		return err
	}
	tree, syntaxErrors := syntax.Parse(file)
	before := r.session.Scope.Mark(tree.Stmts, answer)
	r.session.Scope.Interactive = false
	r.session.From(path)
	outcome := r.exec(ctx, tree, syntaxErrors)
	r.session.From(inputName)
	r.session.Scope.Interactive = true
	r.report(withStale(outcome))

	var lines []*line
	whole, sound, previous := len(outcome.Steps) == len(tree.Stmts), true, -1
	for _, steps := range byLine(file, outcome.Steps, func(step *eval.Step) syntax.Stmt { return step.Stmt }) {
		l := &line{file: file, steps: steps, reads: outcome.Files, falseCheck: slices.ContainsFunc(steps, hasFalseCheck)}
		l.gap, previous = file.Line(l.span().Start) > previous+1, file.Line(l.span().End)
		if slices.ContainsFunc(steps, func(step *eval.Step) bool { return step.Failed }) {
			sound = false
		} else {
			lines = append(lines, l)
		}
	}
	if (!sound || !whole) && !despiteErrors {
		r.session.Scope.Rewind(before)
		return value.Errorf("%s is not loaded, as a line of it failed", path).WithHint("`reken -i %s` keeps the lines that work", path)
	}
	if d := r.session.Scope.Lookup(answer); d != nil && d.File == file { // a saved sheet may define it
		r.session.Scope.Bind(&eval.Definition{Name: answer, File: file, Stmt: d.Stmt, Value: d.Value, Uses: d.Uses})
	}
	loaded := checkpoint{mark: before, text: ":load " + path}
	if whole && sound && !outcome.Failed() {
		loaded.loaded = sheet.RealPath(path)
		r.ours[loaded.loaded] = file.Text
	}
	r.remember(loaded)
	r.lines, r.gapDue = append(r.lines, lines...), true
	r.tell(fmt.Sprintf("Loaded %s; :vars lists the %s.", path, value.Plural(len(r.session.Scope.Definitions()), "variable")))
	return nil
}
