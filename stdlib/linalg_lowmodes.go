package stdlib

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/reken-lang/reken/runtime/value"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// resolvedShare is the share of its largest eigenvalue down to which one solution keeps ten digits.
const resolvedShare = 1e-6

func (e eigenmode) size() float64 { return cmplx.Abs(e.value) }

// isRounding reports whether the eigenvalue cannot be told from 0, as that of a rigid-body motion.
func (e eigenmode) isRounding() bool { return e.size() <= 2*roundingUnit*e.terms }

func bySize(a, b eigenmode) int { return cmp.Compare(a.size(), b.size()) }

// refineLowModes solves again for the modes that are lost in the rounding of the highest, as beside a stiff
// spring or a tiny mass. The eigenvalues of (K + σ·M)⁻¹·M are 1/(λ + σ), which is accurate for λ near σ however
// the rows differ in size. The shift σ steps down the spectrum until all modes are resolved, or are rounding.
func (p *pencil) refineLowModes(c *value.Call, modes []eigenmode) error {
	slices.SortStableFunc(modes, bySize)
	scale := modes[len(modes)-1].size()
	for _, i := range p.massive {
		if p.massless != nil && p.m.size(i, i) != 0 { // condensing may have cancelled all of this
			scale = max(scale, p.k.size(i, i)/p.m.size(i, i))
		}
	}
	lowest := -1.0
	for low := modes; scale > 0; {
		count := 0
		// Modes that are nearly equal stay together, so that their vectors stay independent.
		for count < len(low) && (low[count].size() < resolvedShare*scale || count > 0 && low[count].size() < 1.001*low[count-1].size()) {
			count++
		}
		low = low[:count]
		// A mode is done if the rounding of K, and not that of this solution, hides it.
		if !slices.ContainsFunc(low, func(e eigenmode) bool { return e.terms < 0.1*scale || !e.isRounding() }) {
			break
		}
		if lowest < 0 {
			lowest = p.lowestShift()
		}
		// The odd factor keeps the shift off round eigenvalues.
		shift := 0.01372 * max(lowest, min(resolvedShare*scale, max(low[count-1].size(), 100*roundingUnit*scale)))
		var shifted []eigenmode
		if scale > lowest {
			shifted = p.shiftedModes(shift, count)
		}
		if shifted == nil {
			for i := range low {
				low[i].terms = max(low[i].terms, 10*scale)
			}
			break
		}
		if err := c.Context().Err(); err != nil {
			return err
		}
		copy(low, shifted)
		scale = shift
	}
	return nil
}

// lowestShift ends the search below an eigenvalue that is exactly 0.
func (p *pencil) lowestShift() float64 {
	if _, condition := decomposeLU(p.k); condition < singularCondition {
		return 1e-300
	}
	least := math.MaxFloat64
	for _, x := range p.k.re {
		if x != 0 {
			least = min(least, math.Abs(x))
		}
	}
	return max(1e-300, roundingUnit*least/floats.Norm(p.m.re, math.Inf(1)))
}

// shiftedModes returns a number of the modes nearest to 0, from the lowest up, or nil if the shift makes K singular.
func (p *pencil) shiftedModes(shift float64, count int) []eigenmode {
	factors, condition := decomposeLU(p.k.filledWith(func(i, j int) complex128 { return p.k.at(i, j) + complex(shift, 0)*p.m.at(i, j) }))
	if math.IsInf(condition, 1) {
		return nil
	}
	solve := p.shiftedGeneral
	if p.root != nil {
		solve = p.shiftedSymmetric
	}
	inverses, vectors := solve(factors, shift)
	if inverses == nil {
		return nil
	}
	modes, order := make([]eigenmode, len(inverses)), make([]int, len(inverses))
	for j, inverse := range inverses {
		if modes[j].value, order[j] = cmplx.Inf(), j; inverse != 0 {
			modes[j].value = complex(shift, 0) * (1/inverse - 1)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return bySize(modes[a], modes[b]) })
	low := make([]eigenmode, count)
	for k, j := range order[:count] {
		right, left := vectors(j)
		if low[k] = (eigenmode{modes[j].value, right, p.terms(right, left)}); !value.Finite(low[k].size()) {
			return nil
		}
	}
	return low
}

// A vectorSource gives the right and left vectors of a mode.
type vectorSource func(mode int) (right, left []complex128)

// shiftedSymmetric returns σ/(λ + σ) from the symmetric matrix σ·Lᵀ·(K + σ·M)⁻¹·L, where M = L·Lᵀ.
func (p *pencil) shiftedSymmetric(factors *factoredMatrix, shift float64) ([]complex128, vectorSource) {
	n, r := p.k.rows, len(p.massive)
	l := &numberMatrix{rows: n, cols: r, re: make([]float64, n*r)}
	for k, i := range p.massive {
		floats.Scale(math.Sqrt(shift), mat.Row(l.re[i*r:(i+1)*r], k, p.root))
	}
	solved := l.filledWith(factors.solve(l)).view()
	var reduced, vectors, shapes mat.Dense
	reduced.Mul(l.view().T(), solved)
	reduced.Add(&reduced, mat.DenseCopyOf(reduced.T()))
	var eigen mat.EigenSym
	if data := reduced.RawMatrix().Data; !value.AllFinite(data) || !eigen.Factorize(mat.NewSymDense(r, data), true) {
		return nil, nil
	}
	eigen.VectorsTo(&vectors)
	shapes.Mul(solved, &vectors)
	inverses := cmplxs.Complex(make([]complex128, r), eigen.Values(nil), make([]float64, r))
	cmplxs.ScaleReal(0.5, inverses)
	return inverses, func(j int) (right, left []complex128) {
		right = cmplxs.Complex(make([]complex128, n), mat.Col(nil, j, &shapes), make([]float64, n))
		return right, right
	}
}

// shiftedGeneral returns σ/(λ + σ) from σ·(K + σ·M)⁻¹·M, with rows and columns scaled as in the factors.
func (p *pencil) shiftedGeneral(factors *factoredMatrix, shift float64) ([]complex128, vectorSource) {
	n, reduced := p.k.rows, p.m.dense(factors.scale)
	reduced.Scale(shift, reduced)
	lapack64.Getrs(blas.NoTrans, factors.lu.RawMatrix(), reduced.RawMatrix(), factors.pivots)
	var eigen mat.Eigen
	if !value.AllFinite(reduced.RawMatrix().Data) || !eigen.Factorize(reduced, mat.EigenBoth) {
		return nil, nil
	}
	var rights, lefts mat.CDense
	eigen.VectorsTo(&rights)
	eigen.LeftVectorsTo(&lefts)
	return eigen.Values(nil), func(j int) (right, left []complex128) {
		right, left = complexColumn(&rights, j), complexColumn(&lefts, j)
		parts := mat.NewDense(n, 2, nil)
		for i, z := range left {
			parts.SetRow(i, []float64{real(z), imag(z)})
		}
		lapack64.Getrs(blas.Trans, factors.lu.RawMatrix(), parts.RawMatrix(), factors.pivots)
		for i := range n {
			right[i] = timesPowerOfTwo(right[i], factors.scale.cols[i])
			left[i] = timesPowerOfTwo(complex(parts.At(i, 0), parts.At(i, 1)), factors.scale.rows[i])
		}
		return right, left
	}
}

// terms returns |y|ᵀ·|K|·|x| / |yᴴ·M·x|: the size of what cancels in an eigenvalue. The rounding of K's elements
// leaves the eigenvalue uncertain by that times the rounding unit, whatever the method.
func (p *pencil) terms(right, left []complex128) float64 {
	n := len(right)
	sizes := make([]float64, n)
	cmplxs.Abs(sizes, right)
	stiffness, mass := 0.0, complex(0, 0)
	for i, y := range left {
		force, inertia := 0.0, complex(0, 0)
		for j, x := range right {
			force, inertia = force+math.Abs(p.k.re[i*n+j])*sizes[j], inertia+complex(p.m.re[i*n+j], 0)*x
		}
		stiffness, mass = stiffness+cmplx.Abs(y)*force, mass+cmplx.Conj(y)*inertia
	}
	if terms := stiffness / cmplx.Abs(mass); value.Finite(terms) {
		return terms
	}
	return 0
}

// judgeLowModes sets eigenvalues that are only rounding to 0, and warns if the rounding of the matrix puts digits
// at risk. A 0 is a rigid-body motion if its rounding is far below the other eigenvalues; else it may hide one like them.
func judgeLowModes(c *value.Call, modes []eigenmode) {
	lowest, highest, worst := math.Inf(1), 0.0, 0.0
	for i, e := range modes {
		if e.isRounding() {
			modes[i].value = 0
		} else {
			lowest, highest = min(lowest, e.size()), max(highest, e.size())
		}
	}
	for _, e := range modes {
		if e.value == 0 { // the terms overstate the doubt in a double 0 with one vector, as of a free body in state space
			e.terms = min(e.terms, highest)
		}
		worst = max(worst, e.terms/max(e.size(), lowest))
	}
	if digitsAtRisk(c, worst) {
		c.Warn(fmt.Sprintf("the eigenvalues nearest to 0 may lose %.0f of their 16 digits, as they are small differences of large elements; "+
			"in a structure, look for a link that is far stiffer than the rest, or for very short elements", min(16, math.Ceil(math.Log10(worst)))))
	}
}
