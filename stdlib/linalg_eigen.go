package stdlib

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/value"
	"gonum.org/v1/gonum/cmplxs"
)

func eigenproblems() []*value.Builtin {
	m := value.Arg("M", value.Matrix, "a real square matrix; its units may be mixed")
	n := value.Arg("N", value.Matrix, "one of the same size that is not singular, but for rows and columns of zeros")
	side := value.Arg("side", value.Text, `"R" for the right eigenvectors, or "L" for the left`).OrValue(value.String("R"))
	const (
		limit  = "up to 800 rows"
		order  = "They are ordered by their real parts, from the largest down; `sort` puts the lowest natural frequency first."
		length = "Each has length 1, with its largest element positive. With mixed units the first element is a plain number, and the length is taken in SI."
		masses = "K := [2, -1; -1, 2] kN/m\nM := diag([10, 10] kg)\n"
	)
	return []*value.Builtin{
		{
			Name: "eigenvals", Elsewhere: []string{"eig", "eigenvalues"},
			Summary: "The eigenvalues of a matrix.", Details: order, Validity: limit, Params: []value.Param{m},
			Example: "eigenvals([2, 1; 1, 2] MPa) = [3, 1] MPa", Func: eigenvalues,
		},
		{
			Name: "eigenvecs", Summary: "The eigenvectors of a matrix, as columns in the order of `eigenvals`.", Details: length, Validity: limit,
			Params: []value.Param{m, side}, Example: "eigenvecs([4, 0; 3, 1]) = [0.7071, 0; 0.7071, 1]",
			Func: func(c *value.Call) (value.Value, error) { return eigenvectors(c, 2) },
		},
		{
			Name: "eigenvec", Summary: "The eigenvector of a matrix for one of its eigenvalues.", Details: length, Validity: limit, Func: eigenvectorFor,
			Params:  []value.Param{m, value.Arg("z", value.Scalar, "an eigenvalue, to within 1 %")},
			Example: "eigenvec([2, 1; 1, 2], 3) = [0.7071, 0.7071]",
		},
		{
			Name: "genvals", Summary: "The values λ for which M*x == λ*N*x, such as ω² for a stiffness and a mass matrix.", Validity: limit,
			Details: order + " A row and column of zeros in N, such as a rotation without inertia, has no value, so there are fewer.",
			Params:  []value.Param{m, n}, Example: masses + "sqrt(sort(genvals(K, M))) = [10, 17.32] rad/s", Func: eigenvalues,
		},
		{
			Name: "genvecs", Summary: "The vectors x for which M*x == λ*N*x, as columns in the order of `genvals`.", Validity: limit,
			Details: "The largest element of each is 1, in SI.", Params: []value.Param{m, n, side}, Example: masses + "genvecs(K, M) = [1, 1; -1, 1]",
			Func: func(c *value.Call) (value.Value, error) { return eigenvectors(c, math.Inf(1)) },
		},
	}
}

// An eigenmode is an eigenvalue, and its vector if that was asked for.
type eigenmode struct {
	value  complex128
	vector []complex128
	terms  float64 // for a low mode, see pencil.terms
}

func (e eigenmode) equals(other eigenmode) bool {
	return cmplx.Abs(e.value-other.value) <= 1e-9*e.size()+2*roundingUnit*e.terms
}

// A spectrum is the solution of M·x = λ·N·x, with N the identity unless the built-in takes one.
type spectrum struct {
	modes []eigenmode
	kind  value.Kind
	dims  *dimensionMap
}

func realSquareArgument(c *value.Call, name string) (*numberMatrix, error) {
	m, err := squareArgument(c, name, maxSpectralOrder)
	if err == nil && m.im != nil {
		return nil, c.Errorf(name, "`%s` needs a real matrix, but this one is complex", c.Builtin.Name)
	}
	return m, err
}

func takesSecondMatrix(c *value.Call) bool {
	return len(c.Builtin.Params) > 1 && c.Builtin.Params[1].Type == value.Matrix
}

func solveSpectrum(c *value.Call, withVectors, left bool) (*spectrum, error) {
	m, err := realSquareArgument(c, "M")
	if err != nil {
		return nil, err
	}
	n, general := identityNumbers(m.rows), takesSecondMatrix(c)
	if general {
		if n, err = realSquareArgument(c, "N"); err != nil {
			return nil, err
		} else if n.rows != m.rows {
			return nil, value.Errorf("the two matrices of `%s` must have the same size", c.Builtin.Name).Marking(c.Arg("M"), c.Arg("N"))
		}
	}
	s := new(spectrum)
	if s.dims, err = mapDimensions(c, "M", m, n); err != nil {
		return nil, err
	}
	if s.kind.Dim = s.dims.eigenvalue; m.dims == nil && n.dims == nil {
		if s.kind, err = value.Product(syntax.Div, m.kind, n.kind); err != nil {
			return nil, err
		}
	}
	if left {
		transposed := func(a *numberMatrix) *numberMatrix {
			return a.filledWith(func(i, j int) complex128 { return a.at(j, i) })
		}
		m, n = transposed(m), transposed(n)
	}
	p := newPencil(m, n)
	if s.modes, err = p.directModes(c, withVectors); err != nil {
		return nil, err
	}
	if err := p.refineLowModes(c, s.modes); err != nil {
		return nil, err
	}
	judgeLowModes(c, s.modes)
	slices.SortStableFunc(s.modes, func(a, b eigenmode) int {
		return cmp.Or(cmp.Compare(real(b.value), real(a.value)), cmp.Compare(imag(b.value), imag(a.value)))
	})
	return s, nil
}

// normalise scales a vector to 1 in a norm. The first of its largest elements becomes real and positive,
// so that the result does not depend on the algorithm.
func (e eigenmode) normalise(norm float64) {
	largest := cmplxs.Norm(e.vector, math.Inf(1))
	at := max(0, slices.IndexFunc(e.vector, func(z complex128) bool { return cmplx.Abs(z) >= largest*(1-1e-9) }))
	cmplxs.Scale(1/e.vector[at], e.vector)
	e.vector[at] = 1
	if norm == 2 {
		cmplxs.ScaleReal(1/cmplxs.Norm(e.vector, 2), e.vector)
	}
}

func eigenvalues(c *value.Call) (value.Value, error) {
	s, err := solveSpectrum(c, false, false)
	if err != nil {
		return nil, err
	}
	return numberArray(len(s.modes), 1, func(i, _ int) (complex128, value.Kind) { return s.modes[i].value, s.kind }), nil
}

func eigenvectors(c *value.Call, norm float64) (value.Value, error) {
	left := c.Text("side") == "L"
	if !left && c.Text("side") != "R" {
		return nil, c.Errorf("side", `the side must be "R" or "L"`)
	}
	s, err := solveSpectrum(c, true, left)
	if err != nil {
		return nil, err
	}
	for _, mode := range s.modes {
		mode.normalise(norm)
	}
	return numberArray(len(s.dims.cols), len(s.modes), func(i, j int) (complex128, value.Kind) {
		if left {
			return cmplx.Conj(s.modes[j].vector[i]), value.Kind{Dim: s.dims.rows[0].dim.Div(s.dims.rows[i].dim)}
		}
		return s.modes[j].vector[i], value.Kind{Dim: s.dims.cols[i].dim}
	}), nil
}

func eigenvectorFor(c *value.Call) (value.Value, error) {
	s, err := solveSpectrum(c, true, false)
	if err != nil {
		return nil, err
	}
	z := c.Complex("z")
	if !z.Fits(s.kind.Dim) {
		return nil, wrongArgument(c, "z", s.kind.Dim.Noun())
	}
	distance := func(e eigenmode) float64 { return cmplx.Abs(e.value - z.Z) }
	nearest := slices.MinFunc(s.modes, func(a, b eigenmode) int { return cmp.Compare(distance(a), distance(b)) })
	rounding := 0.0
	for _, mode := range s.modes {
		if nearest.value == 0 { // no share of 0 would allow for rounding in z
			rounding = max(rounding, 1e-12*mode.size())
		}
	}
	if distance(nearest) > 0.01*cmplx.Abs(nearest.value)+rounding {
		return nil, c.Errorf("z", "%s is not an eigenvalue of this matrix; the nearest is %s", c.Show(c.Arg("z")), c.Show(value.FromComplex(nearest.value, s.kind)))
	}
	if alike := slices.DeleteFunc(slices.Clone(s.modes), func(e eigenmode) bool { return !nearest.equals(e) }); len(alike) > 1 {
		c.Warn("this eigenvalue is repeated, and `eigenvec` gives only one of its vectors; `eigenvecs` gives them all")
	}
	nearest.normalise(2)
	return numberArray(len(s.modes), 1, func(i, _ int) (complex128, value.Kind) { return nearest.vector[i], value.Kind{Dim: s.dims.cols[i].dim} }), nil
}
