package loads

import (
	"cmp"
	"fmt"
	"math"

	"github.com/reken-lang/reken/stdlib/internal/require"
)

// The velocity, grating and impact forms in this file were fitted to the tables
// of the Den Oever report (Uitgangspuntenrapport Hydraulische belastingen
// bestaande spuimiddel Den Oever, 2020), which refers elsewhere for its model.
// They give its loads within 0.5 %, and are not checked beyond those tables.

// ImpactDuration is the duration "t" of an impact in those tables, in s.
const ImpactDuration = 0.1

// SurfaceVelocity returns the speed (m/s) at which the surface of a wave of
// height "H" and period "T" passes the height "z" above still water:
// (2π/T)·√(A² − z²) with A = 0.9·H, and 0 beyond A. The form is fitted to the
// Den Oever tables. It warns under the trough, where 0 does not mean no load.
func SurfaceVelocity(height, period, z float64) (Estimate, error) {
	if err := cmp.Or(require.NotNegative("H", height), require.Positive("T", period), require.Finite("z", z)); err != nil {
		return Estimate{}, err
	}
	reach := 0.9 * height
	if z < -reach {
		return Estimate{Warnings: []string{fmt.Sprintf("z = %.4g m stays under water, so the surface never strikes it: the velocity holds for z from -0.9·H, here %.4g m", z, -reach)}}, nil
	}
	v, err := require.Result(2 * math.Pi / period * math.Sqrt(max(reach-z, 0)*(reach+z)))
	return Estimate{Value: v}, err
}

// Drag returns the pressure ½·C_d·ρ·v·|v| (Pa), which has the sign of "v", for
// the coefficient "C_d" and the density "rho".
func Drag(v, coefficient, rho float64) (float64, error) {
	if err := cmp.Or(require.Finite("v", v), require.NotNegative("C_d", coefficient), require.Positive("rho", rho)); err != nil {
		return 0, err
	}
	return require.Result(coefficient * rho * v * math.Abs(v) / 2)
}

// GratingCoefficient returns C_d on the gross area of a grating whose open
// fraction is "porosity" n: 2·(1 − 2n/3) up to 0.5, 1.2·(1 − n²) from 0.7, and
// linear between; doubled for impact. The form is fitted to the Den Oever
// tables, and warns outside their porosities of 0.1 to 0.9.
func GratingCoefficient(porosity float64, impact bool) (Estimate, error) {
	if err := require.Fraction("porosity", porosity); err != nil {
		return Estimate{}, err
	}
	dense, open := min(porosity, 0.5), max(porosity, 0.7)
	blend := min(max((porosity-0.5)/0.2, 0), 1)
	c := Estimate{Value: (1-blend)*2*(1-2*dense/3) + blend*1.2*(1-open*open)}
	if impact {
		c.Value *= 2
	}
	if require.Exceeds(porosity, 0.9) || require.Exceeds(0.1, porosity) {
		c.Warnings = []string{fmt.Sprintf("porosity = %.3g is outside the range of 0.1 to 0.9 to which the drag of a grating was fitted", porosity)}
	}
	return c, nil
}

// Impact is a rising water surface that strikes a horizontal strip from below.
type Impact struct {
	Velocity float64 // "v", as from SurfaceVelocity
	Width    float64 // "width" of the strip
	Density  float64 // "rho"
	Duration float64 // "t"; ImpactDuration in the fitted tables
}

// ImpactLoad is the load of an Impact.
type ImpactLoad struct {
	P        float64 // mean pressure over the width W, Pa
	F        float64 // force per metre of length, P·W, in N/m
	Warnings []string
}

// DeckImpact returns the upward load on the strip: p = (π/4)·ρ·v·W/t if it is
// free, and twice that against a wall. The form is fitted to the Den Oever
// tables, and warns beyond their widths: 3 m if free, 1 m against a wall.
func DeckImpact(in Impact, againstWall bool) (ImpactLoad, error) {
	if againstWall {
		return in.load(math.Pi/2, 1)
	}
	return in.load(math.Pi/4, 3)
}

// GateImpact returns the horizontal force F = 2·C_l·ρ·v·W²/t on a gate under
// the strip, for the coefficient "C_l". The form is fitted to the Den Oever
// tables, and warns beyond their width of 1 m.
func GateImpact(in Impact, coefficient float64) (Estimate, error) {
	if err := require.NotNegative("C_l", coefficient); err != nil {
		return Estimate{}, err
	}
	load, err := in.load(2*coefficient, 1)
	return Estimate{load.F, load.Warnings}, err
}

func (in Impact) load(factor, widest float64) (ImpactLoad, error) {
	p := factor * in.Density * in.Velocity * in.Width / in.Duration
	load := ImpactLoad{P: p, F: p * in.Width}
	if err := cmp.Or(
		require.NotNegative("v", in.Velocity), require.NotNegative("width", in.Width),
		require.Positive("rho", in.Density), require.Positive("t", in.Duration),
		require.Computable(load.F),
	); err != nil {
		return ImpactLoad{}, err
	}
	if require.Exceeds(in.Width, widest) {
		load.Warnings = []string{fmt.Sprintf("%.4g m is beyond the widths up to %g m to which this impact load was fitted", in.Width, widest)}
	}
	return load, nil
}
