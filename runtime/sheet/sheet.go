// Package sheet runs whole sheets, and keeps their recorded results true.
//
// Every front end calls [Run], or feeds a [Session], and renders the same [Outcome]. This package is also
// a sheet's only way to the disk, so it is here that reading and writing are kept below the project root.
package sheet

import (
	"context"
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/value"
)

// Options say how sheets are run. One value can serve many runs at once.
type Options struct {
	Library *value.Library
	// Root bounds what a sheet can read and write. If it is empty, that is the git work tree around the sheet,
	// or else the sheet's folder.
	Root string
	// Inputs replace the first definition of their names. One that names nothing is an error with an empty span,
	// and the sheet does not run.
	Inputs []value.Entry
	// Writes lets a sheet write files. Without it, such calls do nothing.
	Writes bool
	// Read, if set, takes the place of the disk, unless it returns errors.ErrUnsupported. It gets an absolute path below the root.
	Read func(path string) ([]byte, error)
	// Progress, if set, hears how far long work is.
	Progress func(task string, done float64)
	// Observe, if set, is called before each top-level statement of every sheet that runs, and what it returns after it.
	Observe func(scope *eval.Scope, stmt syntax.Stmt) func(*eval.Step)
	// NoKernels keeps all work on checked values.
	NoKernels bool
}

// An Outcome is all that running a sheet gave.
type Outcome struct {
	Sheet   *syntax.Sheet
	Steps   []*eval.Step // one for each top-level statement, unless the run was cancelled
	Results []*Result
	Checks  []*eval.Verdict
	// Diagnostics are the errors, failed checks and warnings, in the order of the text. Stale results are not among them.
	Diagnostics []*source.Diagnostic
	// Files are the absolute paths of the other files that the run read, or tried to.
	Files []string
}

// Failed reports whether there was an error or a false check.
func (o *Outcome) Failed() bool {
	return slices.ContainsFunc(o.Diagnostics, func(d *source.Diagnostic) bool { return d.Severity == source.Error })
}

// Run parses and runs a sheet. The file's name is its path, from which other files are found.
func Run(ctx context.Context, file *source.File, options Options) *Outcome {
	tree, diagnostics := syntax.Parse(file)
	return RunParsed(ctx, tree, diagnostics, options)
}

// RunParsed runs a sheet that [syntax.Parse] has read. It leaves the tree as it is, so many runs can share one.
func RunParsed(ctx context.Context, tree *syntax.Sheet, syntaxErrors []*source.Diagnostic, options Options) *Outcome {
	w := newWorld(tree.File.Name, options)
	r := w.newRun(options.Inputs, true)
	outcome := &Outcome{Sheet: tree}
	unknown, sure := r.unknownInputs(&parsed{tree, syntaxErrors})
	if unknown == nil || !sure {
		w.Writes = w.Writes && unknown == nil
		outcome = r.sheet(ctx, r.newScope(), tree, syntaxErrors)
	}
	for _, err := range unknown {
		outcome.Diagnostics = append(outcome.Diagnostics, &source.Diagnostic{File: tree.File, Message: err.Message, Hint: err.Hint})
	}
	outcome.Files = w.files
	return outcome
}

// A Session runs one piece of text after another in the same scope, in which a bare expression has a value.
type Session struct {
	// Scope holds the variables. Clone it to be able to go back.
	Scope *eval.Scope
	world *world
}

// NewSession returns a session whose files are found as from a sheet with the given path, which need not exist.
func NewSession(path string, options Options) *Session {
	w := newWorld(path, options)
	scope := w.machine.NewScope()
	scope.Interactive = true
	return &Session{scope, w}
}

// Exec runs the statements in a file. Other sheets and tables are read afresh.
func (s *Session) Exec(ctx context.Context, file *source.File) *Outcome {
	tree, diagnostics := syntax.Parse(file)
	return s.ExecParsed(ctx, tree, diagnostics)
}

// From makes the project root that of a sheet with the given path.
func (s *Session) From(path string) { s.world.first, s.world.root = path, "" }

// ExecParsed is Exec for statements that have been parsed.
func (s *Session) ExecParsed(ctx context.Context, tree *syntax.Sheet, syntaxErrors []*source.Diagnostic) *Outcome {
	s.world.parsed, s.world.files = nil, nil
	clear(s.world.real)
	outcome := s.world.newRun(nil, true).statements(ctx, s.Scope, tree, syntaxErrors)
	outcome.Files = s.world.files
	return outcome
}

// A run is one sheet with its inputs, and the sheets that it uses.
type run struct {
	*world
	inputs map[string]*eval.Input
	order  []string
	used   map[string]*eval.Scope

	replaced map[string]*eval.Definition // by the input of that name
	settled  map[string]bool             // the name has been defined again since
}

func (w *world) newRun(inputs []value.Entry, typed bool) *run {
	r := &run{world: w, inputs: map[string]*eval.Input{}, used: map[string]*eval.Scope{},
		replaced: map[string]*eval.Definition{}, settled: map[string]bool{}}
	for _, input := range inputs {
		r.inputs[input.Name], r.order = &eval.Input{Value: input.Value, Typed: typed}, append(r.order, input.Name)
	}
	return r
}

func (r *run) newScope() *eval.Scope {
	scope := r.machine.NewScope()
	scope.Inputs = r.inputs
	return scope
}

func (r *run) sheet(ctx context.Context, scope *eval.Scope, tree *syntax.Sheet, syntaxErrors []*source.Diagnostic) (outcome *Outcome) {
	r.chain = append(r.chain, tree.File)
	defer func() { r.chain = r.chain[:len(r.chain)-1] }()
	r.machine.Isolated(func() { outcome = r.statements(ctx, scope, tree, syntaxErrors) })
	if ctx.Err() == nil {
		outcome.Diagnostics = append(outcome.Diagnostics, scope.Finish()...)
	}
	return outcome
}

func (r *run) statements(ctx context.Context, scope *eval.Scope, tree *syntax.Sheet, syntaxErrors []*source.Diagnostic) *Outcome {
	outcome := &Outcome{Sheet: tree}
	type key struct {
		file    string
		span    source.Span
		message string
		caller  source.Span
	}
	seen := map[key]bool{} // a fault in a function is met again by each line that calls it
	report := func(diagnostics []*source.Diagnostic) {
		for _, d := range diagnostics {
			k := key{file: d.File.Name, span: d.Span, message: d.Message}
			if d.FalseCheck && len(d.Trace) > 0 {
				k.caller = d.Trace[len(d.Trace)-1].Span // each line verifies a case of its own
			}
			if !seen[k] {
				seen[k], outcome.Diagnostics = true, append(outcome.Diagnostics, d)
			}
		}
	}
	if doubt := tree.File.CodePageWarning(); doubt != nil {
		outcome.Diagnostics = append(outcome.Diagnostics, doubt)
	}
	for _, stmt := range tree.Stmts {
		due := 0
		for due < len(syntaxErrors) && syntaxErrors[due].Span.Start <= stmt.Extent().End {
			due++
		}
		report(syntaxErrors[:due])
		syntaxErrors = syntaxErrors[due:]
		step := r.statement(ctx, scope, tree.File, stmt)
		r.watchInputs(step, outcome.Steps)
		report(step.Diagnostics)
		outcome.Steps, outcome.Checks = append(outcome.Steps, step), append(outcome.Checks, step.Verdicts...)
		for _, shown := range step.Shown {
			outcome.Results = append(outcome.Results, newResult(step, shown))
		}
		if step.Failed && ctx.Err() != nil && outcome.Failed() {
			break
		}
	}
	report(syntaxErrors)
	return outcome
}

func (r *run) statement(ctx context.Context, scope *eval.Scope, file *source.File, stmt syntax.Stmt) (step *eval.Step) {
	if r.Observe != nil {
		if after := r.Observe(scope, stmt); after != nil {
			defer func() { after(step) }()
		}
	}
	if use, ok := stmt.(*syntax.Use); ok {
		return r.use(ctx, scope, file, use)
	}
	return scope.Exec(ctx, file, stmt)
}
