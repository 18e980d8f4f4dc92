package eval

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A Definition is one setting of a variable, or of a unit.
type Definition struct {
	Name  string
	File  *source.File
	Stmt  syntax.Stmt   // the top-level statement
	Span  source.Span   // of the name
	Value value.Value   // nil if the statement failed
	Uses  []*Definition // those that the statement read
	Unit  bool          // it defines a unit; Value is then one of that unit

	order    int
	topLevel bool
	acts     bool      // a function that checks or writes, so that a call may stand alone
	isAngle  bool      // a parameter that its function uses as an angle
	counting unit.Mark // see [resolver.counting]
}

// A Step is what one top-level statement did.
type Step struct {
	File        *source.File
	Stmt        syntax.Stmt
	Settings    value.Settings
	Uses        []*Definition
	Defines     []*Definition
	Value       value.Value // of a bare expression in an interactive scope
	Shown       []*Shown
	Verdicts    []*Verdict
	Prose       map[*syntax.Prose][]value.Value // for each part, its value or nil
	Diagnostics []*source.Diagnostic
	Failed      bool // it did not finish, through its own error or an earlier one
}

// An Input replaces the first definition of a name.
type Input struct {
	Value value.Value
	Typed bool // a person typed it, so a bare number for degrees or a percentage is likely a slip
	Used  bool
}

// A Scope is the top level of a sheet or of the REPL.
type Scope struct {
	// Interactive lets a bare expression stand alone, and gives its value in the Step.
	Interactive bool
	Inputs      map[string]*Input

	machine  *Machine
	names    *namespace
	frame    frame
	settings value.Settings
	units    map[string]*Definition

	newest      []*Definition // those of the last statement
	suggestions int
	partial     bool // a used sheet could not be read, so an unknown name may be no mistake
}

// NewScope returns an empty scope.
func (m *Machine) NewScope() *Scope {
	return &Scope{machine: m, names: newNamespace(nil, nil), settings: value.Settings{Style: value.DefaultStyle}}
}

// Clone returns a scope that starts as s and goes its own way.
func (s *Scope) Clone() *Scope {
	clone, names := *s, *s.names
	names.slots, names.defined, names.givens = maps.Clone(names.slots), maps.Clone(names.defined), slices.Clone(names.givens)
	names.names = slices.Clone(names.names)
	clone.names, clone.units, clone.frame = &names, maps.Clone(s.units), frame{slots: make([]value.Value, len(s.frame.slots))}
	for slot := range clone.frame.slots {
		clone.frame.slots[slot] = s.frame.read(slot)
	}
	return &clone
}

// Settings returns those in force after the last statement.
func (s *Scope) Settings() value.Settings { return s.settings }

// Lookup returns the newest definition of a variable, or nil.
func (s *Scope) Lookup(name string) *Definition { return s.names.defined[name] }

// Definitions returns the newest definition of each variable, in the order in which they were made.
func (s *Scope) Definitions() []*Definition {
	return slices.SortedFunc(maps.Values(s.names.defined), func(a, b *Definition) int { return a.order - b.order })
}

// Bind sets a variable without a statement, as the REPL does for ans.
func (s *Scope) Bind(d *Definition) {
	bound := *d
	bound.topLevel, bound.order = true, s.machine.nextOrder()
	s.bind(&bound)
}

func (s *Scope) bind(d *Definition) {
	slot := s.names.slot(d.Name)
	s.grow()
	s.names.defined[d.Name], s.frame.slots[slot] = d, d.Value
	if d.Value == nil {
		s.frame.slots[slot] = spoiled{}
	}
}

func (s *Scope) grow() {
	s.frame.slots = append(s.frame.slots, make([]value.Value, len(s.names.names)-len(s.frame.slots))...)
}

// Import takes in the variables and units of a used sheet, and returns them. With nil it notes that
// a used sheet is missing, so that the names it should have given raise no further errors.
func (s *Scope) Import(used *Scope) []*Definition {
	if s.partial = s.partial || used == nil || used.partial; used == nil {
		return nil
	}
	definitions := used.Definitions()
	for _, d := range definitions {
		s.bind(d)
	}
	for name, d := range used.units {
		s.addUnit(d, used.settings.Units[name])
	}
	return definitions
}

// Exec runs one top-level statement. A use is not among them: the caller runs that sheet, and calls Import.
func (s *Scope) Exec(ctx context.Context, file *source.File, stmt syntax.Stmt) *Step {
	m, step := s.machine, &Step{File: file, Stmt: stmt, Settings: s.settings}
	outerCtx, outerStep, outerWarned := m.ctx, m.step, m.warned
	m.ctx, m.step, m.warned = ctx, step, nil
	defer func() { m.ctx, m.step, m.warned = outerCtx, outerStep, outerWarned }()

	r := &resolver{surrounding: &surrounding{m, file, s.settings}, scope: s, names: s.names, stmt: stmt}
	err := s.exec(r, step)
	var fault *Fault
	if errors.As(err, &fault) {
		step.Diagnostics = append(step.Diagnostics, fault.Diagnostics...)
	}
	step.Failed = err != nil
	for _, verdict := range step.Verdicts {
		if !verdict.Passed {
			step.Diagnostics = append(step.Diagnostics, verdict.diagnostic(step))
		}
	}
	s.conclude(r, step)
	return step
}

func (s *Scope) exec(r *resolver, step *Step) (err error) {
	defer recoverAs(&err, &place{r.surrounding, step.Stmt.Extent(), step.Stmt}, s.machine.calls, s.machine.stack, s.machine.trials)
	code := r.topLevel(step.Stmt)
	s.grow()
	step.Diagnostics = append(r.diagnostics, step.Diagnostics...) // folding constants may have warned
	if code == nil {
		return nil
	}
	findings := inferStatement(code, &s.frame)
	if r.failed || findings.faults != nil {
		return &Fault{Diagnostics: findings.faults}
	}
	if err := code.at().interrupted(); err != nil {
		return err
	}
	s.frame.adoptions = findings.adoptions
	result, err := code.run(&s.frame)
	if _, bare := step.Stmt.(*syntax.Bare); bare && s.Interactive {
		step.Value = result
	}
	return err
}

// recoverAs turns a panic, ours or a library's, into an error at a place, and unwinds the machine's counts.
func recoverAs(err *error, p *place, calls, stack, trials int) {
	if cause := recover(); cause != nil {
		p.machine.calls, p.machine.stack, p.machine.trials = calls, stack, trials
		d := p.errorf("reken failed on this line through a fault of its own: %v", cause).WithHint("please report it, with the sheet")
		*err = &Fault{Diagnostics: []*source.Diagnostic{d}, final: true}
	}
}

// conclude records what the statement read and defined, and spoils its variables if it failed.
func (s *Scope) conclude(r *resolver, step *Step) {
	s.grow()
	seen := map[*Definition]bool{}
	for _, d := range r.reads {
		if d.topLevel && !seen[d] {
			seen[d], step.Uses = true, append(step.Uses, d)
		}
	}
	done := map[string]bool{}
	for _, set := range r.sets {
		if done[set.Name] {
			continue
		}
		done[set.Name] = true
		slot := s.names.slot(set.Name)
		s.grow()
		if step.Failed && !r.assignedBeforeShown() {
			s.frame.slots[slot] = spoiled{}
		}
		d := &Definition{Name: set.Name, File: step.File, Stmt: step.Stmt, Span: set.Span, Uses: step.Uses,
			Value: s.frame.read(slot), order: s.machine.nextOrder(), topLevel: true, acts: set.acts, counting: set.counting}
		switch d.Value.(type) {
		case nil:
			delete(s.names.defined, set.Name) // set only in a branch that was not taken
			continue
		case spoiled:
			d.Value = nil
		}
		s.names.defined[set.Name], step.Defines = d, append(step.Defines, d)
	}
	s.newest = step.Defines
	if r.unit != nil {
		r.unit.Uses, step.Defines = step.Uses, append(step.Defines, r.unit)
		if step.Failed {
			s.addUnit(r.unit, nil)
		}
	}
	if slot, ok := s.names.slots[givenSlot]; ok && len(s.names.givens) == 0 {
		s.frame.slots[slot] = nil
	} else if ok && step.Failed && r.gives {
		s.frame.slots[slot] = spoiled{}
	}
}

// Finish returns the warnings that only the end of a sheet can give.
func (s *Scope) Finish() []*source.Diagnostic { return s.names.unusedGivens() }
