// Package repl is the interactive calculator, and the filter that it becomes when its input is piped.
//
// Both gather text until its last statement is whole, and then run it a line at a time. Before each line the
// scope is marked, so that a failure, an interruption or :undo can put it back. The lines that stand are kept
// as text, from which :save makes a sheet.
package repl

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/reken-lang/reken/cmd/reken/internal/terminal"
	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/value"
)

const (
	inputName = "<input>" // of typed text; as a path it lies in the working folder
	answer    = "ans"
	maxUndo   = 200
)

// Config is what a REPL needs of the command line.
type Config struct {
	Options  sheet.Options
	Out, Err *terminal.Writer
	// Bound limits the time of one line.
	Bound func(context.Context) (context.Context, context.CancelFunc)
	// Complain prints an error that has no place in a sheet.
	Complain func(error)
	// SheetName returns the path of a sheet that is to be written, from the name that was typed.
	SheetName func(typed string) string
}

// A REPL holds the variables, and the lines that made them.
type REPL struct {
	Config
	session  *sheet.Session
	progress *terminal.Progress

	lines  []*line
	undo   []checkpoint
	gapDue bool // an empty line has come since the last that stands

	// ours holds, by real path, the text of the files that :save may replace: all of it is in lines, or once was.
	ours map[string]string

	interactive bool // a person reads along
	failed      bool
	ended       bool
}

// A line is one that ran: the statements that share it, with all the lines that they run over.
type line struct {
	file       *source.File
	steps      []*eval.Step
	gap        bool // an empty line comes before it
	falseCheck bool // it is kept only so that a saved sheet can mention it
	reads      []string
	answers    map[*eval.Step]*eval.Definition
}

// A checkpoint is the state before a line or a :load.
type checkpoint struct {
	mark   *eval.Mark
	lines  int
	text   string
	loaded string // the key in ours that goes when it is undone
}

// New returns a REPL without variables.
func New(config Config) *REPL {
	r := &REPL{Config: config, ours: map[string]string{}}
	r.Options.Progress = func(task string, done float64) { r.progress.Show(task, done) }
	r.progress, r.session = r.Err.NewProgress(), sheet.NewSession(inputName, r.Options)
	return r
}

// Failed reports whether any line or command has failed.
func (r *REPL) Failed() bool { return r.failed }

// awaitsMore reports whether the last statement of text could go on in another line.
func awaitsMore(text string) bool {
	if syntax.Incomplete(text) {
		return true
	}
	if !strings.Contains(text, "}") && !strings.ContainsAny(text, "`~$") {
		return false
	}
	// The parser knows best: see if it takes a brace as fenced prose, or an else as part of the last statement.
	last := func(probe string) syntax.Stmt {
		tree, _ := syntax.Parse(source.NewFile("", text+probe))
		return tree.Stmts[len(tree.Stmts)-1]
	}
	if _, fenced := last("# {").(*syntax.Prose); fenced {
		return true
	}
	joined := last("else {0}")
	_, bad := joined.(*syntax.Bad)
	return !bad && joined.Extent().Start < len(text)
}

var commandLine = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*:[\pL?]`) })

func isCommand(text string) bool { return commandLine().MatchString(text) }

// run runs text whose first line has a number.
func (r *REPL) run(ctx context.Context, text string, firstLine int) {
	file := source.NewFile(inputName, text)
	file.LinesBefore = firstLine - 1
	tree, diagnostics := syntax.Parse(file)
	previous := firstLine - 1
	for _, stmts := range byLine(file, tree.Stmts, func(s syntax.Stmt) syntax.Stmt { return s }) {
		if ctx.Err() != nil || r.Out.Flush() != nil {
			return
		}
		last := file.Line(stmts[len(stmts)-1].Extent().End)
		due := 0
		for due < len(diagnostics) && file.Line(diagnostics[due].Span.Start) <= last {
			due++
		}
		r.gapDue = r.gapDue || file.Line(stmts[0].Extent().Start) > previous+1
		r.runLine(ctx, file, stmts, diagnostics[:due])
		diagnostics, previous = diagnostics[due:], last
	}
	r.gapDue = r.gapDue || file.LineCount() > previous+1
	r.report(diagnostics)
}

// byLine groups the items whose statements share a line.
func byLine[T any](file *source.File, items []T, stmt func(T) syntax.Stmt) (groups [][]T) {
	start := 0
	for i, item := range items {
		if i+1 == len(items) || file.Line(stmt(items[i+1]).Extent().Start) > file.Line(stmt(item).Extent().End) {
			groups, start = append(groups, items[start:i+1]), i+1
		}
	}
	return groups
}

// runLine runs the statements of a line, and takes all of them back if one fails.
func (r *REPL) runLine(ctx context.Context, file *source.File, stmts []syntax.Stmt, syntaxErrors []*source.Diagnostic) {
	if r.report(syntaxErrors) {
		return
	}
	before := r.session.Scope.Mark(stmts, answer)
	l := &line{file: file, gap: r.gapDue, answers: map[*eval.Step]*eval.Definition{}}
	for _, stmt := range stmts {
		outcome := r.exec(ctx, &syntax.Sheet{File: file, Stmts: []syntax.Stmt{stmt}}, nil)
		step := outcome.Steps[0]
		if bare, ok := stmt.(*syntax.Bare); ok && r.isAction(bare.X) {
			step.Value = nil
		}
		r.show(step, outcome.Results)
		hintAtCommand(step)
		l.steps, l.reads = append(l.steps, step), append(l.reads, outcome.Files...)
		if failed := r.report(withStale(outcome)); failed || step.Failed {
			if !failed {
				r.explainSpoiled(step)
			}
			r.session.Scope.Rewind(before)
			if l.falseCheck = hasFalseCheck(step); l.falseCheck {
				r.remember(checkpoint{mark: r.session.Scope.Mark(nil), text: file.Slice(l.span())})
				r.lines = append(r.lines, l)
			}
			return
		}
		r.setAnswer(l, step)
	}
	r.remember(checkpoint{mark: before, text: file.Slice(l.span())})
	r.lines, r.gapDue = append(r.lines, l), false
}

// hintAtCommand helps one who types quit or help without the colon.
func hintAtCommand(step *eval.Step) {
	if _, bare := step.Stmt.(*syntax.Bare); bare && step.Failed && len(step.Diagnostics) == 1 {
		if c, err := findCommand(step.File.Slice(step.Stmt.Extent())); err == nil && len(step.File.Slice(step.Stmt.Extent())) > 1 {
			step.Diagnostics[0].WithHint("for the command, write `:%s`", c.name)
		}
	}
}

// isAction reports whether an expression is there for what it does and not for its value, as are
// if c { x := 1 } and a call that writes a file.
func (r *REPL) isAction(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Call:
		b := r.callee(e)
		return b != nil && b.Acts
	case *syntax.If:
		return r.isAction(e.Then) || r.isAction(e.Else)
	case *syntax.Block:
		for _, stmt := range slices.Backward(e.Stmts) {
			switch s := stmt.(type) {
			case *syntax.Prose, *syntax.Remark, *syntax.Heading:
			case *syntax.Bare:
				return r.isAction(s.X)
			default:
				return true
			}
		}
	}
	return false
}

func (r *REPL) exec(ctx context.Context, tree *syntax.Sheet, syntaxErrors []*source.Diagnostic) *sheet.Outcome {
	ctx, cancel := r.Bound(ctx)
	defer cancel()
	r.progress = r.Err.NewProgress()
	defer r.progress.Clear()
	return r.session.ExecParsed(ctx, tree, syntaxErrors)
}

func (r *REPL) remember(c checkpoint) {
	c.lines = len(r.lines)
	if r.undo = append(r.undo, c); len(r.undo) > maxUndo {
		r.undo = slices.Delete(r.undo, 0, 1)
	}
}

// span returns the whole of the lines that l stands on.
func (l *line) span() source.Span {
	first, last := l.steps[0].Stmt.Extent(), l.steps[len(l.steps)-1].Stmt.Extent()
	return l.file.LineSpan(l.file.Line(first.Start)).To(l.file.LineSpan(l.file.Line(last.End)))
}

func hasFalseCheck(step *eval.Step) bool {
	return slices.ContainsFunc(step.Verdicts, func(v *eval.Verdict) bool { return !v.Passed })
}

func withStale(outcome *sheet.Outcome) []*source.Diagnostic {
	diagnostics := outcome.Diagnostics
	for _, result := range outcome.Results {
		if result.Stale {
			d := result.StaleDiagnostic(source.Warning)
			if result.File.Name == inputName { // there is no file to update
				_, d.Hint, _ = strings.Cut(d.Hint, "; ")
			}
			diagnostics = append(diagnostics, d)
		}
	}
	return diagnostics
}

func (r *REPL) show(step *eval.Step, results []*sheet.Result) {
	for _, result := range results {
		r.Out.Result(result)
	}
	for _, verdict := range step.Verdicts {
		r.Out.Verdict(verdict)
	}
	if step.Value != nil {
		r.Out.Value("", step.Value, step.Settings.Style, "")
	}
	r.Out.Flush()
}

// report prints diagnostics, and tells whether there is an error among them.
func (r *REPL) report(diagnostics []*source.Diagnostic) (failed bool) {
	r.Err.Diagnostics(diagnostics...)
	failed = (&sheet.Outcome{Diagnostics: diagnostics}).Failed()
	r.failed = r.failed || failed
	return failed
}

// explainSpoiled tells why a line failed in silence: in a sheet the error above it says enough, but here that may be long ago.
func (r *REPL) explainSpoiled(step *eval.Step) {
	d := step.File.Errorf(step.Stmt.Extent(), "this depends on a line that failed")
	if i := slices.IndexFunc(step.Uses, func(used *eval.Definition) bool { return used.Value == nil }); i >= 0 {
		d.Message = "`" + step.Uses[i].Name + "` has no value, since its definition at " + placeOf(step.Uses[i]) + " failed"
	}
	r.report([]*source.Diagnostic{d})
}

// setAnswer gives ans the value that a statement has shown, unless the user has a variable of that name.
func (r *REPL) setAnswer(l *line, step *eval.Step) {
	v := step.Value
	if n := len(step.Shown); n > 0 && step.Shown[n-1].Stmt == step.Stmt {
		v = step.Shown[n-1].Value
	}
	if old := r.session.Scope.Lookup(answer); old != nil && !isAnswer(old) {
		if old.Stmt == step.Stmt {
			r.tell("ans is your own variable from here on, and no longer the last value.")
		}
		return
	} else if v == nil {
		return
	}
	r.session.Scope.Bind(&eval.Definition{Name: answer, File: step.File, Stmt: step.Stmt, Value: v, Uses: step.Uses})
	l.answers[step] = r.session.Scope.Lookup(answer)
}

// isAnswer reports whether a definition is one that the REPL has made: its name stands nowhere.
func isAnswer(d *eval.Definition) bool { return d.Name == answer && d.Span == source.Span{} }

// tell prints a remark for a person. A filter's output is results alone.
func (r *REPL) tell(text string) {
	if r.interactive {
		r.Out.Line(r.Out.Styled(terminal.Faint, text))
	}
}

func (r *REPL) style() value.Style { return r.session.Scope.Settings().Style }
