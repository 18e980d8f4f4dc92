package samples

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// errDependent reports a fit whose coefficients the data do not determine.
var errDependent = errors.New("the data do not determine the coefficients: there are too few different x, or the terms are too much alike")

// LeastSquares returns the c for which terms·c comes closest to y. terms has a row for each y, stored row
// by row, and is overwritten. Its columns are scaled first, so their units do not matter.
func LeastSquares(terms, y []float64) ([]float64, error) {
	rows, columns := len(y), len(terms)/len(y)
	if rows < columns {
		return nil, errDependent
	}
	sizes := make([]float64, columns)
	for i, term := range terms {
		sizes[i%columns] = max(sizes[i%columns], math.Abs(term))
	}
	if slices.Contains(sizes, 0) {
		return nil, errDependent
	}
	for i := range terms {
		terms[i] /= sizes[i%columns]
	}
	var svd mat.SVD
	if !svd.Factorize(mat.NewDense(rows, columns, terms), mat.SVDThin) || svd.Cond() > 1e10 {
		return nil, errDependent
	}
	var solution mat.VecDense
	svd.SolveVecTo(&solution, mat.NewVecDense(rows, y), columns)
	c := make([]float64, columns)
	for j := range c {
		c[j] = solution.AtVec(j) / sizes[j]
	}
	return c, nil
}

// A Polynomial is held in powers of (x - centre)/reach, which keeps its digits where x is far from 0.
type Polynomial struct {
	centre, reach float64
	c             []float64
}

// FitPolynomial returns the polynomial of a degree that comes closest to the points.
func FitPolynomial(x, y []float64, degree int) (Polynomial, error) {
	low, high := slices.Min(x), slices.Max(x)
	p := Polynomial{centre: (low + high) / 2, reach: (high - low) / 2}
	if p.reach == 0 {
		p.reach = 1
	}
	terms := make([]float64, 0, len(x)*(degree+1))
	for _, at := range x {
		for k := range degree + 1 {
			terms = append(terms, math.Pow((at-p.centre)/p.reach, float64(k)))
		}
	}
	var err error
	p.c, err = LeastSquares(terms, y)
	size := max(-slices.Min(y), slices.Max(y))
	for k, c := range p.c {
		if math.Abs(c) < 4e-15*size { // rounding, where the data have no such term
			p.c[k] = 0
		}
	}
	return p, err
}

// At returns the value at x.
func (p Polynomial) At(x float64) (y float64) {
	for _, c := range slices.Backward(p.c) {
		y = y*(x-p.centre)/p.reach + c
	}
	return y
}

// Coefficients returns those of the powers of x itself, the constant first.
func (p Polynomial) Coefficients() []float64 {
	a := make([]float64, len(p.c))
	for _, c := range slices.Backward(p.c) {
		for k := len(a) - 1; k > 0; k-- {
			a[k] = (a[k-1] - p.centre*a[k]) / p.reach
		}
		a[0] = c - p.centre*a[0]/p.reach
	}
	return a
}
