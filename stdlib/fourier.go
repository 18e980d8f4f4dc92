package stdlib

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/internal/samples"
)

// A fourierForm is the transform n^-power · Σ v[k]·exp(sign·2πi·jk/n).
type fourierForm struct {
	sign  int
	power float64
}

func (f fourierForm) inverse() fourierForm { return fourierForm{-f.sign, 1 - f.power} }

func fourierTransforms() []*value.Builtin {
	transform := func(name, summary, example string, f func(*value.Call, []complex128, value.Kind) (value.Value, error)) *value.Builtin {
		return &value.Builtin{
			Name: name, Summary: summary, Example: example, Params: []value.Param{value.Arg("v", value.Matrix, "numbers of one dimension")},
			Func: func(c *value.Call) (value.Value, error) {
				z, kind, err := fourierInput(c)
				if err != nil {
					return nil, err
				}
				return f(c, z, kind)
			},
		}
	}
	const (
		half  = "The first n/2 + 1 terms of `%s`, for a real vector of even length n."
		whole = ", for a vector or matrix of any size."
	)
	unitary, averaged, summed := fourierForm{1, 0.5}, fourierForm{-1, 1}, fourierForm{-1, 0}
	return []*value.Builtin{
		transform("fft", fmt.Sprintf(half, "cfft"), "fft([1, 2, 3, 4]) = [5, -1 - 1i, -1]", unitary.ofReal),
		transform("ifft", "The inverse of `fft`.", "ifft([5, -1 - 1i, -1]) = [1, 2, 3, 4]", unitary.inverse().toReal),
		transform("FFT", fmt.Sprintf(half, "CFFT"), "FFT([1, 2, 3, 4]) = [2.5, -0.5 + 0.5i, -0.5]", averaged.ofReal),
		transform("IFFT", "The inverse of `FFT`.", "IFFT([2.5, -0.5 + 0.5i, -0.5]) = [1, 2, 3, 4]", averaged.inverse().toReal),
		transform("cfft", "The Fourier transform Σ v[k]·exp(+2πi·jk/n)/√n"+whole, "cfft([1, 2, 3, 4]) = [5, -1 - 1i, -1, -1 + 1i]", unitary.ofComplex),
		transform("icfft", "The inverse of `cfft`.", "icfft(cfft([1, 2, 3] m)) = [1, 2, 3] m", unitary.inverse().ofComplex),
		transform("CFFT", "The Fourier transform Σ v[k]·exp(−2πi·jk/n)/n"+whole, "CFFT([0, 4, 0, 0]) = [1, -1i, -1, 1i]", averaged.ofComplex),
		transform("ICFFT", "The inverse of `CFFT`.", "ICFFT([1, -1i, -1, 1i]) = [0, 4, 0, 0]", averaged.inverse().ofComplex),
		transform("dft", "The Fourier transform Σ v[k]·exp(−2πi·jk/n)"+whole, "dft([0, 1, 0, 0]) = [1, -1i, -1, 1i]", summed.ofComplex),
		transform("idft", "The inverse of `dft`.", "idft([1, -1i, -1, 1i]) = [0, 1, 0, 0]", summed.inverse().ofComplex),
	}
}

func fourierInput(c *value.Call) ([]complex128, value.Kind, error) {
	const most = 1 << 22 // a transform cannot be interrupted
	v, kind := c.Array("v"), value.Zero.Kind
	if v.Len() == 0 || v.Len() > most {
		return nil, kind, c.Errorf("v", "`%s` takes from 1 to %d values, but gets %d", c.Builtin.Name, most, v.Len())
	}
	z := make([]complex128, v.Len())
	for i, item := range v.All() {
		element, ok := value.AsComplex(item)
		common, err := value.Common("combine", kind, element.Kind)
		if !ok || err != nil || element.Mark == unit.OnScale || cmplx.IsInf(element.Z) {
			return nil, kind, c.Errorf("v", "`%s` needs finite numbers of one dimension, but there is %s %s", c.Builtin.Name, item.Describe(), v.Place(i))
		}
		z[i], kind = element.Z, common
	}
	return z, kind.Computed(), nil
}

func (f fourierForm) apply(z []complex128, columns int) {
	samples.Fourier(z, columns, f.sign)
	scale := complex(math.Pow(float64(len(z)), -f.power), 0)
	for i := range z {
		z[i] *= scale
	}
}

func spectrumVector(z []complex128, kind value.Kind) *value.Array {
	var items value.Builder
	for _, element := range z {
		items.Append(value.FromComplex(element, kind))
	}
	return items.Array()
}

func (f fourierForm) ofComplex(c *value.Call, z []complex128, kind value.Kind) (value.Value, error) {
	v := c.Array("v")
	f.apply(z, v.Cols())
	return spectrumVector(z, kind).Reshape(v.Rows(), v.Cols()), nil
}

func (f fourierForm) ofReal(c *value.Call, z []complex128, kind value.Kind) (value.Value, error) {
	v := c.Array("v")
	if min(v.Rows(), v.Cols()) > 1 || len(z)%2 != 0 || slices.ContainsFunc(z, func(z complex128) bool { return imag(z) != 0 }) {
		return nil, c.Errorf("v", "`%s` needs a real vector of even length", c.Builtin.Name).WithHint("`cfft`, `CFFT` and `dft` take any array")
	}
	f.apply(z, 1)
	return spectrumVector(z[:len(z)/2+1], kind), nil
}

// toReal completes half a spectrum by its mirror image. The imaginary parts of its ends have no effect.
func (f fourierForm) toReal(c *value.Call, z []complex128, kind value.Kind) (value.Value, error) {
	if v := c.Array("v"); min(v.Rows(), v.Cols()) > 1 || len(z) < 2 {
		return nil, c.Errorf("v", "`%s` needs a vector of at least 2 elements", c.Builtin.Name)
	}
	for j := len(z) - 2; j > 0; j-- {
		z = append(z, cmplx.Conj(z[j]))
	}
	f.apply(z, 1)
	x := make([]float64, len(z))
	for i := range x {
		x[i] = real(z[i])
	}
	return value.FromFloats(x, kind), nil
}
