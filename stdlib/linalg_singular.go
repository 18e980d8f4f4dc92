package stdlib

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/reken-lang/reken/runtime/value"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// allSingularValues is `svds`. Values that are lost in the rounding of the largest are found again from a graded
// factor. Those that the rounding of the elements leaves open get a warning, or are 0 if they have no digit at all.
func allSingularValues(c *value.Call) (value.Value, error) {
	m, err := uniformArgument(c, "M", maxSpectralOrder)
	if err != nil {
		return nil, err
	}
	values, err := singularValues(m, m.unscaled())
	if err != nil || values[len(values)-1] >= resolvedShare*values[0] {
		return value.FromFloats(values, m.kind), err
	}
	scaled, err := singularValues(m, m.equilibrated())
	if err != nil {
		return nil, err
	}
	var svd mat.SVD
	if !svd.Factorize(gradedFactor(m.dense(m.unscaled())).T(), mat.SVDNone) {
		return nil, errNoSpectrum()
	}
	values, rank := m.distinctValues(&svd), m.rankOf(scaled)
	clear(values[rank:])
	warnOfCondition(c, scaled[0]/scaled[rank-1])
	return value.FromFloats(values, m.kind), nil
}

// gradedFactor returns R of a QR decomposition with rows and columns in order of size. It has the singular values
// of a, and its rows fall in size, which lets the usual method keep the digits of the small ones.
func gradedFactor(a *mat.Dense) *mat.Dense {
	if rows, cols := a.Dims(); rows < cols {
		a = mat.DenseCopyOf(a.T())
	}
	rows, cols := a.Dims()
	lines := slices.Collect(slices.Chunk(a.RawMatrix().Data, cols))
	slices.SortStableFunc(lines, func(x, y []float64) int { return cmp.Compare(floats.Norm(y, math.Inf(1)), floats.Norm(x, math.Inf(1))) })
	sorted := mat.NewDense(rows, cols, slices.Concat(lines...))
	free, tau, work := slices.Repeat([]int{-1}, cols), make([]float64, cols), make([]float64, 3*cols+1)
	lapack64.Geqp3(sorted.RawMatrix(), free, tau, work, len(work))
	return mat.DenseCopyOf(mat.NewTriDense(cols, mat.Upper, sorted.RawMatrix().Data[:cols*cols]))
}

// warnOfHiddenRank warns if a rank is short only because rows or columns are tiny beside the others. They may be
// rounding, such as cos(90°), or real, as beside a stiff spring; the matrix does not tell.
func warnOfHiddenRank(c *value.Call, m *numberMatrix, rank int) {
	if m.dims != nil || rank == min(m.rows, m.cols) {
		return
	}
	if scaled, err := singularValues(m, m.equilibrated()); err == nil && m.rankOf(scaled) > rank && scaled[rank] > 1e-10*scaled[0] {
		c.Warn(fmt.Sprintf("`%s` takes rows or columns that are tiny beside the others for rounding, which gives rank %d; "+
			"if they are meant, the rank is %d: scale them to a like size first", c.Builtin.Name, rank, m.rankOf(scaled)))
	}
}
