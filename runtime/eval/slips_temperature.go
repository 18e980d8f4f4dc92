package eval

import (
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// isScaleOffset reports whether a node is the 273.15 K or 459.67 R by which people make a temperature absolute.
func isScaleOffset(n node) bool {
	literal, ok := n.(*constant)
	if !ok {
		return false
	}
	t, _ := literal.value.(value.Number)
	return t.Dim == unit.Temperature && t.Mark == unit.Unmarked && (273 <= t.X && t.X <= 273.2 || 255.3 <= t.X && t.X <= 255.6)
}

// guardOffset warns of T + 273.15 K with T in °C.
func (n *binary) guardOffset(sum value.Value) {
	if kind, _ := typeOf(sum).numbers(); kind.Mark == unit.OnScale {
		temperature := n.x
		if isScaleOffset(n.x) {
			temperature = n.y
		}
		n.machine.warn(n.file.Warningf(n.span, "this makes the temperature warmer, and does not make it absolute").
			WithHint("write `(%s -> K)` for the absolute temperature, or give a real rise in `Δ°C`", temperature.at().text()))
	}
}

// coldest is the absolute temperature below which a computed one is more likely a difference.
const coldest = 150

// guardScale warns where a computed number of kelvins, such as Q/(m*c), is shown as -261 °C.
func (p *place) guardScale(computed, shown value.Value) {
	from, _ := computed.(value.Number)
	if to, _ := shown.(value.Number); to.Mark != unit.OnScale || from.Mark != unit.Unmarked || from.X >= coldest {
		return
	}
	code, _ := p.tree.(syntax.Expr)
	last, ok := syntax.Unwrap(code).(*syntax.Binary)
	isSum, isDifference := ok && last.Op == syntax.Add, ok && last.Op == syntax.Sub
	if isDifference || from.Unit == nil && !isSum {
		p.machine.warn(p.file.Warningf(p.span, "%s is taken as an absolute temperature here, which is %s", p.settings.Text(from), p.settings.Text(shown)).
			WithHint("show a difference in `K`, `Δ°C` or `Δ°F`; if it is that cold, put `-> K` behind the formula"))
	}
}

// ordinary is the absolute temperature above which a smaller number of kelvins beside it is more likely a rise.
const ordinary = 200

// guardRise warns of ΔT <= 20 °C with ΔT in K, which holds for any rise.
func (p *place) guardRise(onScale, kelvins value.Number) {
	if 0 < kelvins.X && kelvins.X < ordinary && onScale.X >= ordinary {
		p.machine.warn(p.file.Warningf(p.span, "%s is taken as an absolute temperature here, which is %s",
			p.settings.Text(kelvins), p.settings.Text(value.Number{X: kelvins.X, Kind: onScale.Kind})).
			WithHint("give the limit of a rise in `K` or `Δ°C`; if it is that cold, give both sides in `K`"))
	}
}

// guardCooling warns of 30 °C - 293.15 K, which is a temperature and no difference.
func (n *binary) guardCooling(from, result value.Value) {
	t, _ := result.(value.Number)
	if t.Mark != unit.OnScale || t.X >= coldest {
		return
	}
	if start, _ := from.(value.Number); start.X-t.X >= ordinary {
		n.machine.warn(n.file.Warningf(n.span, "the right side is taken as a difference, so this is the temperature %s", n.settings.Text(t)).
			WithHint("for the difference of two temperatures, write `(%s -> K) - %s`", n.x.at().text(), n.y.at().text()))
	}
}
