package mathcad

import (
	"cmp"
	"slices"
	"strings"
)

// ancestry returns a step and the definitions that it depends on, the latest first.
func (p *porter) ancestry(s *step) (steps []*step) {
	needed := map[string]bool{}
	for _, earlier := range slices.Backward(p.steps[:slices.Index(p.steps, s)+1]) {
		formulas, target := earlier.formulas(), earlier.Formula.Kid(0)
		defines := earlier.Formula.Is("define", "globalDefine")
		if earlier != s && !(defines && slices.ContainsFunc(targetsOf(target), func(id *node) bool { return needed[symbolOf(id).String()] })) {
			continue
		}
		if defines && target.Is("id") {
			delete(needed, symbolOf(target).String())
			formulas[0] = earlier.Formula.Kid(1)
		}
		(&node{Kids: formulas}).Walk(func(n *node) bool {
			if n.Is("id") {
				needed[symbolOf(n).String()] = true
			}
			return true
		})
		steps = append(steps, earlier)
	}
	return steps
}

const (
	causeSolver = "Mathcad solves, integrates and differentiates only to its tolerance"
	causeRandom = "the sheet draws random numbers"
	causeSign   = "the sign of an eigenvector is arbitrary"
	causeStale  = "Mathcad had not recalculated it"
)

// causeIn returns why a formula need not give the same digits here as in Mathcad, or "".
func causeIn(formula *node) (cause string) {
	formula.Walk(func(n *node) bool {
		called := ""
		if operator(n) == "id" {
			called = symbolOf(n.Kid(0)).String()
		}
		switch {
		case called == "rnd" || strings.HasPrefix(called, "r") && isMathcadFunction(called) && isMathcadFunction("q"+called[1:]):
			cause = causeRandom
		case strings.HasPrefix(called, "eigenvec") || called == "genvecs":
			cause = cmp.Or(cause, causeSign)
		case solverOf(n) != "" || n.Is("integral", "derivative", "partDerivative", "functionDerivative", "polyroots", "genfit"),
			called == "root" || called == "polyroots" || cmp.Or(renamedFunctions[called], called) == "Rkadapt",
			strings.Contains(suppliedFunctions[called], "minerr"):
			cause = cmp.Or(cause, causeSolver)
		}
		return true
	})
	return cause
}

// likelyCause explains why the result of a step may differ.
func (p *porter) likelyCause(s *step) (cause string) {
	if s.Outdated {
		return causeStale
	}
	if !p.hasCauses {
		return ""
	}
	for _, earlier := range p.ancestry(s) {
		if own := causeIn(earlier.Formula); cause == "" || own == causeRandom {
			cause = own
		}
	}
	return cause
}

// A treatment is a remedy, tried for one region. A remedy has what is above that region written in a more lenient, less readable way.
type treatment struct {
	patient *step
	remedy  *bool
}

// maxTreatments keeps a worksheet full of errors from using up the passes.
const maxTreatments = 8

// treat tries the next remedy when a region fails that Mathcad could calculate. One that did not help is undone.
func (p *porter) treat(failure string) {
	if p.again || p.last || p.current.Error != "" {
		return
	}
	if p.trial.patient == p.current {
		p.undoTrial()
	}
	var remedies []*bool
	if strings.Contains(failure, "on a scale") {
		remedies = append(remedies, &p.inKelvin)
	}
	if mismatch().MatchString(failure) {
		remedies = append(remedies, &p.zerosFit)
	}
	for _, earlier := range p.ancestry(p.current)[1:] {
		if earlier.hasVariants && earlier.Formula.Kid(0).Is("function") {
			remedies = append(remedies, &earlier.skipsFirst)
		}
	}
	p.try(remedies)
}

// treatDifference tries whether a result differs because Mathcad rounded a number that is all but whole.
func (p *porter) treatDifference() {
	var remedies []*bool
	var ancestry []*step
	for _, s := range p.sites {
		if s.seen.has(IsNearlyWhole) {
			if ancestry == nil {
				ancestry = p.ancestry(p.current)
			}
			if slices.Contains(ancestry, s.step) {
				remedies = append(remedies, &s.exact)
			}
		}
	}
	if p.last || p.current.Outdated {
		return
	}
	if p.trial.patient == p.current && slices.Contains(remedies, p.trial.remedy) {
		p.undoTrial()
	}
	p.try(remedies)
}

// isExact reports whether a call of floor, ceil or trunc has to round as Mathcad does.
func (p *porter) isExact(call *node) bool {
	at, ok := p.siteAt[siteKey{call, 0}]
	return ok && p.sites[at].exact
}

func (p *porter) undoTrial() {
	*p.trial.remedy, p.trial, p.supplied = false, treatment{}, p.supplied[:min(p.suppliedBefore, len(p.supplied))]
	p.repeat()
}

func (p *porter) try(remedies []*bool) {
	for _, remedy := range remedies {
		if next := (treatment{p.current, remedy}); !*remedy && !p.tried[next] && len(p.tried) < maxTreatments {
			*remedy, p.tried[next], p.trial, p.suppliedBefore = true, true, next, len(p.supplied)
			p.repeat()
			return
		}
	}
}
