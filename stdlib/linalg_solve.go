package stdlib

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/cblas128"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// singularCondition is the condition number from which no digit of a solution can be trusted.
const singularCondition = 1e15

func linearSystems() []*value.Builtin {
	square := value.Arg("M", value.Matrix, "a square matrix, real or complex; its units may be mixed")
	const conditioning = "Rows and columns are scaled first, so the units do not matter. A singular matrix is an error; " +
		"one that is so nearly singular that the digits shown are at risk gives a warning."
	return []*value.Builtin{
		{
			Name: "lsolve", Summary: "The solution x of M*x == v.", Details: conditioning, Validity: "up to 2000 equations, or 1000 complex ones", Func: solveLinear,
			Params:  []value.Param{square, value.Arg("v", value.Matrix, "the right-hand side, or a matrix with one in each column")},
			Example: "K := [1200 kN/m, -600 kN; -600 kN, 400 kN*m]\nlsolve(K, [3 kN, 0]) = [10 mm, 0.015]",
		},
		{
			Name: "inverse", Elsewhere: []string{"inv", "MINVERSE"},
			Inverts: true, Summary: "The inverse of a matrix, also written M^-1.", Details: conditioning, Params: []value.Param{square},
			Validity: "up to 2000 rows, or 1000 complex ones", Example: "inverse([1, 2; 3, 4] m) = [-2, 1; 1.5, -0.5] 1/m", Func: invertMatrix,
		},
		{
			Name: "det", Summary: "The determinant of a matrix.", Params: []value.Param{square}, Func: determinant,
			Details: "It is 0 where elimination leaves only rounding, and gives a warning where so much cancels that the digits shown are at risk.", Example: "det([1, 2; 3, 4] m) = -2 m²",
		},
		{
			Name: "tr", Summary: "The trace of a matrix: the sum of its diagonal.", Params: []value.Param{square}, Example: "tr([1, 2; 3, 4] MPa) = 5 MPa",
			Func: func(c *value.Call) (value.Value, error) {
				a := c.Array("M")
				if a.Rows() != a.Cols() {
					return nil, wrongArgument(c, "M", "a square matrix")
				}
				var trace value.Value = value.Zero
				for _, element := range matrixDiagonal(a).All() {
					var err error
					if trace, err = value.Binary(syntax.Add, trace, element); err != nil {
						return nil, c.Errorf("M", "the diagonal of this matrix has no sum: %v", err)
					}
				}
				return trace, nil
			},
		},
		{
			Name: "cholesky", Summary: "The lower triangular L for which L*transpose(L) is the matrix.", Func: choleskyFactor,
			Params:  []value.Param{value.Arg("M", value.Matrix, "a real, symmetric, positive definite matrix")},
			Example: "cholesky([4, 2; 2, 10] m²) = [2, 0; 1, 3] m",
		},
	}
}

// A factoredMatrix is the LU decomposition of an equilibrated matrix that is not singular.
type factoredMatrix struct {
	*numberMatrix
	scale  scaling
	lu     *mat.Dense
	pivots []int
}

// factorMatrix refuses a singular argument, and warns of one that is nearly so.
func factorMatrix(c *value.Call, name string, m *numberMatrix) (*factoredMatrix, error) {
	f, condition := decomposeLU(m)
	if !(condition < singularCondition) {
		err := c.Errorf(name, "this matrix is singular, or so nearly that no digit of `%s` would be right", c.Builtin.Name)
		return nil, err.WithHint("an equation follows from the others or contradicts them; in a structure, look for a missing support or a mechanism")
	}
	warnOfCondition(c, condition)
	return f, nil
}

// digitsAtRisk reports whether rounding, magnified by a condition number, comes near the digits that are shown.
func digitsAtRisk(c *value.Call, condition float64) bool {
	return math.Log10(condition) > float64(min(10, max(6, 14-c.Settings().Digits)))
}

func warnOfCondition(c *value.Call, condition float64) {
	if digitsAtRisk(c, condition) {
		c.Warn(fmt.Sprintf("this matrix is ill-conditioned: `%s` may lose %.0f of its 16 digits (the condition number is about %s after scaling)",
			c.Builtin.Name, min(16, math.Ceil(math.Log10(condition))), value.FormatNumber(condition, 1)))
	}
}

// decomposeLU also returns an estimate of the condition number after scaling.
func decomposeLU(m *numberMatrix) (*factoredMatrix, float64) {
	f := &factoredMatrix{numberMatrix: m, scale: m.equilibrated()}
	f.lu = m.dense(f.scale)
	raw, norm := f.lu.RawMatrix(), f.lu.Norm(1)
	if f.pivots = make([]int, raw.Rows); !lapack64.Getrf(raw, f.pivots) {
		return f, math.Inf(1)
	}
	return f, 1 / lapack64.Gecon('O', raw, norm, make([]float64, 4*raw.Rows), make([]int, raw.Rows))
}

// solve returns the elements of x in M·x = b.
func (f *factoredMatrix) solve(b *numberMatrix) func(i, j int) complex128 {
	// Imaginary parts stand below the real ones for a complex matrix, and beside them for a real one.
	down, right := 0, 0
	if f.im != nil {
		down = b.rows
	} else if b.im != nil {
		right = b.cols
	}
	x := mat.NewDense(b.rows+down, b.cols+right, nil)
	for i := range b.rows {
		for j := range b.cols {
			z := timesPowerOfTwo(b.at(i, j), f.scale.rows[i])
			x.Set(i+down, j+right, imag(z))
			x.Set(i, j, real(z))
		}
	}
	lapack64.Getrs(blas.NoTrans, f.lu.RawMatrix(), x.RawMatrix(), f.pivots)
	return func(i, j int) complex128 {
		z := complex(x.At(i, j), 0)
		if down+right > 0 {
			z = complex(real(z), x.At(i+down, j+right))
		}
		return timesPowerOfTwo(z, f.scale.cols[i])
	}
}

func identityNumbers(n int) *numberMatrix {
	m := &numberMatrix{rows: n, cols: n, re: make([]float64, n*n)}
	for i := range n {
		m.re[i*n+i] = 1
	}
	return m
}

// mappedSquare returns the argument M with its dimensions explained.
func mappedSquare(c *value.Call) (*numberMatrix, *dimensionMap, error) {
	m, err := squareArgument(c, "M", maxSolveOrder)
	if err != nil {
		return nil, nil, err
	}
	dims, err := mapDimensions(c, "M", m, nil)
	return m, dims, err
}

func solveLinear(c *value.Call) (value.Value, error) {
	if a := c.Array("M"); a.Rows() != a.Cols() {
		return nil, wrongArgument(c, "M", "a square matrix").WithHint("for the least-squares solution, write `geninv({0})*{1:factor}`")
	}
	m, dims, err := mappedSquare(c)
	if err != nil {
		return nil, err
	}
	b, err := matrixArgument(c, "v", 2*maxSolveOrder)
	switch {
	case err != nil:
		return nil, err
	case b.rows != m.rows:
		return nil, value.Errorf("the matrix has %s, but the right-hand side has %d", value.Plural(m.rows, "row"), b.rows).Marking(c.Arg("M"), c.Arg("v"))
	case float64(m.rows*m.rows)*float64(b.cols) > maxSolveOrder*maxSolveOrder*maxSolveOrder:
		return nil, c.Errorf("v", "these are too many right-hand sides for a system of this size; solve them in parts")
	}
	kinds := make([][]value.Kind, b.cols)
	for j := range kinds {
		if kinds[j], err = dims.solutionKinds(c, "v", b, j); err != nil {
			return nil, err
		}
	}
	f, err := factorMatrix(c, "M", m)
	if err != nil {
		return nil, err
	}
	x := f.solve(b)
	return numberArray(b.rows, b.cols, func(i, j int) (complex128, value.Kind) { return x(i, j), kinds[j][i] }), nil
}

func invertMatrix(c *value.Call) (value.Value, error) {
	m, dims, err := mappedSquare(c)
	if err != nil {
		return nil, err
	}
	f, err := factorMatrix(c, "M", m)
	if err != nil {
		return nil, err
	}
	x := f.solve(identityNumbers(m.rows))
	return numberArray(m.rows, m.rows, func(i, j int) (complex128, value.Kind) { return x(i, j), ratioKind(dims.cols[i], dims.rows[j]) }), nil
}

func determinant(c *value.Call) (value.Value, error) {
	m, dims, err := mappedSquare(c)
	if err != nil {
		return nil, err
	}
	kind := dims.determinantKind()
	if m.dims == nil {
		kind, err = value.Power(m.kind, value.Kind{}, float64(m.rows))
	}
	if err != nil || !kind.Dim.Valid() {
		return nil, c.Errorf("M", "the powers of the units in this determinant grow too large")
	}
	scale := m.equilibrated()
	product, power := complex(1, 0), 0 // kept apart, since a product of many pivots overflows on the way
	smallest := 1.0
	for i, pivot := range signedPivots(m, scale) {
		if cmplx.Abs(pivot) <= float64(m.rows)*roundingUnit {
			return value.Number{Kind: kind}, nil
		}
		product, smallest = product*pivot, min(smallest, cmplx.Abs(pivot))
		shift := math.Ilogb(cmplx.Abs(product))
		product, power = timesPowerOfTwo(product, -shift), power+shift-scale.rows[i]-scale.cols[i]
	}
	if power < -1022 || power > 1022 {
		return nil, c.Errorf("M", "this determinant is about 1e%.0f in SI, which is beyond the range of numbers", float64(power)*math.Log10(2)).
			WithHint("divide the matrix by a typical element first; for eigenvalues, use `genvals`")
	}
	if smallest < 1e-3 { // much has cancelled
		warnOfCondition(c, determinantCondition(m))
	}
	return value.FromComplex(timesPowerOfTwo(product, power), kind), nil
}

// determinantCondition is Σ|M[i, j]·M⁻¹[j, i]|, by which the determinant magnifies the rounding of the elements.
// Unlike the condition of a system, it is small for every triangular matrix.
func determinantCondition(m *numberMatrix) (sum float64) {
	f, condition := decomposeLU(m)
	if condition < 1e6 || math.IsInf(condition, 1) {
		return 1
	}
	inverse := f.solve(identityNumbers(m.rows))
	for k := range m.re {
		if i, j := k/m.cols, k%m.cols; m.size(i, j) != 0 {
			sum += m.size(i, j) * cmplx.Abs(inverse(j, i))
		}
	}
	return sum
}

// signedPivots returns numbers whose product is the determinant of the scaled matrix.
func signedPivots(m *numberMatrix, scale scaling) []complex128 {
	n, pivots := m.rows, make([]complex128, m.rows)
	if m.im == nil {
		lu, swaps := m.dense(scale), make([]int, n)
		lapack64.Getrf(lu.RawMatrix(), swaps)
		for i := range pivots {
			if pivots[i] = complex(lu.At(i, i), 0); swaps[i] != i {
				pivots[i] = -pivots[i]
			}
		}
		return pivots
	}
	// gonum has no complex LU, and the real form of a complex matrix loses the phase.
	rows := m.scaledRows(scale)
	for k := range n {
		best := largestBelow(rows, k, k)
		if pivots[k] = rows[best][k]; best != k {
			rows[k], rows[best], pivots[k] = rows[best], rows[k], -pivots[k]
		}
		for i := k + 1; i < n && pivots[k] != 0; i++ {
			eliminate(rows[i], rows[k], k)
		}
	}
	return pivots
}

func (m *numberMatrix) scaledRows(scale scaling) [][]complex128 {
	rows := make([][]complex128, m.rows)
	for i := range rows {
		rows[i] = make([]complex128, m.cols)
		for j := range rows[i] {
			rows[i][j] = timesPowerOfTwo(m.at(i, j), scale.rows[i]+scale.cols[j])
		}
	}
	return rows
}

// largestBelow returns the row, from a first one down, with the largest element in a column.
func largestBelow(rows [][]complex128, first, col int) int {
	best := first
	for i := first + 1; i < len(rows); i++ {
		if cmplx.Abs(rows[i][col]) > cmplx.Abs(rows[best][col]) {
			best = i
		}
	}
	return best
}

// eliminate subtracts the multiple of the pivot's row that clears a column. That row has zeros left of the column.
func eliminate(row, pivotRow []complex128, col int) {
	tail := func(x []complex128) cblas128.Vector { return cblas128.Vector{N: len(x) - col, Inc: 1, Data: x[col:]} }
	cblas128.Axpy(-row[col]/pivotRow[col], tail(pivotRow), tail(row))
	row[col] = 0
}

// lowerFactor returns the Cholesky factor of a symmetric matrix, or nil if that is not positive definite beyond rounding.
func lowerFactor(m *numberMatrix) *mat.TriDense {
	var factors mat.Cholesky
	var l mat.TriDense
	if !factors.Factorize(mat.NewSymDense(m.rows, m.re)) {
		return nil
	}
	factors.LTo(&l)
	for i := range m.rows {
		if l.At(i, i)*l.At(i, i) <= 4*float64(m.rows)*roundingUnit*m.size(i, i) {
			return nil
		}
	}
	return &l
}

func choleskyFactor(c *value.Call) (value.Value, error) {
	m, err := squareArgument(c, "M", maxSolveOrder)
	if err != nil {
		return nil, err
	}
	if !m.isSymmetric() {
		return nil, c.Errorf("M", "`cholesky` needs a real, symmetric matrix")
	}
	l := lowerFactor(m)
	if l == nil {
		return nil, c.Errorf("M", "this matrix is not positive definite, so it has no Cholesky factor")
	}
	roots := make([]unit.Dim, m.rows)
	for i := range roots {
		roots[i] = m.dim(i, i).Pow(1, 2)
	}
	for k, dim := range m.dims {
		if needed := roots[k/m.cols].Mul(roots[k%m.cols]); m.re[k] != 0 && dim != needed {
			return nil, c.Errorf("M", "the units in this matrix do not agree: %s it has %s, where the diagonal asks for %s", c.Array("M").Place(k), dim.Noun(), needed.Noun())
		}
	}
	return numberArray(m.rows, m.rows, func(i, j int) (complex128, value.Kind) {
		if j > i {
			return 0, value.Zero.Kind
		}
		return complex(l.At(i, j), 0), value.Kind{Dim: roots[i]}
	}), nil
}
