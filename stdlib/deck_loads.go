package stdlib

import (
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/loads"
)

const fittedToDenOever = "Fitted to the tables of the Den Oever report (2020), which refers elsewhere for its model. It is not a published formula."

// withEstimate completes a built-in that gives one number and may warn, which keeps it off the path for bare floats.
func withEstimate(dim unit.Dim, f func(*value.Call) (loads.Estimate, error), b *value.Builtin) *value.Builtin {
	b.Rule = value.Gives(dim)
	b.Func = func(c *value.Call) (value.Value, error) {
		e, err := f(c)
		return value.Of(e.Value, dim), kernelVerdict(c, e.Warnings, err)
	}
	return b
}

func flowLoadBuiltins() []*value.Builtin {
	return []*value.Builtin{
		withEstimate(unit.Velocity, func(c *value.Call) (loads.Estimate, error) {
			return loads.SurfaceVelocity(c.Float("H"), c.Float("T"), c.Float("z"))
		}, &value.Builtin{
			Name: "surface_velocity", Summary: "The speed at which the surface of a wave passes a height above still water.",
			Params:  []value.Param{lengthParam("H", "the wave height"), wavePeriodParam(), lengthParam("z", "the height above still water; negative below it")},
			Details: "v = (2π/T)·√(A² − z²) with A = 0.9·H, and 0 beyond A.", Validity: "z above the trough, −0.9·H", Source: fittedToDenOever,
			Example: "surface_velocity(H: 4.74 m, T: 5.45 s, z: 0.1 m) = 4.917 m/s",
		}),
		withFormula(value.Kind{Dim: unit.Pressure}, func(x []float64) (float64, error) { return loads.Drag(x[0], x[1], x[2]) }, &value.Builtin{
			Name: "drag_pressure", Summary: "The drag per area, ½·C_d·ρ·v·|v|, which has the sign of v.",
			Params:   []value.Param{value.Quantity("v", unit.Velocity, "the speed of the flow"), plainNumber("C_d", "the drag coefficient"), waterDensityParam()},
			Validity: "the flow for which C_d was found", Source: "The drag term of Morison's equation.",
			Example: "drag_pressure(v: 2 m/s, C_d: 2.5, rho: 1025 kg/m³) = 5.125 kN/m²",
		}),
		withEstimate(unit.Plain, func(c *value.Call) (loads.Estimate, error) {
			return loads.GratingCoefficient(c.Float("porosity"), c.Bool("impact"))
		}, &value.Builtin{
			Name: "grating_coefficient", Summary: "The drag coefficient of a grating, on its gross area.",
			Params: []value.Param{
				plainNumber("porosity", "the open fraction n"),
				value.Arg("impact", value.Flag, "whether a wave strikes it, which doubles the coefficient").OrValue(value.Truth(true)),
			},
			Details: "In steady flow C_d = 2·(1 − 2n/3) up to n = 0.5, 1.2·(1 − n²) from 0.7, and linear between.", Validity: "a porosity from 0.1 to 0.9", Source: fittedToDenOever,
			Example: "grating_coefficient(30 %) = 3.2\ngrating_coefficient(30 %, impact: false) = 1.6",
		}),
		withFormula(value.KindOf(unit.Named("Hz")), func(x []float64) (float64, error) { return loads.GateExcitation(x[0], x[1], x[2], x[3]) }, &value.Builtin{
			Name: "gate_excitation", Summary: "The frequency at which the flow under a partly open gate excites it.",
			Params: []value.Param{
				lengthParam("head", "the difference in water level"), lengthParam("opening", "the height of the gap under the gate"),
				plainNumber("St", "the Strouhal number; 1/7 horizontally and 2/7 vertically fit Den Oever"), gravityParam(),
			},
			Details: "f = St·√(2g·head)/opening.", Validity: "the gate and opening for which St was found", Source: fittedToDenOever,
			Example: "gate_excitation(head: 1 m, opening: 0.5 m, St: 2/7) = 2.531 Hz",
		}),
	}
}

func impactBuiltins() []*value.Builtin {
	params := func(more value.Param) []value.Param {
		return []value.Param{
			value.Quantity("v", unit.Velocity, "the speed of the rising surface, as from `surface_velocity`"),
			lengthParam("width", "the width of the strip"), waterDensityParam(), more,
			value.Quantity("t", unit.Time, "the duration of the impact").Or(loads.ImpactDuration),
		}
	}
	impact := func(c *value.Call) loads.Impact {
		return loads.Impact{Velocity: c.Float("v"), Width: c.Float("width"), Density: c.Float("rho"), Duration: c.Float("t")}
	}
	numbers := readings[loads.ImpactLoad]{
		{"p", asPressure, "the mean pressure over the width", func(r *loads.ImpactLoad) float64 { return r.P }},
		{"F", asLineLoad, "the force per metre of strip, p·width", func(r *loads.ImpactLoad) float64 { return r.F }},
	}
	return []*value.Builtin{
		{
			Name: "deck_impact", Summary: "The upward impact of a rising wave under a horizontal strip.",
			Params: params(value.Arg("wall", value.Flag, "whether the strip juts from a wall, which doubles the load").OrValue(value.Truth(false))),
			Fields: numbers.fields(), Source: fittedToDenOever,
			Details:  "p = (π/4)·ρ·v·width/t for a free strip. Under a narrow strip the drag is greater: compare with `drag_pressure`.",
			Validity: "widths up to 3 m for a free strip, and up to 1 m against a wall",
			Example:  "deck_impact(v: 4 m/s, width: 0.5 m, rho: 1025 kg/m³) = {p: 16.1 kN/m², F: 8.05 kN/m}",
			Func: func(c *value.Call) (value.Value, error) {
				r, err := loads.DeckImpact(impact(c), c.Bool("wall"))
				return numbers.record(c, &r), kernelVerdict(c, r.Warnings, err)
			},
		},
		withEstimate(unit.LineLoad, func(c *value.Call) (loads.Estimate, error) {
			return loads.GateImpact(impact(c), c.Float("C_l"))
		}, &value.Builtin{
			Name: "gate_impact", Summary: "The horizontal force on a gate when a wave strikes the overhang above it.",
			Params:  params(plainNumber("C_l", "the coefficient that turns the vertical impact into a horizontal one")),
			Details: "F = 2·C_l·ρ·v·width²/t, per metre of gate.", Validity: "overhangs up to 1 m", Source: fittedToDenOever,
			Example: "gate_impact(v: 3.78 m/s, width: 1 m, rho: 1025 kg/m³, C_l: 1.46) = 113.1 kN/m",
		}),
	}
}
