package stdlib

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/reken-lang/reken/runtime/value"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
)

// A pencil is the problem K·x = λ·M·x, named as for a structure.
type pencil struct {
	k, m *numberMatrix
	// A row and column of zeros in M is a massless freedom. It follows the others, and adds no eigenvalue.
	massive, massless []int
	root              *mat.TriDense // the Cholesky factor of M's massive part, if that and K are symmetric and it has one
}

func newPencil(k, m *numberMatrix) *pencil {
	p := &pencil{k: k, m: m}
	for i := range m.rows {
		hasMass := false
		for j := range m.rows {
			hasMass = hasMass || m.size(i, j) != 0 || m.size(j, i) != 0
		}
		if hasMass {
			p.massive = append(p.massive, i)
		} else {
			p.massless = append(p.massless, i)
		}
	}
	if p.massive != nil && k.isSymmetric() && m.isSymmetric() {
		p.root = lowerFactor(m.part(p.massive, p.massive))
	}
	return p
}

// part returns some rows and columns of a real matrix.
func (m *numberMatrix) part(rows, cols []int) *numberMatrix {
	shape := numberMatrix{rows: len(rows), cols: len(cols), re: make([]float64, len(rows)*len(cols))}
	return shape.filledWith(func(i, j int) complex128 { return m.at(rows[i], cols[j]) })
}

// view shares the elements of a real matrix with gonum.
func (m *numberMatrix) view() *mat.Dense { return mat.NewDense(m.rows, m.cols, m.re) }

// directModes finds all modes, each to the rounding of the largest eigenvalue.
func (p *pencil) directModes(c *value.Call, withVectors bool) (modes []eigenmode, err error) {
	singular := c.Errorf("N", "the second matrix is singular, so some eigenvalues are infinite").
		WithHint("`%s({1}, {0})` solves for 1/λ instead, which is 0 for those", c.Builtin.Name)
	if p.massive == nil {
		return nil, singular
	}
	k, followers, err := p.condensed(c)
	if err != nil {
		return nil, err
	}
	if takesSecondMatrix(c) {
		factors, condition := decomposeLU(p.m.part(p.massive, p.massive))
		if !(condition < singularCondition) {
			return nil, singular
		}
		if warnOfCondition(c, condition); p.root == nil {
			k = k.filledWith(factors.solve(k))
		}
	}
	if p.root != nil {
		modes, err = symmetricModes(k, p.root, withVectors)
	} else {
		modes, err = generalModes(k, withVectors)
	}
	for j := 0; withVectors && followers != nil && j < len(modes); j++ {
		whole := make([]complex128, p.k.rows)
		for l, z := range modes[j].vector {
			whole[p.massive[l]] = z
			for i, row := range p.massless {
				whole[row] -= followers.at(i, l) * z
			}
		}
		modes[j].vector = whole
	}
	return modes, err
}

// condensed eliminates the massless freedoms from K. They are -followers times the others.
func (p *pencil) condensed(c *value.Call) (k, followers *numberMatrix, err error) {
	if p.massless == nil {
		return p.k, nil, nil
	}
	factors, condition := decomposeLU(p.k.part(p.massless, p.massless))
	if !(condition < singularCondition) {
		return nil, nil, c.Errorf("M", "the first matrix is singular in the rows and columns where the second has only zeros").
			WithHint("in a structure, a part without mass can move freely: give it a support or a mass")
	}
	coupling := p.k.part(p.massless, p.massive)
	k, followers = p.k.part(p.massive, p.massive), coupling.filledWith(factors.solve(coupling))
	blas64.Gemm(blas.NoTrans, blas.NoTrans, -1, p.k.part(p.massive, p.massless).view().RawMatrix(), followers.view().RawMatrix(), 1, k.view().RawMatrix())
	return k, followers, nil
}

func errEigenvalueOverflow() error {
	return value.Errorf("the largest eigenvalue overflows: it is beyond 1e308 in SI").WithHint("divide the matrix by a typical element first")
}

// symmetricModes solves K·x = λ·L·Lᵀ·x as the symmetric problem of L⁻¹·K·L⁻ᵀ, which keeps the eigenvalues real.
func symmetricModes(k *numberMatrix, l *mat.TriDense, withVectors bool) ([]eigenmode, error) {
	reduced := k.dense(k.unscaled()).RawMatrix()
	blas64.Trsm(blas.Left, blas.NoTrans, 1, l.RawTriangular(), reduced)
	blas64.Trsm(blas.Right, blas.Trans, 1, l.RawTriangular(), reduced)
	if !value.AllFinite(reduced.Data) {
		return nil, errEigenvalueOverflow()
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(k.rows, reduced.Data), withVectors) {
		return nil, errNoSpectrum()
	}
	var vectors mat.Dense
	if withVectors {
		eigen.VectorsTo(&vectors)
		blas64.Trsm(blas.Left, blas.Trans, 1, l.RawTriangular(), vectors.RawMatrix())
	}
	modes := make([]eigenmode, k.rows)
	for j, x := range eigen.Values(nil) {
		modes[j].value = complex(x, 0)
		for i := 0; withVectors && i < k.rows; i++ {
			modes[j].vector = append(modes[j].vector, complex(vectors.At(i, j), 0))
		}
	}
	return finiteModes(modes)
}

func generalModes(m *numberMatrix, withVectors bool) ([]eigenmode, error) {
	wanted := mat.EigenNone
	if withVectors {
		wanted = mat.EigenRight
	}
	if !value.AllFinite(m.re) {
		return nil, errEigenvalueOverflow()
	}
	var eigen mat.Eigen
	if !eigen.Factorize(m.dense(m.unscaled()), wanted) {
		return nil, errNoSpectrum()
	}
	var vectors mat.CDense
	if withVectors {
		eigen.VectorsTo(&vectors)
	}
	modes := make([]eigenmode, m.rows)
	for j, z := range eigen.Values(nil) {
		if modes[j].value = z; withVectors {
			modes[j].vector = complexColumn(&vectors, j)
		}
	}
	return finiteModes(modes)
}

func complexColumn(m *mat.CDense, j int) []complex128 {
	rows, _ := m.Dims()
	column := make([]complex128, rows)
	for i := range column {
		column[i] = m.At(i, j)
	}
	return column
}

func finiteModes(modes []eigenmode) ([]eigenmode, error) {
	if slices.ContainsFunc(modes, func(e eigenmode) bool { return !(cmplx.Abs(e.value) <= math.MaxFloat64) }) {
		return nil, errEigenvalueOverflow()
	}
	return modes, nil
}
