package solve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A plane is the tangent of one smooth piece of a row, weighted, and in the coordinates of a bundle.
type plane struct {
	row   int
	slope []float64
	at    []float64 // where it touches, from the bundle's centre
	value float64   // there
	idle  int       // steps since it last shaped one
}

// height is the plane's value at the bundle's centre.
func (c *plane) height() float64 { return c.value - floats.Dot(c.slope, c.at) }

// moved evaluates p moved along the axes.
func (b *bundle) moved(p *point, step []float64) *point {
	return b.advance(p, 1, b.axes.step(step), b.ones)
}

// take evaluates a step from the centre. One along the edge of the functions' domain may round past it, and is then turned in a little.
func (b *bundle) take(step []float64) *point {
	if q := b.moved(b.p, step); q != nil {
		return q
	}
	offset := b.scatter(1e-7 * floats.Norm(step, 2))
	return b.moved(b.p, floats.AddTo(step, step, b.inwards(b.p, offset)))
}

// tangents returns a plane for each row at about a distance from p, or nil, and their bend. Steps end on kinks, and
// differences across a kink are the slope of no piece, so it looks for a place beside p that is smooth.
func (b *bundle) tangents(p *point, distance float64) (best []*plane, least float64) {
	least, tries := math.Inf(1), 0
	for attempt := 0; attempt < 24 && tries < 4; attempt++ {
		offset := b.scatter(distance)
		q := b.moved(p, offset)
		if q == nil { // p is on the edge of the functions' domain, and the guess is within it
			q = b.moved(p, b.inwards(p, offset))
		}
		if q == nil {
			continue
		}
		h := max(distance/100, min(distance/20, 1e6*b.rounding)) / float64(1+tries*tries)
		planes, bend := b.difference(q, offset, h)
		if planes == nil {
			continue
		}
		if tries++; bend < least {
			best, least = planes, bend
		}
		if bend < 1e-6+100*h+10*b.rounding/h {
			break
		}
	}
	return best, least
}

// inwards alters an offset from p so that each unknown changes towards its guess.
func (b *bundle) inwards(p *point, offset []float64) []float64 {
	change := b.axes.step(offset)
	for j := range change {
		change[j] = math.Copysign(change[j], b.Guess[j]-p.x[j])
	}
	for k := len(change) - 1; k >= 0; k-- { // the axes are triangular
		offset[k] = change[k] / b.axes[k][k]
		floats.AddScaled(change, -offset[k], b.axes[k])
	}
	return offset
}

// difference returns the planes at q by central differences, and the largest change of slope within the step h.
func (b *bundle) difference(q *point, offset []float64, h float64) (planes []*plane, bend float64) {
	for i, weight := range b.weights {
		planes = append(planes, &plane{row: i, slope: make([]float64, len(offset)), at: slices.Clone(offset), value: weight * q.residual(i)})
	}
	for k, axis := range b.axes {
		above, below := b.advance(q, h, axis, b.ones), b.advance(q, -h, axis, b.ones)
		if above == nil || below == nil {
			return nil, 0
		}
		for i, c := range planes {
			up, down := b.weights[i]*(above.residual(i)-q.residual(i)), b.weights[i]*(q.residual(i)-below.residual(i))
			c.slope[k] = (up + down) / (2 * h)
			if b.Relations[i] == Equal || c.value > -1 {
				bend = max(bend, math.Abs(up-down)/h)
			}
		}
	}
	return planes, bend
}

// learn adds the planes near q, which lies a step from the centre. They replace those of the same flat piece.
func (b *bundle) learn(q *point, step []float64, distance float64) {
	b.planesLeft--
	closest := max(1e-8, min(1e7*b.rounding, 3*math.Sqrt(b.rounding))) // any closer, and rounding would spoil the slopes
	fresh, bend := b.tangents(q, max(min(distance, 1e-3), closest))
	if bend > 0.1 { // these would be the slopes of a jump, or of noise
		return
	}
	for _, c := range fresh {
		floats.Add(c.at, step)
	}
	b.planes = slices.DeleteFunc(b.planes, func(c *plane) bool {
		return c.idle > 20+3*len(step) || floats.Distance(c.slope, fresh[c.row].slope, 2) < 1e-9
	})
	b.planes = append(b.planes, fresh...)
}

// recentre makes q, a step away, the centre. A plane that passes above its row there shows that the row is
// not convex. Its far planes would then bar the way along a curved kink, so they go.
func (b *bundle) recentre(q *point, step []float64) {
	b.p = q
	for _, c := range b.planes {
		floats.Sub(c.at, step)
		if c.height()-b.weights[c.row]*q.residual(c.row) > b.negligible()+1e-5*floats.Norm(c.at, 2) {
			b.concave[c.row] = true
		}
	}
	closest, reach := b.closest(), 2*floats.Norm(step, 2)
	b.planes = slices.DeleteFunc(b.planes, func(c *plane) bool {
		return b.concave[c.row] && c != closest[c.row] && floats.Norm(c.at, 2) > reach+3*floats.Norm(closest[c.row].at, 2)
	})
}

// closest returns, for each row, the plane that touches nearest to the centre.
func (b *bundle) closest() []*plane {
	closest := make([]*plane, b.m+1)
	for _, c := range b.planes {
		if other := closest[c.row]; other == nil || floats.Norm(c.at, 2) < floats.Norm(other.at, 2) {
			closest[c.row] = c
		}
	}
	return closest
}
