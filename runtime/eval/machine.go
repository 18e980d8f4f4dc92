// Package eval runs statements.
//
// Each top-level statement goes through three passes, just before it runs, so that they can use the values
// of the lines above it:
//
//   - resolve turns the syntax tree into nodes, with names as slots and units as factors;
//   - infer works out dimensions through every branch, and through each function for the dimensions that it
//     is called with, by the same rules that values follow;
//   - run evaluates the nodes on checked values. It defines every answer and every message.
//
// Where infer proves that a function, a loop or a vectorize handles only real numbers of known dimensions,
// emit compiles it to a kernel: register code on bare float64, with calls inlined. A kernel has no effects and
// no messages. At any trouble it gives up, and the same work is done again on checked values.
package eval

import (
	"context"
	"math/rand/v2"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/value"
)

// A World is what lies outside a sheet. from is the sheet that asks.
type World interface {
	ReadFile(from *source.File, path string) ([]byte, error)
	WriteFile(from *source.File, path string, data []byte) error
	RunSheet(ctx context.Context, from *source.File, path string, inputs []value.Entry) (*value.Record, error)
	Progress(task string, done float64)
}

// A Machine is what the sheets of one run share. It is for one goroutine.
type Machine struct {
	Library *value.Library
	World   World
	// NoKernels keeps all work on checked values, to compare the two paths.
	NoKernels bool

	ctx    context.Context
	step   *Step // the top-level statement that is running
	trials int   // above 0 while a solver tries values, whose warnings and checks do not count
	calls  int   // depth of calls
	stack  int   // depth of nodes in those calls

	vectorising int // above 0 while the body of a vectorize runs on single elements

	random *rand.Rand
	warned map[warningKey]bool
	memory map[any]any // see value.Host

	definitions int // made so far, to order them
	registers   *registers
}

// Limits on recursion. The second keeps deeply nested functions within Go's stack.
const (
	maxCalls = 10_000
	maxStack = 400_000
)

func (m *Machine) nextOrder() int {
	m.definitions++
	return m.definitions
}

// Report adds what a sheet that is run from a built-in has to say to the statement that runs it.
func (m *Machine) Report(d *source.Diagnostic) {
	copied := *d
	m.warn(&copied)
}

const defaultSeed = 1

func (m *Machine) reseed(seed uint64) { m.random = rand.New(rand.NewPCG(seed, 0)) }

// Isolated runs f with random numbers of its own, so that another sheet gives what it gives when run alone.
func (m *Machine) Isolated(f func()) {
	outer := m.random
	defer func() { m.random = outer }()
	m.random = nil
	f()
}

// A warningKey tells warnings apart by place and by wording, but not by the numbers in them.
type warningKey struct {
	file    *source.File
	span    source.Span
	wording string
}

// warn reports a warning, once for each top-level statement however often its place is reached.
func (m *Machine) warn(d *source.Diagnostic) {
	wording := make([]byte, 0, len(d.Message))
	for _, c := range []byte(d.Message) {
		if c >= 'A' && c != 'e' {
			wording = append(wording, c)
		}
	}
	key := warningKey{d.File, d.Span, string(wording)}
	if m.trials > 0 || m.step == nil || m.warned[key] {
		return
	}
	if m.warned == nil {
		m.warned = map[warningKey]bool{}
	}
	m.warned[key] = true
	if outer := m.step.Stmt.Extent(); d.File != m.step.File || d.Span.Start < outer.Start || d.Span.End > outer.End {
		d.Trace = append(d.Trace, source.Frame{File: m.step.File, Span: outer, Text: "reached from the line"})
	}
	m.step.Diagnostics = append(m.step.Diagnostics, d)
}

// A host is the machine as the built-in of one call sees it.
type host struct{ *place }

func (h host) Context() context.Context { return h.machine.ctx }
func (h host) Settings() value.Settings { return h.settings }
func (h host) Reseed(seed uint64)       { h.machine.reseed(seed) }

func (h host) Apply(f value.Value, args ...value.Value) (value.Value, error) {
	return h.apply(f, args)
}

func (h host) Try(f value.Value, args ...value.Value) (value.Value, error) {
	h.machine.trials++
	defer func() { h.machine.trials-- }()
	return h.apply(f, args)
}

func (h host) Warn(message string) { h.machine.warn(h.file.Warningf(h.span, "%s", message)) }

func (h host) Random() *rand.Rand {
	if h.machine.random == nil {
		h.Reseed(defaultSeed)
	}
	return h.machine.random
}

func (h host) Memory() map[any]any {
	if h.machine.memory == nil {
		h.machine.memory = map[any]any{}
	}
	return h.machine.memory
}

func (h host) ReadFile(path string) ([]byte, error) { return h.machine.World.ReadFile(h.file, path) }

func (h host) WriteFile(path string, data []byte) error {
	return h.machine.World.WriteFile(h.file, path, data)
}

func (h host) RunSheet(path string, inputs []value.Entry) (*value.Record, error) {
	return h.machine.World.RunSheet(h.machine.ctx, h.file, path, inputs)
}

func (h host) Progress(task string, done float64) { h.machine.World.Progress(task, done) }
