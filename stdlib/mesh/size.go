package mesh

import (
	"context"
	"fmt"
	"math"
)

// Size is the edge length to aim for: At where it is given, else Length
// everywhere. Edges come out near that length and at most half as long again;
// they are shorter where the shape has finer detail. At is asked only about
// places in the shape or on its boundary.
type Size struct {
	Length float64
	At     Func
}

// rowHeight is the height of an equilateral triangle with unit sides, and so
// the area per node of a mesh of them.
const rowHeight = 0.8660254037844386

func (s Size) uniform() bool { return s.At == nil }

func (s Size) check() error {
	if s.uniform() {
		return checkLength("the size", s.Length)
	}
	return nil
}

func (s Size) at(p Point) (float64, error) {
	if s.uniform() {
		return s.Length, nil
	}
	h, err := s.At(p.X, p.Y)
	if err == nil && !(h >= minLength && h <= maxLength) {
		err = Errorf("at %v, %v", p, checkLength("the size", h))
	}
	return h, err
}

// checkCount refuses a mesh that the given cause would make too large.
func checkCount(nodes float64, cause *Error) error {
	if nodes <= maxNodes {
		return nil
	}
	count := fmt.Sprintf("about %.3g million", nodes/1e6)
	if nodes >= 999e6 {
		count = "a thousand million or more"
	}
	return Errorf("%v needs %s nodes, and the limit is %d million", cause, count, maxNodes/1_000_000)
}

func sizeOf(h float64) *Error { return Errorf("a size of %v", Length(h)) }

// forecast estimates the nodes that a size needs, ∫ dA/(rowHeight·size²), from
// a few thousand samples, so that a hopeless request fails at once.
type forecast struct {
	size    Size
	nodes   float64
	samples int
	finest  float64
	where   Point
}

const (
	forecastStep       = 40 // sizes between two samples
	maxForecastSamples = 200_000
)

// add halves the triangle until its longest edge is under forecastStep sizes.
func (f *forecast) add(ctx context.Context, a, b, c Point, depth int) error {
	p := centroid(a, b, c)
	h, err := f.sample(ctx, p)
	if err != nil {
		return err
	}
	for distance2(a, b) < max(distance2(b, c), distance2(c, a)) {
		a, b, c = b, c, a
	}
	coarse := depth < 2 || distance(a, b) > forecastStep*h
	if coarse && !f.size.uniform() && depth < 60 && f.samples < maxForecastSamples {
		mid := between(a, b, 0.5)
		if err := f.add(ctx, a, mid, c, depth+1); err != nil {
			return err
		}
		return f.add(ctx, mid, b, c, depth+1)
	}
	f.nodes += math.Abs(doubleArea(a, b, c)) / (2 * rowHeight * h * h)
	if f.size.uniform() {
		return nil
	}
	return f.check()
}

func (f *forecast) sample(ctx context.Context, p Point) (float64, error) {
	h, err := f.size.at(p)
	if err != nil {
		return 0, err
	}
	if f.samples == 0 || h < f.finest {
		f.finest, f.where = h, p
	}
	f.samples++
	return h, ctx.Err()
}

func (f *forecast) check() error {
	if f.nodes <= maxNodes {
		return nil
	}
	if f.size.uniform() {
		return checkCount(f.nodes, sizeOf(f.size.Length))
	}
	return f.refusal()
}

func (f *forecast) refusal() error {
	return Errorf("the size, which is as small as %v near %v, needs more than the limit of %d million nodes", Length(f.finest), f.where, maxNodes/1_000_000)
}
