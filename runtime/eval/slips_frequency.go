package eval

import (
	"math"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// guardTurns reports whether a product holds π. It warns of π*D*n with n in rpm, which counts 2π twice.
// With more factors than one diameter or torque, the π may be that of a round section.
func (r *resolver) guardTurns(product *syntax.Binary) (holdsPi bool) {
	var room [8]factor
	factors, turns, others := appendFactors(room[:0], product, false), 0, 0
	for _, f := range factors {
		n, ok := r.known(f.Expr)
		if _, isName := syntax.Unwrap(f.Expr).(*syntax.Name); n.Dim == unit.Length || n.Dim == unit.Moment || !ok && isName {
			others++
		} else if !ok || n.Dim != unit.Plain && n.Mark != unit.Angular {
			others += 2
		}
		isPi := n == value.Plain(math.Pi)
		if holdsPi = holdsPi || isPi || !ok && hasTerm(f.Expr, r.isPi); isPi && !f.divides {
			turns++
		} else if f.divides && (isPi || n.X == 2*math.Pi) {
			turns--
		}
	}
	for i := 0; i < len(factors) && turns > 0 && others <= 1; i++ {
		if n, _ := r.known(factors[i].Expr); !factors[i].divides && n.Mark == unit.Angular && n.Unit != nil && !strings.Contains(n.Unit.Text, "rad") {
			r.warnf(factors[i].Expr, "`%s` in %s counts 2π for each turn already, so this product is 2π times too large",
				"write `(%[1]s/(1 rev))` for turns per time; as it stands it is the angular frequency", r.file.Slice(factors[i].Extent()), n.Unit.Text)
		}
	}
	return holdsPi
}

func (r *resolver) isPi(e syntax.Expr) bool {
	n, _ := r.known(e)
	return n == value.Plain(math.Pi)
}

// counting returns how a frequency is counted, in cycles or in radians, also after factors that are clearly no 2π.
// Values lose that mark at any factor, so n/3 with n in rpm could be shown in Hz. Anything else is Unmarked,
// and so is 1*n, which is the way to say that radians are meant.
func (r *resolver) counting(e syntax.Expr) unit.Mark {
	mark, scale := unit.Unmarked, 1.0
	for _, f := range appendFactors(nil, e, false) {
		n, ok := r.known(f.Expr)
		if name, isName := syntax.Unwrap(f.Expr).(*syntax.Name); isName && n.Mark == unit.Unmarked && r.names.definition(name.Text) != nil {
			n.Mark = r.names.definition(name.Text).counting
		}
		switch {
		case ok && (n.Mark == unit.Cyclic || n.Mark == unit.Angular) && !f.divides && mark == unit.Unmarked:
			mark = n.Mark
		case !ok || n.Dim != unit.Plain || n.Unit != nil && n.Unit.IsAngle() || isAboutPi(n.X) || n.X == 1 && !f.divides && isNumeral(f.Expr):
			return unit.Unmarked
		default:
			scale *= n.X
		}
	}
	if isAboutPi(scale) {
		return unit.Unmarked
	}
	return mark
}

// isAboutPi reports whether a factor is one by which people turn cycles into radians or back, such as 6.28 or 9.55.
func isAboutPi(x float64) bool {
	for _, known := range [...]float64{math.Pi, 2 * math.Pi, 30 / math.Pi} {
		if math.Abs(x/known-1) < 0.005 || math.Abs(x*known-1) < 0.005 {
			return true
		}
	}
	return false
}

// guardCounting warns of 1.1*n >= 100 Hz and n/3 -> Hz, with n in rpm. other is how the other side counts.
func (r *resolver) guardCounting(e syntax.Expr, other unit.Mark) {
	if other != unit.Cyclic && other != unit.Angular {
		return
	}
	if n, _ := r.known(e); n.Mark != unit.Unmarked {
		return // it has kept its mark, and is refused if that differs
	}
	switch mark, text := r.counting(e), r.file.Slice(e.Extent()); {
	case mark == unit.Angular && other == unit.Cyclic:
		r.warnf(e, "`%s` is still an angular frequency, 2π times its number of cycles", "write `%[1]s/(2*π)` for cycles", text)
	case mark == unit.Cyclic && other == unit.Angular:
		r.warnf(e, "`%s` still counts cycles, and its angular frequency is 2π times as large", "write `2*π*%[1]s` for the angular frequency", text)
	}
}

// guardCountings applies guardCounting to the sides of a comparison.
func (r *resolver) guardCountings(sides []syntax.Expr) {
	for i := 1; i < len(sides); i++ {
		if left := r.counting(sides[i-1]); left != unit.Unmarked {
			if n, _ := r.known(sides[i]); n.Mark == unit.Unmarked {
				r.guardCounting(sides[i], left)
			} else {
				r.guardCounting(sides[i-1], n.Mark)
			}
		}
	}
}
