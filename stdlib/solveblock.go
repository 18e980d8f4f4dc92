package stdlib

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/solve"
)

func solveBlocks() []*value.Builtin {
	unknowns := value.Arg("unknown", value.Anything, "a variable, whose value is the guess and gives the shape and dimension").Repeated()
	optimises := []value.Param{value.Arg("objective", value.Anything, "an expression in the unknowns, or a function that takes them"), unknowns}
	const local = "The optimum is a local one: the one that is reached from the guesses. The `given` may be left out, " +
		"and the guesses need not meet it. The objective and the constraints may have kinks, as from `max`, `min` and `abs`; " +
		"an optimum that cannot be confirmed, as on the edge of a jump, is an error."
	return []*value.Builtin{
		{
			Name: "find", Aliases: []string{"Find"}, Form: value.Solves, Params: []value.Param{unknowns}, Solve: findUnknowns,
			Summary: "The values of the unknowns that meet the constraints of the `given` above it.",
			Details: "Unknowns may be numbers or arrays, in any mix of dimensions; a complex guess makes an unknown complex. " +
				"Several unknowns come back as a vector. No solution is an error that shows the residuals, " +
				"and an unknown that the constraints leave free gets a warning.",
			Example: "x := 1 mm\nF := 1 kN\ngiven {\n    F == 200 kN/mm * x\n    F*x == 5 kN*m\n}\n[x, F] := find(x, F)\nx = 5 mm\nF = 1000 kN",
		},
		{
			Name: "minerr", Aliases: []string{"Minerr", "MinErr"}, Form: value.Solves, Params: []value.Param{unknowns}, Solve: fitUnknowns,
			Summary: "The values of the unknowns that come closest to meeting the constraints, by least squares.",
			Details: "If all equations have one dimension, the sum of the squares of left − right is least. Otherwise each error " +
				"is taken relative to the larger side. A broken inequality counts as an error like any other, and gets a warning.",
			Example: "k := 1 kN/mm\ngiven {\n    k*[1, 2, 3] mm == [2.1, 3.9, 6.1] kN\n}\nminerr(k) = 2.014 kN/mm",
		},
		{
			Name: "minimize", Aliases: []string{"Minimize"}, Form: value.Optimises, Params: optimises, Solve: optimiser(1),
			Summary: "The values of the unknowns at which an objective is least, within the constraints.", Details: local,
			Example: "r := 1 m\nh := 1 m\ngiven {\n    π*r^2*h == 10 m³\n}\nminimize(2*π*r*(r + h), r, h) = [1.168, 2.335] m",
		},
		{
			Name: "maximize", Aliases: []string{"Maximize"}, Form: value.Optimises, Params: optimises, Solve: optimiser(-1),
			Summary: "The values of the unknowns at which an objective is greatest, within the constraints.", Details: local,
			Example: "x := 1 m\nmaximize(x*(6 m - x), x) = 3 m",
		},
	}
}

func findUnknowns(c *value.Call, block *value.SolveBlock) ([]value.Value, error) {
	p, err := poseBlock(c, block)
	if err != nil {
		return nil, err
	}
	x, err := solve.Find(c.Context(), p.Problem)
	if err != nil {
		return nil, p.explain(err)
	}
	for _, s := range p.inequalitiesAt(x) {
		if (s.op == syntax.Less || s.op == syntax.Greater) && value.Near(real(s.left), real(s.right)) {
			c.Warn(fmt.Sprintf("the answer lies on the limit of `%s`%s on line %d, as `%s` is solved as `%[4]s=`", s.text, s.element, s.line, s.op))
			break
		}
	}
	return p.unknowns(x), p.warnOfFreedom(x)
}

func fitUnknowns(c *value.Call, block *value.SolveBlock) ([]value.Value, error) {
	p, err := poseBlock(c, block)
	if err != nil {
		return nil, err
	}
	equations := slices.DeleteFunc(slices.Clone(p.rows), func(r constraintRow) bool { return r.op != syntax.Equal })
	weighting := solve.Absolute
	if slices.ContainsFunc(equations, func(r constraintRow) bool { return r.kind.Dim != equations[0].kind.Dim }) {
		weighting = solve.Relative
	}
	x, err := solve.Minerr(c.Context(), p.Problem, weighting)
	if err != nil {
		return nil, p.explain(err)
	}
	for _, s := range p.inequalitiesAt(x) {
		if !s.met {
			c.Warn("the answer of `minerr` breaks an inequality, which only `minimize` would hold to; " + s.describe(c))
			break
		}
	}
	return p.unknowns(x), p.warnOfFreedom(x)
}

func (p *posedBlock) inequalitiesAt(x []float64) []rowState {
	count := len(p.Problem.Relations)
	left, right, residuals := make([]float64, count), make([]float64, count), make([]solve.Residual, count)
	if !slices.Contains(p.Problem.Relations, solve.AtMost) || p.sides(x, left, right) != nil {
		return nil
	}
	for i := range residuals {
		residuals[i] = solve.Residual{Left: left[i], Right: right[i], Met: left[i]-right[i] <= 1e-8*math.Abs(right[i])}
	}
	return slices.DeleteFunc(p.states(residuals), func(s rowState) bool { return s.op == syntax.Equal })
}

func (p *posedBlock) warnOfFreedom(x []float64) error {
	free, err := solve.Undetermined(p.call.Context(), p.Problem, x)
	if err != nil || len(free) == 0 {
		return err
	}
	equations := 0
	for _, relation := range p.Problem.Relations {
		if relation == solve.Equal {
			equations++
		}
	}
	cause := "the equations are not independent"
	if equations < len(x) {
		cause = fmt.Sprintf("the block has %s for %s", value.Plural(equations, "equation"), value.Plural(len(x), "unknown"))
	}
	p.call.Warn(fmt.Sprintf("the constraints do not determine %s, as %s: this answer is one of many, and depends on the guesses", p.list(free), cause))
	return nil
}

// list names some of the magnitudes of the unknowns.
func (p *posedBlock) list(which []int) string {
	var all, names []string
	for i, guess := range p.Guesses {
		all = append(all, flatNames(p.Names[i], guess, p.call.Settings().Origin)...)
	}
	for _, j := range which {
		names = append(names, "`"+all[j]+"`")
	}
	if names = slices.Compact(names); len(names) > 6 {
		names = append(names[:6], "…")
	}
	return strings.Join(names, ", ")
}

// optimiser returns the solver that minimises sign times the objective.
func optimiser(sign float64) func(*value.Call, *value.SolveBlock) ([]value.Value, error) {
	return func(c *value.Call, block *value.SolveBlock) ([]value.Value, error) {
		p, err := poseBlock(c, block)
		if err != nil {
			return nil, err
		}
		objective := func(x []float64) (float64, error) {
			v, err := block.Objective(p.unknowns(x))
			if err != nil {
				return 0, err
			}
			if z, ok := value.AsComplex(v); ok && imag(z.Z) == 0 {
				return sign * real(z.Z), nil
			}
			return 0, value.Errorf("the objective of `%s` must be one real number, but this is %s", c.Builtin.Name, v.Describe())
		}
		x, err := solve.Minimize(c.Context(), p.Problem, objective)
		if errors.Is(err, solve.ErrRough) {
			return nil, value.Errorf("%v", err).WithHint("write `max(a, b) <= c` as `[a, b] <= c`; for the least `max(a, b)`, " +
				"minimise a further unknown `t` with `[a, b] <= t`; solve each side of a jump by itself")
		}
		if err != nil {
			return nil, p.explain(err)
		}
		if idle := p.idleUnknowns(x, objective); idle != nil {
			c.Warn(fmt.Sprintf("neither the objective nor an equation changes with %s here: this answer is one of many", p.list(idle)))
		}
		return p.unknowns(x), nil
	}
}

// idleUnknowns returns the unknowns that can move either way at an optimum, and change nothing.
func (p *posedBlock) idleUnknowns(x []float64, objective func([]float64) (float64, error)) (idle []int) {
	best, _ := objective(x)
	left, right := make([]float64, len(p.Problem.Relations)), make([]float64, len(p.Problem.Relations))
	changesNothing := func(j int, share float64) bool {
		moved := slices.Clone(x)
		if moved[j] += share * x[j]; x[j] == 0 {
			moved[j] = share
		}
		if y, err := objective(moved); err != nil || y != best || p.sides(moved, left, right) != nil {
			return false
		}
		for i, relation := range p.Problem.Relations {
			if !value.Near(left[i], right[i]) && (relation == solve.Equal || left[i] > right[i]) {
				return false
			}
		}
		return true
	}
	for j := range x {
		// An unknown that has all but reached 0 needs a step of the size of its guess.
		reach := 0.05
		if x[j] != 0 {
			reach *= max(1, math.Abs(p.Guess[j]/x[j]))
		}
		if changesNothing(j, reach) && changesNothing(j, -reach) {
			idle = append(idle, j)
		}
	}
	return idle
}
