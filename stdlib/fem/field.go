package fem

import (
	"math"
	"slices"

	"github.com/reken-lang/reken/stdlib/mesh"
)

// Field is a solution: linear within each triangle. It never changes, and may
// be shared between goroutines.
type Field struct {
	Mesh      *mesh.Mesh
	Values    []float64 // u at each node
	Reactions []float64 // what leaves the mesh at each node because it is fixed; zero at the others

	outflow map[mesh.Edge]float64 // by undirected edge
	jumps   map[int32]bool        // the nodes at which the fixed value jumps
}

// At returns u at a point. A point outside the mesh is an error, and so is one
// on a slit whose faces have different values.
func (f *Field) At(x, y float64) (float64, error) {
	_, value, err := f.locate(mesh.Point{X: x, Y: y})
	return value, err
}

// Gradient returns ∂u/∂x and ∂u/∂y at a point, with the errors of At. It is
// constant within a triangle, so it converges only in proportion to the element
// size. On an edge or node it is the mean of the triangles there, by area.
func (f *Field) Gradient(x, y float64) (dx, dy float64, err error) {
	places, _, err := f.locate(mesh.Point{X: x, Y: y})
	if err != nil {
		return 0, 0, err
	}
	total := 0.0
	for _, place := range places {
		g, area := gradient(f.Mesh, place.Triangle, f.Values), f.Mesh.TriangleArea(place.Triangle)
		dx, dy, total = dx+area*g.x, dy+area*g.y, total+area
	}
	return dx / total, dy / total, nil
}

func (f *Field) locate(p mesh.Point) ([]mesh.Location, float64, error) {
	places, err := f.Mesh.Locate(p)
	if err != nil {
		return nil, 0, err
	}
	// The triangle that holds the point most firmly decides.
	best := places[0]
	for _, place := range places {
		if slices.Min(place.Weights[:]) > slices.Min(best.Weights[:]) {
			best = place
		}
	}
	value := f.interpolate(best)
	for _, place := range places {
		if other := f.interpolate(place); f.apart(best, place) && math.Abs(other-value) > 1e-9*(math.Abs(other)+math.Abs(value)) {
			return nil, 0, mesh.Errorf("the point %v lies on a slit, with %v on one face and %v on the other; move it a little to one side", p, U(value), U(other))
		}
	}
	return places, value, nil
}

// apart reports whether two triangles hold a point through different nodes: a
// corner that counts in one, by more than rounding, is not in the other.
func (f *Field) apart(a, b mesh.Location) bool {
	lacks := func(a, b mesh.Location) bool {
		for i, v := range f.Mesh.Triangles[a.Triangle] {
			if a.Weights[i] > 1e-3 && !slices.Contains(f.Mesh.Triangles[b.Triangle][:], v) {
				return true
			}
		}
		return false
	}
	return lacks(a, b) || lacks(b, a)
}

func (f *Field) interpolate(at mesh.Location) float64 {
	n, u := f.Mesh.Triangles[at.Triangle], f.Values
	if i := slices.Index(at.Weights[:], 1); i >= 0 {
		return u[n[i]]
	}
	return u[n[0]] + at.Weights[1]*(u[n[1]]-u[n[0]]) + at.Weights[2]*(u[n[2]]-u[n[0]])
}

// Integral returns ∫u dA over the mesh.
func (f *Field) Integral() float64 {
	sum := 0.0
	for t, n := range f.Mesh.Triangles {
		sum += f.Mesh.TriangleArea(t) * (f.Values[n[0]] + f.Values[n[1]] + f.Values[n[2]])
	}
	return sum / 3
}

// FirstMoments returns ∫x·u dA and ∫y·u dA over the mesh. Divided by the
// integral they give the point where the resultant acts.
func (f *Field) FirstMoments() (xu, yu float64) {
	m := f.Mesh
	for t, n := range m.Triangles {
		area, sum := m.TriangleArea(t), f.Values[n[0]]+f.Values[n[1]]+f.Values[n[2]]
		for _, v := range n { // ∫x·u = A/12·Σ xᵢ(uᵢ + Σu), exactly
			weight := area * (f.Values[v] + sum)
			xu, yu = xu+weight*m.X[v], yu+weight*m.Y[v]
		}
	}
	return xu / 12, yu / 12
}
