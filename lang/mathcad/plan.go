package mathcad

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/reken-lang/reken/lang/mathcad/worksheet"
)

type (
	node   = worksheet.Node
	region = worksheet.Region
)

// A step is a region in its place in the port, with what belongs to it.
type step struct {
	*region
	remark      string // if set, the step is only this line
	description string
	constraints []*node // of the solve block that it ends
	guesses     []*node // Prime keeps those local to the block
	parts       int     // further regions that it stands for
	silent      bool    // its results are not shown, as it is included or repeated
	gap         bool    // a blank line goes before it

	operations  []operation
	hasVariants bool // it can be written in several ways
	skipsFirst  bool // and the first one, though it runs, fails where it is used
}

// A planner flattens areas, solve blocks and included sheets into steps.
type planner struct {
	include  func(path string) (*worksheet.Worksheet, error)
	steps    []*step
	included map[string]bool
	depth    int
	folder   string // of the sheet that is being included, from that of the worksheet
	given    *step  // collects constraints after a classic Given
}

func plan(w *worksheet.Worksheet, options Options) []*step {
	p := &planner{include: options.Include, included: map[string]bool{}}
	if w.Origin != 0 && w.Origin != 1 { // as a region, it is refused with all that needs it
		origin := &node{Tag: "globalDefine", Kids: []*node{{Tag: "id", Text: "ORIGIN"}, {Tag: "real", Text: strconv.Itoa(w.Origin)}}}
		p.add([]*region{{Formula: origin}})
	}
	p.add(w.Regions)
	p.abandonGiven()
	return globalsFirst(p.steps)
}

func (p *planner) remark(text string) {
	p.steps = append(p.steps, &step{region: &region{Kind: worksheet.Text}, remark: text, gap: true})
}

func (p *planner) add(regions []*region) {
	descriptions, used := describe(regions)
	bottom := math.Inf(-1)
	for _, r := range regions {
		if used[r] {
			continue
		}
		s := &step{region: r, silent: p.depth > 0, gap: r.Box.Height > 0 && r.Box.Top-bottom > 24}
		if bottom = max(bottom, r.Box.Top+r.Box.Height); descriptions[r] != "" {
			s.description, s.parts = descriptions[r], 1
		}
		switch r.Kind {
		case worksheet.Area:
			if r.Name != "" && !s.silent {
				title := worksheet.Paragraph{Heading: 2, Spans: []worksheet.Span{{Text: r.Name}}}
				p.steps = append(p.steps, &step{region: &region{Kind: worksheet.Text, Paragraphs: []worksheet.Paragraph{title}}})
			}
			p.add(r.Regions)
		case worksheet.SolveBlock:
			p.solveBlock(r)
		case worksheet.Include:
			p.inline(r)
		case worksheet.Text:
			p.text(s)
		case worksheet.Math:
			p.math(s)
		default:
			if !s.silent || r.Outputs != nil {
				p.steps = append(p.steps, s)
			}
		}
	}
}

func (p *planner) text(s *step) {
	if !s.silent {
		p.steps = append(p.steps, s)
	}
	for _, r := range formulasIn(s.region) {
		if calculates(r.Formula) {
			p.math(&step{region: r, silent: s.silent})
		}
	}
}

func formulasIn(text *region) (formulas []*region) {
	for _, paragraph := range text.Paragraphs {
		for _, span := range paragraph.Spans {
			if span.Math != nil {
				formulas = append(formulas, span.Math)
			}
		}
	}
	return formulas
}

func calculates(formula *node) bool { return formula.Is("define", "globalDefine", "eval", "symEval") }

func (p *planner) math(s *step) {
	switch formula := s.Formula; {
	case s.Disabled:
	case !calculates(formula) && s.Error == "" && formula.Find("define", "globalDefine", "eval") != nil && (p.given == nil || !isConstraint(formula)):
		p.severalInOne(s)
		return
	case formula.Is("id") && strings.EqualFold(formula.Text, "given"):
		p.abandonGiven()
		p.given = &step{parts: 1}
		return
	case p.given != nil && isConstraint(formula):
		p.given.constraints = append(p.given.constraints, formula)
		return
	case p.given != nil && solverIn(formula) != nil:
		s.constraints, s.parts = p.given.constraints, s.parts+p.given.parts+len(p.given.constraints)
		p.given = nil
	}
	if !s.silent || !s.Disabled && s.Formula.Is("define", "globalDefine") {
		p.steps = append(p.steps, s)
	}
}

// severalInOne takes the definitions and evaluations out of a region that holds them in brackets or in a matrix.
func (p *planner) severalInOne(s *step) {
	if !unwrap(s.Formula).Is("matrix") && !calculates(unwrap(s.Formula)) && !s.silent {
		defer func(whole *step) { p.steps = append(p.steps, whole) }(&step{region: s.region})
	}
	s.Formula.Walk(func(n *node) bool {
		if calculates(n) {
			p.math(&step{region: &region{Formula: n, Result: n.Find("eval").Child("result").Kid(0)}, description: s.description, silent: s.silent})
			s.description = ""
		}
		return !calculates(n)
	})
}

// abandonGiven keeps the constraints that no solver took, as formulas for the reader.
func (p *planner) abandonGiven() {
	if p.given != nil {
		for _, constraint := range p.given.constraints {
			p.steps = append(p.steps, &step{region: &region{Formula: constraint}})
		}
	}
	p.given = nil
}

func isConstraint(formula *node) bool {
	op := operator(unwrap(formula))
	return comparisons[op] != "" || op == "and" || op == "or"
}

func (p *planner) solveBlock(block *region) {
	var guesses, constraints []*node
	solved, local := false, p.needsScope(block)
	for _, r := range block.Regions {
		switch {
		case r.Kind != worksheet.Math || r.Disabled:
			p.add([]*region{r})
		case solverIn(r.Formula) != nil:
			p.math(&step{region: r, guesses: guesses, constraints: constraints, parts: len(guesses) + len(constraints), silent: p.depth > 0, gap: true})
			solved = true
		case isConstraint(r.Formula):
			constraints = append(constraints, r.Formula)
		case r.Formula.Is("define") && local && !solved:
			guesses = append(guesses, r.Formula)
		default:
			p.add([]*region{r})
		}
	}
	if !solved {
		for _, formula := range slices.Concat(guesses, constraints) {
			p.steps = append(p.steps, &step{region: &region{Formula: formula, Disabled: true}})
		}
	}
}

// needsScope reports whether the guesses of a block must stay inside it: they
// may use the parameters of its solver, or have the name of a variable outside.
func (p *planner) needsScope(block *region) bool {
	guessed := map[symbol]bool{}
	for _, r := range block.Regions {
		solves := solverIn(r.Formula) != nil
		if solves && r.Formula.Kid(0).Is("function") {
			return true
		}
		if r.Formula.Is("define") {
			for _, id := range targetsOf(r.Formula.Kid(0)) {
				guessed[symbolOf(id)] = !solves
			}
		}
	}
	return slices.ContainsFunc(p.steps, func(s *step) bool {
		return s.Role == "" && s.Formula.Is("define", "globalDefine") &&
			slices.ContainsFunc(targetsOf(s.Formula.Kid(0)), func(id *node) bool { return guessed[symbolOf(id)] })
	})
}

// inline takes in the definitions of an included sheet. They go into the port itself, since
// names are respelled, and range variables known, for one sheet as a whole.
func (p *planner) inline(r *region) {
	path, outer := r.Name, p.folder
	if !absolutePath().MatchString(path) {
		path = outer + path
	}
	name, regions := baseName(path), r.Regions
	if p.included[name] && name != "" {
		p.remark("The definitions of " + name + " are included above.")
		return
	}
	reason := "it was not found; put it beside this worksheet, and import again"
	if p.included[name] = true; p.include != nil && name != "" {
		if w, err := p.include(path); err != nil {
			reason = err.Error()
		} else if w != nil {
			regions = w.Regions
		}
	}
	if regions == nil {
		what := strings.TrimSpace("the included sheet "+name) + ": " + reason
		p.steps = append(p.steps, &step{region: &region{Kind: worksheet.Foreign, Name: what, Opaque: true}})
		return
	}
	name = cmp.Or(name, "another worksheet")
	p.remark("Included from " + name + ":")
	p.depth, p.folder = p.depth+1, strings.TrimSuffix(path, baseName(path))
	p.add(regions)
	p.depth, p.folder = p.depth-1, outer
	p.remark("End of " + name + ".")
}

// baseName drops the folders of a path, which often name a person.
func baseName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

// globalsFirst moves global definitions to the top, where Mathcad evaluates them.
// One that overrides an ordinary definition, or shares its name with another global one, counts in its own place too.
func globalsFirst(steps []*step) []*step {
	var globals, rest []*step
	defined, seen := map[symbol]bool{}, map[symbol]bool{}
	for _, s := range steps {
		if sym := symbolOf(s.Formula.Kid(0)); s.Formula.Is("globalDefine") && !s.Disabled && s.Formula.Kid(0).Is("id") {
			defined[sym], seen[sym] = seen[sym], true
		}
	}
	for _, s := range steps {
		targets := targetsOf(s.Formula.Kid(0))
		if s.Formula.Is("globalDefine") && !s.Disabled {
			s.gap, globals = false, append(globals, s)
			if slices.ContainsFunc(targets, func(id *node) bool { return defined[symbolOf(id)] }) {
				rest = append(rest, &step{region: s.region, silent: true})
			}
			continue
		}
		for _, id := range targets {
			defined[symbolOf(id)] = defined[symbolOf(id)] || s.Formula.Is("define")
		}
		rest = append(rest, s)
	}
	if globals == nil {
		return rest
	}
	title := 0
	for title < len(rest) && rest[title].Kind == worksheet.Text && rest[title].remark == "" {
		title++
	}
	title = min(title, 1)
	note := &step{region: &region{Kind: worksheet.Text}, remark: "Global definitions, which Mathcad evaluates first:", gap: true}
	if title < len(rest) {
		rest[title].gap = true
	}
	return slices.Concat(rest[:title], []*step{note}, globals, rest[title:])
}

// describe makes each short text that stands on the line of a formula its description, the closest pairs first.
func describe(regions []*region) (descriptions map[*region]string, used map[*region]bool) {
	const reach = 6 // regions in the file between a text and its formula
	type pair struct {
		text, formula *region
		line          string
		distance      float64
	}
	var pairs []pair
	for i, text := range regions {
		line, a := shortText(text), text.Box
		for _, r := range regions[max(0, i-reach):min(len(regions), i+reach+1)] {
			b := r.Box
			offset := min(math.Abs(a.Top-b.Top), math.Abs(a.Top+a.Height/2-b.Top-b.Height/2))
			if a.Baseline != 0 {
				offset = math.Abs(a.Baseline - b.Baseline)
			}
			introduces := strings.HasSuffix(line, ":") && b.Left < a.Left
			if line != "" && r.Kind == worksheet.Math && calculates(r.Formula) && offset < 0.6*min(a.Height, b.Height, 20) && !introduces {
				pairs = append(pairs, pair{text, r, line, max(a.Left-b.Left-b.Width, b.Left-a.Left-a.Width, 0) + 5*offset})
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.distance, b.distance) })
	descriptions, used = map[*region]string{}, map[*region]bool{}
	for _, p := range pairs {
		if line := strings.Trim(strings.TrimPrefix(p.line, "- "), ":–— "); line != "" && !used[p.text] && descriptions[p.formula] == "" {
			descriptions[p.formula], used[p.text] = line, true
		}
	}
	return descriptions, used
}
