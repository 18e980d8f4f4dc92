package mathcad

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/mathcad/worksheet"
)

// A porter holds what is learnt about a worksheet over all passes, and the state of the current one.
type porter struct {
	ctx    context.Context
	engine Engine
	sheet  *worksheet.Worksheet
	steps  []*step

	speller
	watcher
	leniency
	unitLike   map[symbol]bool  // definitions that are ported as units
	possible   Traits           // those that any value in this worksheet can have
	tooSlow    map[string]error // by the text that timed out
	longRuns   map[digest]Session
	hasCauses  bool     // some results need not agree to all digits
	hasLocals  bool     // a program sets a variable
	hasLookups bool     // which give a vector where one number is meant
	supplied   []string // the definitions that stand in for Mathcad's own

	// The remedies.
	inKelvin       bool // temperatures lose their scale at once
	zerosFit       bool // a computed zero takes any dimension, as Mathcad lets a product with a bare 0 do
	tried          map[treatment]bool
	trial          treatment
	suppliedBefore int // the trial

	incomplete    bool // an included sheet or a locked area is missing
	again, last   bool
	plain, probed Session
	history       digest // of plain
	top           *scope
	origin        int
	current       *step
	entries       []*entry
}

// An entry is what a step came to.
type entry struct {
	*step
	lines      []string
	omission   *Omission
	agrees     bool
	difference *Difference
}

func newPorter(ctx context.Context, w *worksheet.Worksheet, options Options) *porter {
	p := &porter{
		ctx: ctx, engine: options.Engine, sheet: w, steps: plan(w, options),
		watcher: watcher{siteAt: map[siteKey]int{}}, tooSlow: map[string]error{}, longRuns: map[digest]Session{}, tried: map[treatment]bool{},
		leniency: leniency{unchecked: map[*node]bool{}, zeroed: map[*node]bool{}},
	}
	p.survey()
	return p
}

// repeat asks for another pass, as something above has to be written differently.
func (p *porter) repeat() { p.again = !p.last }

func (p *porter) pass(last bool) {
	p.misled, p.incomplete = false, false
	p.again, p.last, p.entries, p.top, p.origin = false, last, nil, newScope(nil), 0
	p.plain = p.engine.Start(p.see)
	if opening := p.opening(); opening != nil {
		if next, err := p.plain.Run(p.ctx, strings.Join(opening, "\n")); err == nil {
			p.plain = next
		}
		p.entries = append(p.entries, &entry{lines: append(opening, "")})
	}
	p.probed, p.history = p.plain, sha256.Sum256([]byte(joinLines(p.supplied)))
	defer p.dropUnneeded()
	for _, s := range p.steps {
		if p.ctx.Err() != nil {
			return
		}
		p.current = s
		e := &entry{step: s}
		p.port(e)
		p.entries = append(p.entries, e)
	}
}

// dropUnneeded takes away a supplied definition that was only tried.
func (p *porter) dropUnneeded() {
	if at := slices.Index(p.supplied, uncheckedFunction); at >= 0 && !p.again && !slices.Contains(slices.Collect(maps.Values(p.unchecked)), true) {
		p.supplied = slices.Delete(p.supplied, at, at+1)
		p.repeat()
	}
}

// opening returns the supplied definitions and the settings. The former count from 0, so they come first.
func (p *porter) opening() (lines []string) {
	if len(p.supplied) > 0 {
		lines = append([]string{"// Built into Mathcad:"}, p.supplied...)
	}
	if p.sheet.Origin == 1 {
		p.origin, lines = 1, append(lines, "set origin 1")
	}
	if p.sheet.USUnits {
		lines = append(lines, "set units us")
	}
	return lines
}

func (p *porter) port(e *entry) {
	switch {
	case e.remark != "":
		e.lines = []string{"// " + oneLine(e.remark)}
	case e.Kind == worksheet.Text:
		e.lines = p.prose(e.region)
	case e.Kind == worksheet.Picture:
		e.omit(Illustration, e.Name, nil)
	case e.Kind == worksheet.Foreign:
		var links []string
		for _, r := range e.Regions {
			if r.Kind == worksheet.Math {
				links = append(links, p.readable(r.Formula))
			}
		}
		e.omit(Unsupported, e.Name, links)
		p.incomplete = p.incomplete || e.Opaque
		for _, id := range e.Outputs {
			p.top.bind(symbolOf(id), &binding{name: p.spell(symbolOf(id)), broken: true})
		}
	case e.Disabled:
		e.lines = remarks("Disabled in Mathcad: " + p.readable(e.Formula))
	case e.Formula.Find("TextBoxScriptableControl") != nil && !calculates(e.Formula):
		var inputs []string
		for _, input := range e.Formula.Find("inputControlInputField").Children() {
			inputs = append(inputs, p.readable(input))
		}
		e.omit(Unsupported, "a text box that a script fills in from this value", inputs)
	case e.Kind == worksheet.Math && !calculates(e.Formula):
		e.lines = p.display(e.Formula)
	default:
		p.calculate(e)
	}
}

func (e *entry) omit(kind OmissionKind, reason string, formula []string) {
	reason = pathInText().ReplaceAllString(oneLine(reason), "")
	e.omission = &Omission{Kind: kind, Reason: reason}
	e.lines = []string{"// NOT PORTED: " + reason}
	if kind == Illustration {
		e.lines = []string{"// Left out: " + reason + "."}
	}
	if e.description != "" {
		e.lines = append([]string{"# " + escapeProse(e.description)}, e.lines...)
	}
	if text := strings.Join(formula, "\n"); text != "" {
		e.lines, e.omission.Subject = append(e.lines, remarks(text)...), abridged(text)
	}
}

// calculate ports a formula or a plot in the first way that runs.
func (p *porter) calculate(e *entry) {
	var first *translation
	variant := 0
	if e.skipsFirst {
		variant = 1
	}
	for variants := variant + 1; variant < variants; variant++ {
		t := p.attempt(variant)
		for t.failure != "" && p.allowFor(t) {
			t = p.attempt(variant)
		}
		if e.hasVariants = t.variants > 1; t.failure == "" {
			p.accept(e, t)
			return
		}
		if variants = max(variants, t.variants); first == nil {
			first = t
		}
	}
	if first.ran && e.Kind == worksheet.Math {
		p.treat(first.failure)
	}
	kind, reason := Unsupported, first.failure
	switch {
	case e.Error != "":
		kind, reason = AlreadyWrong, "Mathcad reports an error too: "+e.Error
	case first.dependent || isSpared(reason):
		kind = Dependent
	}
	if t := p.withoutFailingBranches(first); t != nil {
		p.accept(e, t)
		e.omission = &Omission{Kind: kind, Subject: abridged(p.readable(e.Formula)), Reason: "in one branch, " + oneLine(reason)}
		return
	}
	lines := first.lines()
	if first.shown != nil {
		lines = first.withResult(first.shown, "")
	}
	subject := lines[len(lines)-1]
	if first.shown != nil {
		lines = first.withResult(first.shown, p.storedText(e.step, first))
	}
	if arrow := e.Formula.Find("symEval"); arrow != nil {
		lines = []string{p.readable(e.Formula) + strings.TrimRight(" → "+keywordsOf(arrow), " ")}
		subject = lines[0]
		if answer := arrow.Child("symResult").Kid(0); !missing(answer) {
			lines = append(lines, "Mathcad's answer: "+p.readable(answer))
		}
		if kind == Unsupported && !strings.Contains(reason, "symbolic") {
			reason = "it is symbolic, and " + reason
		}
	}
	e.omit(kind, reason, lines)
	e.omission.Subject = abridged(strings.TrimSuffix(subject, " ="))
	for _, id := range targetsOf(e.Formula.Kid(0)) {
		if sym := symbolOf(id); e.Formula.Is("define", "globalDefine") {
			broken := binding{name: p.spell(sym)}
			if b := first.scope.bound[sym]; b != nil {
				broken = *b
			}
			broken.broken, p.top.bound[sym] = true, &broken
		}
	}
}

func (p *porter) accept(e *entry, t *translation) {
	p.plain, p.probed, p.history, p.origin = t.after, t.afterProbed, t.history, t.origin
	p.top.absorb(t.scope)
	if p.again {
		return
	}
	lines := t.lines()
	if t.shown != nil && !e.silent {
		if lines = p.record(e, t); e.difference != nil && !p.again {
			p.treatDifference()
		}
	}
	if e.description != "" && len(lines) > 0 {
		at := len(lines) - 1
		if text := escapeProse(e.description); strings.Contains(lines[at], "\n") || len(lines) > 1 || len(lines[at]) > 100 {
			lines = append([]string{"# " + text}, lines...)
		} else {
			lines[at] += " # " + text
		}
	}
	if e.Error != "" {
		t.notes = append(t.notes, "Mathcad reports an error here: "+pathInText().ReplaceAllString(oneLine(e.Error), ""))
	}
	for _, note := range t.notes {
		e.lines = append(e.lines, remarks(note)...)
	}
	e.lines = append(e.lines, lines...)
}

// fail notes why the region cannot be ported. Writing goes on, so that the remark has the whole formula.
func (t *translation) fail(format string, args ...any) {
	if t.failure == "" {
		t.failure = fmt.Sprintf(format, args...)
	}
}
