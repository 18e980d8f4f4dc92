package stdlib

import (
	"math"
	"math/cmplx"

	"github.com/reken-lang/reken/runtime/value"
	"gonum.org/v1/gonum/mat"
)

// A matrixNorm is a norm and the condition number that goes with it.
type matrixNorm struct {
	suffix, meaning string
	order           float64 // as gonum's Norm takes it, or 0 for the largest singular value
	norm, condition string  // of the matrix in the examples
}

func matrixMeasures() []*value.Builtin {
	uniform := []value.Param{value.Arg("M", value.Matrix, "real or complex numbers of one dimension")}
	mixed := []value.Param{value.Arg("M", value.Matrix, "a real or complex matrix; its units may be mixed")}
	builtins := []*value.Builtin{
		{
			Name: "rank", Summary: "The number of independent rows or columns.", Params: mixed, Example: "rank([1, 2; 2, 4]) = 1",
			Details: "It counts the singular values that are above rounding, relative to the largest. Mixed units are scaled away first.",
			Func: func(c *value.Call) (value.Value, error) {
				m, err := matrixArgument(c, "M", maxSpectralOrder)
				if err != nil {
					return nil, err
				}
				values, err := singularValues(m, m.unitFree())
				if err != nil {
					return nil, err
				}
				warnOfHiddenRank(c, m, m.rankOf(values))
				return value.Plain(float64(m.rankOf(values))), nil
			},
		},
		{Name: "rref", Summary: "The reduced row echelon form of a matrix.", Params: mixed, Example: "rref([1, 2, 3; 4, 5, 6]) = [1, 0, -1; 0, 1, 2]", Func: rowEchelon},
		{
			Name: "geninv", Summary: "The pseudo-inverse, with which geninv(M)*v is the least-squares solution of M*x == v.", Func: pseudoInverse,
			Params:  []value.Param{value.Arg("M", value.Matrix, "a real or complex matrix; independent columns may differ in dimension")},
			Example: "geninv([1, 0 m; 1, 1 m; 1, 2 m]) * [1, 3, 5] kN = [1 kN, 2 kN/m]",
		},
		{
			Name: "svds", Summary: "The singular values of a matrix, from the largest down.", Params: uniform, Example: "svds([3, 0; 4, 5]) = [6.708, 2.236]",
			Func: allSingularValues,
		},
	}
	for _, n := range []matrixNorm{
		{"1", "the largest sum of absolute values in a column", 1, "6", "21"},
		{"2", "the largest singular value", 0, "5.465", "14.93"},
		{"e", "the root of the sum of all squares", 2, "5.477", "15"},
		{"i", "the largest sum of absolute values in a row", math.Inf(1), "7", "21"},
	} {
		builtins = append(builtins, &value.Builtin{
			Name: "norm" + n.suffix, Summary: "A norm of a matrix: " + n.meaning + ".", Params: uniform, Func: n.ofArgument,
			Example: "norm" + n.suffix + "([1, 2; 3, 4]) = " + n.norm,
		}, &value.Builtin{
			Name: "cond" + n.suffix, Summary: "The condition number of a square matrix: its `norm" + n.suffix + "` times that of its inverse.",
			Params: uniform, Func: n.conditionOfArgument, Example: "cond" + n.suffix + "([1, 2; 3, 4]) = " + n.condition,
		})
	}
	return builtins
}

// unitFree scales a matrix only if its units are mixed. In one unit, a row that is tiny beside the others is rounding.
func (m *numberMatrix) unitFree() scaling {
	if m.dims == nil {
		return m.unscaled()
	}
	return m.equilibrated()
}

func errNoSpectrum() error { return value.Errorf("the iteration for this matrix does not converge") }

func errSingularValueOverflow() error {
	return value.Errorf("the largest singular value of this matrix overflows").WithHint("divide the matrix by a typical element first")
}

func singularValues(m *numberMatrix, scale scaling) ([]float64, error) {
	var svd mat.SVD
	if !svd.Factorize(m.dense(scale), mat.SVDNone) {
		return nil, errNoSpectrum()
	}
	if !value.AllFinite(svd.Values(nil)) {
		return nil, errSingularValueOverflow()
	}
	return m.distinctValues(&svd), nil
}

// distinctValues returns the singular values of m, each of which its real form has twice if it is complex.
func (m *numberMatrix) distinctValues(svd *mat.SVD) []float64 {
	values := svd.Values(nil)
	if m.im != nil {
		for i := range len(values) / 2 {
			values[i] = values[2*i]
		}
	}
	return values[:min(m.rows, m.cols)]
}

func (m *numberMatrix) rankOf(values []float64) (rank int) {
	for rank < len(values) && values[rank] > float64(max(m.rows, m.cols))*roundingUnit*values[0] {
		rank++
	}
	return rank
}

func (n matrixNorm) of(rows, cols int, size func(i, j int) float64) float64 {
	sizes := mat.NewDense(rows, cols, nil)
	sizes.Apply(func(i, j int, _ float64) float64 { return size(i, j) }, sizes)
	return sizes.Norm(n.order)
}

func (n matrixNorm) ofArgument(c *value.Call) (value.Value, error) {
	limit := value.MaxElements
	if n.order == 0 {
		limit = maxSpectralOrder
	}
	m, err := uniformArgument(c, "M", limit)
	if err != nil {
		return nil, err
	}
	if n.order != 0 {
		return value.Number{X: n.of(m.rows, m.cols, m.size), Kind: m.kind}, nil
	}
	values, err := singularValues(m, m.unscaled())
	if err != nil {
		return nil, err
	}
	return value.Number{X: values[0], Kind: m.kind}, nil
}

func (n matrixNorm) conditionOfArgument(c *value.Call) (value.Value, error) {
	if a := c.Array("M"); a.Rows() != a.Cols() {
		return nil, wrongArgument(c, "M", "a square matrix")
	}
	m, err := uniformArgument(c, "M", maxSpectralOrder)
	if err != nil {
		return nil, err
	}
	f, estimate := decomposeLU(m)
	if !(estimate < 1/roundingUnit) {
		return nil, c.Errorf("M", "this matrix is singular, or so nearly that its condition number cannot be told from infinite")
	}
	if estimate > 1e13 { // short of this it has the few digits that anyone asks of a condition number
		warnOfCondition(c, estimate)
	}
	inverse := f.solve(identityNumbers(m.rows))
	if n.order != 0 {
		return value.Plain(n.of(m.rows, m.cols, m.size) * n.of(m.rows, m.cols, func(i, j int) float64 { return cmplx.Abs(inverse(i, j)) })), nil
	}
	// The smallest singular value is lost in the rounding of the largest if the rows differ much in size; the inverse keeps it.
	largest, err := singularValues(m, m.unscaled())
	if err != nil {
		return nil, err
	}
	inverted := m.filledWith(inverse)
	if !value.AllFinite(inverted.re) || !value.AllFinite(inverted.im) {
		return value.Plain(math.Inf(1)), nil
	}
	ofInverse, err := singularValues(inverted, m.unscaled())
	if err != nil {
		return nil, err
	}
	return value.Plain(largest[0] * ofInverse[0]), nil
}

// filledWith returns plain numbers of the shape of m, complex only if m is.
func (m *numberMatrix) filledWith(element func(i, j int) complex128) *numberMatrix {
	filled := &numberMatrix{rows: m.rows, cols: m.cols, re: make([]float64, len(m.re))}
	if m.im != nil {
		filled.im = make([]float64, len(m.im))
	}
	for k := range filled.re {
		z := element(k/m.cols, k%m.cols)
		if filled.re[k] = real(z); m.im != nil {
			filled.im[k] = imag(z)
		}
	}
	return filled
}

func mappedMatrix(c *value.Call) (*numberMatrix, *dimensionMap, error) {
	m, err := matrixArgument(c, "M", maxSpectralOrder)
	if err != nil {
		return nil, nil, err
	}
	dims, err := mapDimensions(c, "M", m, nil)
	return m, dims, err
}

func rowEchelon(c *value.Call) (value.Value, error) {
	m, dims, err := mappedMatrix(c)
	if err != nil {
		return nil, err
	}
	scale := m.unitFree()
	rows := m.scaledRows(scale)
	negligible := float64(max(m.rows, m.cols)) * roundingUnit * m.dense(scale).Norm(math.Inf(1))
	var leads []int // the column of each row's pivot
	for col := 0; col < m.cols && len(leads) < m.rows; col++ {
		k := len(leads)
		best := largestBelow(rows, k, col)
		if cmplx.Abs(rows[best][col]) <= negligible {
			continue
		}
		rows[k], rows[best], leads = rows[best], rows[k], append(leads, col)
		for i := range rows {
			if i != k {
				eliminate(rows[i], rows[k], col)
			}
		}
	}
	warnOfHiddenRank(c, m, len(leads))
	return numberArray(m.rows, m.cols, func(i, j int) (complex128, value.Kind) {
		if i >= len(leads) || j < leads[i] || rows[i][j] == 0 {
			return 0, value.Zero.Kind
		}
		lead := leads[i]
		return timesPowerOfTwo(rows[i][j]/rows[i][lead], scale.cols[lead]-scale.cols[j]), ratioKind(dims.cols[lead], dims.cols[j])
	}), nil
}

func pseudoInverse(c *value.Call) (value.Value, error) {
	m, dims, err := mappedMatrix(c)
	if err != nil {
		return nil, err
	}
	// Scaling columns leaves the least-squares solution as it is, provided that they are independent.
	scale := m.unscaled()
	for j := range m.cols {
		largest := 0.0
		for i := range m.rows {
			largest = max(largest, m.size(i, j))
		}
		if largest > 0 {
			scale.cols[j] = -math.Ilogb(largest)
		}
	}
	inverse, rank, condition := truncatedInverse(m, scale)
	switch {
	case inverse != nil && m.dims != nil && (rank < m.cols || rank < m.rows && !dims.rowsAlike()):
		return nil, c.Errorf("M", "with mixed units, `geninv` needs independent columns that each have one dimension, or its answer would depend on the units")
	case rank < m.cols:
		scale = m.unscaled()
		inverse, rank, condition = truncatedInverse(m, scale)
	}
	if inverse == nil {
		return nil, errNoSpectrum()
	}
	if math.IsInf(condition, 1) {
		return nil, errSingularValueOverflow()
	}
	warnOfCondition(c, condition)
	warnOfHiddenRank(c, m, rank)
	return numberArray(m.cols, m.rows, func(i, j int) (complex128, value.Kind) {
		return timesPowerOfTwo(undense(inverse, m.cols, i, j), scale.cols[i]), ratioKind(dims.cols[i], dims.rows[j])
	}), nil
}

// rowsAlike reports whether the rows of each group have one dimension, so that their residuals can be added.
func (d *dimensionMap) rowsAlike() bool {
	first := map[int]lineDimension{}
	for _, line := range d.rows {
		if other, seen := first[line.group]; seen && other != line {
			return false
		}
		first[line.group] = line
	}
	return true
}

// truncatedInverse returns V·Σ⁻¹·Uᵀ over the singular values above rounding, or nil if they cannot be found.
func truncatedInverse(m *numberMatrix, scale scaling) (inverse *mat.Dense, rank int, condition float64) {
	var svd mat.SVD
	if !svd.Factorize(m.dense(scale), mat.SVDThin) {
		return nil, 0, 0
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	all, distinct := svd.Values(nil), m.distinctValues(&svd)
	rank = m.rankOf(distinct)
	v.Apply(func(_, j int, x float64) float64 {
		if j >= rank*len(all)/len(distinct) {
			return 0
		}
		return x / all[j]
	}, &v)
	inverse = new(mat.Dense)
	inverse.Mul(&v, u.T())
	if rank == 0 {
		return inverse, 0, max(1, distinct[0]) // all are 0, or the largest has overflowed
	}
	return inverse, rank, distinct[0] / distinct[rank-1]
}
