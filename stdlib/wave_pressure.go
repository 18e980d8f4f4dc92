package stdlib

import (
	"fmt"
	"math"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/waves"
)

func dispersionBuiltins() []*value.Builtin {
	params := []value.Param{wavePeriodParam(), lengthParam("h", "the water depth"), gravityParam()}
	const validity, source = "T > 0 and h > 0, at any depth", "The dispersion relation of linear (Airy) wave theory."
	return []*value.Builtin{
		withFormula(value.Kind{Dim: unit.Length}, func(x []float64) (float64, error) { return waves.Wavelength(x[0], x[1], x[2]) }, &value.Builtin{
			Name: "wavelength", Params: params, Validity: validity, Source: source,
			Summary: "The length of a linear wave with period T in water of depth h.",
			Details: "Solves L = gT²/(2π)·tanh(2πh/L) to full precision.",
			Example: "wavelength(12 s, 28.5 m, g: 9.812 m/s²) = 173.97 m\nwavelength([4, 8] s, 10 m) = [24.67, 70.88] m",
		}),
		withFormula(value.Kind{Dim: unit.Plain.Div(unit.Length)}, func(x []float64) (float64, error) { return waves.Wavenumber(x[0], x[1], x[2]) }, &value.Builtin{
			Name: "wavenumber", Params: params, Validity: validity, Source: source,
			Summary: "The wavenumber k = 2π/L of a linear wave with period T in water of depth h.",
			Example: "wavenumber(12 s, 28.5 m, g: 9.812 m/s²) * 17.5 m = 0.63204",
		}),
	}
}

func godaBuiltin() *value.Builtin {
	type result = waves.GodaResult
	numbers := readings[result]{
		{"L", asLength, "the wavelength at depth h", func(r *result) float64 { return r.L }},
		{"alpha1", asFactor, "the coefficient of the slowly varying pressure", func(r *result) float64 { return r.Alpha1 }},
		{"alpha2", asFactor, "the coefficient of the breaking-wave pressure", func(r *result) float64 { return r.Alpha2 }},
		{"alpha3", asFactor, "p3/p1", func(r *result) float64 { return r.Alpha3 }},
		{"alpha_imp", asFactor, "Takahashi's impulsive coefficient, also when it is not used", func(r *result) float64 { return r.AlphaImp }},
		{"alpha_star", asFactor, "the coefficient that is used: alpha2 or alpha_imp", func(r *result) float64 { return r.AlphaStar }},
		{"eta", asLength, "the height above still water that the pressure reaches", func(r *result) float64 { return r.Eta }},
		{"p1", asPressure, "the pressure at still water", func(r *result) float64 { return r.P1 }},
		{"p2", asPressure, "the pressure at the bed", func(r *result) float64 { return r.P2 }},
		{"p3", asPressure, "the pressure at the wall's foot", func(r *result) float64 { return r.P3 }},
		{"p4", asPressure, "the pressure at the crest; p1 if that is submerged, 0 if the wave stays below it", func(r *result) float64 { return r.P4 }},
		{"pu", asPressure, "the uplift pressure at the toe", func(r *result) float64 { return r.PU }},
		{"F", asLineLoad, "the force per metre, on the wall from its foot to its crest", func(r *result) float64 { return r.F }},
		{"M", asLineMoment, "the moment of F about the foot, in kN·m/m", func(r *result) float64 { return r.M }},
		{"FU", asLineLoad, "the uplift per metre, pu·width/2", func(r *result) float64 { return r.FU }},
		{"MU", asLineMoment, "the moment of FU about the heel, pu·width²/3, in kN·m/m", func(r *result) float64 { return r.MU }},
	}
	return &value.Builtin{
		Name:    "goda",
		Summary: "Wave pressures, force and uplift on a vertical wall under a wave crest, by Goda's method with Takahashi's impulsive term.",
		Params: []value.Param{
			lengthParam("H", "the design wave height, not the significant one"),
			wavePeriodParam(),
			lengthParam("h", "the water depth in front of the wall"),
			waterDensityParam(),
			lengthParam("d", "the depth over the berm").OrSameAs("h"),
			lengthParam("h_base", "the depth of the wall's foot").OrSameAs("d"),
			lengthParam("h_b", "the depth five significant wave heights seaward").OrSameAs("h"),
			lengthParam("h_c", "the freeboard: negative for a submerged crest, left out for an endless wall").Optional(),
			lengthParam("B_m", "the width of the berm").Or(0),
			plainNumber("beta", "the angle between the waves and the wall's normal, as in `35°`").Or(0),
			plainNumber("lambda1", "the factor on the standing-wave pressure").Or(1),
			plainNumber("lambda2", "the factor on the breaking-wave pressure").Or(1),
			plainNumber("lambda3", "the factor on the uplift").Or(1),
			lengthParam("width", "the width of the base that takes uplift").Or(0),
			value.Arg("impulsive", value.Flag, "whether Takahashi's coefficient may govern").OrValue(value.Truth(true)),
			gravityParam(),
		},
		Fields: numbers.fields(value.Arg("profile", value.Anything, "the pressure against height above still water; see `pressure_profile`")),
		Details: helpLines(
			"The pressures leave out the hydrostatic part. `beta` is used as given: turning it by 15°, as some manuals do, is up to you.",
			"",
			"    α1 = 0.6 + 0.5·(2kh/sinh 2kh)²",
			"    α2 = min((h_b − d)/(3h_b)·(H/d)², 2d/H)",
			"    α3 = 1 − (h_base/h)·(1 − 1/cosh kh)",
			"    α* = max(α2, α_imp) if impulsive, else α2",
			"    η  = 0.75(1 + cos β)·λ1·H",
			"    p1 = ½(1 + cos β)(λ1·α1 + λ2·α*·cos²β)·ρgH",
			"    p2 = p1/cosh kh     p3 = α3·p1     p4 = p1·(1 − min(η, max(h_c, 0))/η)",
			"    pu = ½(1 + cos β)·λ3·α1·α3·ρgH",
		),
		Validity: "waves that do not break heavily on the wall, and |beta| ≤ 90°. It warns for H/h > 0.9 and H/L > 0.15; " +
			"those two limits are reken's own judgement, not part of the method",
		Source: "Goda's formulas with Takahashi's extension, as applied in the reports on Nieuw Bergen (2023) and Den Oever (2020).",
		Example: helpLines(
			"w := goda(H: 1.665 m, T: 3.124 s, h: 1.85 m, h_c: 0.55 m, beta: 35°, rho: 1000 kg/m³)",
			"w.p1 = 11.16 kN/m²",
			"w.F = 22.41 kN/m",
			"w.profile(-1 m) = 9.035 kN/m²",
		),
		Func: func(c *value.Call) (value.Value, error) {
			wall := waves.GodaInput{
				Wave: waveArgument(c), BermDepth: c.Float("d"), FootDepth: c.Float("h_base"), SeawardDepth: c.Float("h_b"),
				Freeboard: floatOrNone(c, "h_c"), BermWidth: c.Float("B_m"), Angle: c.Float("beta"),
				Lambda1: c.Float("lambda1"), Lambda2: c.Float("lambda2"), Lambda3: c.Float("lambda3"),
				Width: c.Float("width"), Impulsive: c.Bool("impulsive"),
			}
			r, err := waves.Goda(wall)
			if err := kernelVerdict(c, r.Warnings, err); err != nil {
				return nil, err
			}
			if beta := c.Number("beta"); beta.Unit == nil && math.Abs(beta.X) > 1.5*math.Pi {
				c.Warn(fmt.Sprintf("beta = %.4g is in radians, which is %.4g°: write `%.4[1]g°` for degrees", beta.X, beta.X*180/math.Pi))
			}
			profile := &profileValue{profile: r.Profile, datum: fromStillWater, goda: &godaCase{wall, r}}
			return numbers.record(c, &r).Defer("profile", unshown(profile)), nil
		},
	}
}

// A godaCase is a wall and the pressures on it. The wall runs from -input.FootDepth up to input.Freeboard, which may be +Inf.
type godaCase struct {
	input  waves.GodaInput
	result waves.GodaResult
}
