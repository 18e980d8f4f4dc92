package mesh

import (
	"cmp"
	"context"
	"math"
)

// Rectangle meshes the rectangle from the origin to (width, height). Its sides
// are "bottom", "right", "top" and "left". One size everywhere gives a regular
// grid of right triangles, whose short sides are at most that size.
func Rectangle(ctx context.Context, width, height float64, size Size, progress Progress) (*Mesh, error) {
	if err := cmp.Or(checkLength("the width", width), checkLength("the height", height), size.check()); err != nil {
		return nil, err
	}
	sides := []side{{name: "bottom", numbered: true}, {name: "right", numbered: true}, {name: "top", numbered: true}, {name: "left", numbered: true}}
	// Cells no larger than the rectangle is narrow stay within two to one.
	h, cause := min(width, height), Errorf("a rectangle as slender as %v by %v", Length(width), Length(height))
	if size.uniform() && size.Length <= h {
		h, cause = size.Length, sizeOf(size.Length)
	}
	columns, rows := pieces(width/h), pieces(height/h)
	if err := checkCount((columns+1)*(rows+1), cause); err != nil {
		return nil, err
	}
	if !size.uniform() {
		corners := []Point{{0, 0}, {width, 0}, {width, height}, {0, height}}
		s := shape{sides, []chain{{outlineChain, "the rectangle", corners, []int32{0, 1, 2, 3}}}}
		return s.mesh(ctx, size, progress)
	}

	nx, ny := int32(columns), int32(rows)
	node := func(i, j int32) int32 { return j*(nx+1) + i }
	total := node(nx, ny) + 1
	m := &Mesh{X: make([]float64, 0, total), Y: make([]float64, 0, total), Triangles: make([][3]int32, 0, 2*nx*ny)}
	for j := range ny + 1 {
		if err := progress.Report(ctx, "meshing", float64(j)/rows); err != nil {
			return nil, err
		}
		for i := range nx + 1 {
			m.addNode(Point{width * (float64(i) / columns), height * (float64(j) / rows)})
			if i < nx && j < ny {
				a, b, c, d := node(i, j), node(i+1, j), node(i+1, j+1), node(i, j+1)
				m.Triangles = append(m.Triangles, [3]int32{a, b, c}, [3]int32{a, c, d})
			}
		}
	}
	run := func(from, step, count int32) Part {
		part := make(Part, count)
		for i := range count {
			part[i] = Edge{from + i*step, from + (i+1)*step}
		}
		return part
	}
	m.setBoundary(sides, []Part{run(0, 1, nx), run(nx, nx+1, ny), run(node(nx, ny), -1, nx), run(node(0, ny), -nx-1, ny)})
	return m, nil
}

// pieces rounds a length in sizes up, but not for a rounding error: 1.1/0.1 is 11.
func pieces(sizes float64) float64 { return math.Ceil(sizes * (1 - 1e-9)) }
