// Package fem solves -div(k grad u) = source on a mesh of linear triangles:
// seepage, uplift, heat conduction, torsion.
//
// Values converge with the square of the element size, and a linear field is
// exact. Flows come from the reactions at the fixed nodes, not from gradients
// at the boundary, so they balance on any mesh. Everything is per unit of
// thickness, in any one system of units. Callbacks run on the caller's
// goroutine, one at a time, and their errors come back unchanged, as does the
// error of a cancelled context.
package fem

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/reken-lang/reken/stdlib/mesh"
)

// Problem is the equation -div(K grad u) = Source with its boundary
// conditions. Where none is given, the boundary is closed. Every connected
// piece of the mesh needs a fixed value somewhere.
type Problem struct {
	// K is the conductivity; nil means 1. It is asked once per triangle, at the
	// centroid, so a jump is sharp only if it follows edges of the mesh.
	K Conductivity
	// Source is what is supplied per unit of area; nil means none.
	Source mesh.Func
	// Fixed gives u on parts of the mesh. A node where parts with different
	// values meet gets their mean; an edge with two values is an error. One
	// function may jump at the head of a slit: each side keeps its own value.
	Fixed []Condition
	// FixedNodes gives u at single nodes, and overrules Fixed there.
	FixedNodes []NodeValue
	// Inflow gives what enters per unit of length, k·∂u/∂n with n outwards.
	// Inflows on one edge add up; an edge that is also fixed is an error.
	Inflow []Condition
}

// Condition gives a value along a part, which must come from the mesh being
// solved. Mesh.Boundary is the part for a value on the whole boundary.
type Condition struct {
	Part  mesh.Part
	Value mesh.Func
	// AtNodes, if set, has a fixed value for every node of the mesh, and takes the place of Value.
	AtNodes []float64
}

// NodeValue gives u at the node with this index, counted from 0.
type NodeValue struct {
	Node  int
	Value float64
}

// Tensor is a symmetric conductivity: the flow is -(XX·ux + XY·uy, XY·ux + YY·uy).
// With principal axes along x and y, XY is zero.
//
// Anisotropy acts like squeezing the mesh by the root of the ratio. Ratios up
// to about 100 do little harm; far above that, on a mesh whose edges do not
// follow the strong direction, flows come out too high and settle only slowly
// as the mesh is refined.
type Tensor struct{ XX, YY, XY float64 }

// Conductivity is k as a function of the place. It must be positive in every direction.
type Conductivity func(x, y float64) (Tensor, error)

// U and K mark a number in a [mesh.Error] as a value of the field or as a conductivity.
type (
	U float64
	K float64
)

func (u U) String() string { return fmt.Sprintf("%.6g", float64(u)) }
func (k K) String() string { return U(k).String() }

// at gives k for triangle t.
func (k Conductivity) at(m *mesh.Mesh, t int) (Tensor, error) {
	if k == nil {
		return Tensor{XX: 1, YY: 1}, nil
	}
	p := inside(m, t, [3]float64{1.0 / 3, 1.0 / 3, 1.0 / 3})
	v, err := k(p.X, p.Y)
	switch {
	case err != nil:
		return v, err
	case !finite(v.XX) || !finite(v.YY) || !finite(v.XY):
		return v, mesh.Errorf("k is not a finite number at %v", p)
	case v.XY == 0 && v.XX == v.YY && v.XX <= 0:
		return v, mesh.Errorf("k must be greater than zero, but is %v at %v; leave a watertight part out of the mesh, as a hole or a slit", K(v.XX), p)
	case v.XX <= 0 || v.YY <= 0 || (v.XY/v.XX)*(v.XY/v.YY) >= 1:
		return v, mesh.Errorf("k must be greater than zero in every direction, but at %v it has kxx = %v, kyy = %v and kxy = %v", p, K(v.XX), K(v.YY), K(v.XY))
	}
	return v, nil
}

// Anisotropy returns the ratio of the greatest conductivity to the least.
func (k Tensor) Anisotropy() float64 {
	mean, spread := (k.XX+k.YY)/2, math.Hypot((k.XX-k.YY)/2, k.XY)
	return (mean + spread) / (mean - spread)
}

// CutTriangle looks for a triangle within which k changes more than fivefold,
// as where the border between two soils crosses it, and returns its centroid.
// It tries 36 points in each of some thousands of triangles, so it can miss a
// layer that is thinner than an eighth of one.
func (k Conductivity) CutTriangle(ctx context.Context, m *mesh.Mesh) (at mesh.Point, found bool, err error) {
	const rows, third = 8, 1.0 / 3
	for t := 0; t < len(m.Triangles); t += 1 + len(m.Triangles)/4000 {
		low, high := vector{math.Inf(1), math.Inf(1)}, vector{}
		for i := range rows {
			for j := range rows - i {
				a, b := (float64(i)+third)/rows, (float64(j)+third)/rows
				at = inside(m, t, [3]float64{a, b, 1 - a - b})
				v, err := k(at.X, at.Y)
				if err = cmp.Or(err, ctx.Err()); err != nil {
					return at, false, err
				}
				low, high = vector{min(low.x, v.XX), min(low.y, v.YY)}, vector{max(high.x, v.XX), max(high.y, v.YY)}
			}
		}
		if high.x > 5*low.x || high.y > 5*low.y {
			return inside(m, t, [3]float64{third, third, third}), true, nil
		}
	}
	return at, false, nil
}

func (k Tensor) times(v vector) vector { return vector{k.XX*v.x + k.XY*v.y, k.XY*v.x + k.YY*v.y} }

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// sample calls f, which messages call what.
func sample(f mesh.Func, what string, p mesh.Point) (float64, error) {
	v, err := f(p.X, p.Y)
	if err == nil && !finite(v) {
		err = mesh.Errorf("%s is not a finite number at %v", what, p)
	}
	return v, err
}
