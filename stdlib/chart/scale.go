package chart

import (
	"math"
	"strconv"
	"strings"
)

// A scale is the range of an axis. If it is logarithmic, lo and hi are logarithms to base ten.
type scale struct {
	lo, hi               float64
	log, reversed, fixed bool
}

func newScale(a Axis, data [][]float64, margin float64) scale {
	s := scale{log: a.Log, reversed: a.From > a.To, fixed: a.From != a.To}
	if s.fixed {
		data, margin = [][]float64{{a.From, a.To}}, 0
	}
	lo, hi := extent(data...)
	s.lo, s.hi = s.place(lo), s.place(hi)
	room := margin * (s.hi - s.lo)
	if size := max(math.Abs(s.lo), math.Abs(s.hi)); s.hi-s.lo <= 1e-12*size { // constant, but for rounding
		if room = size / 10; size == 0 || s.log {
			room = 1
		}
	}
	s.lo, s.hi = s.lo-room, s.hi+room
	return s
}

func (s scale) usable() bool {
	return s.hi-s.lo > max(1e-290, 1e-13*math.Abs(s.hi)) && s.hi-s.lo < 1e300 && (!s.log || s.lo > -300 && s.hi < 300)
}

// place returns where a value lies, in the terms of lo and hi.
func (s scale) place(v float64) float64 {
	if s.log {
		return math.Log10(v)
	}
	return v
}

// share returns how far along the axis a value lies, from 0 to 1 if it is in range.
func (s scale) share(v float64) float64 { return s.along(s.place(v)) }

// along is share for a place.
func (s scale) along(place float64) float64 {
	share := (place - s.lo) / (s.hi - s.lo)
	if s.reversed {
		share = 1 - share
	}
	return max(-1e9, min(share, 1e9))
}

// holds reports whether a place is in range, but for rounding.
func (s scale) holds(place float64) bool { return math.Abs(s.along(place)-0.5) < 0.5+1e-6 }

// widen makes the range a factor longer, about its middle.
func (s *scale) widen(factor float64) {
	room := (factor - 1) * (s.hi - s.lo) / 2
	s.lo, s.hi = s.lo-room, s.hi+room
}

// ticks returns about count labelled ticks, at places in the terms of lo and hi.
func (s scale) ticks(count float64) []tick {
	if !s.log {
		return evenTicks(s.lo, s.hi, count)
	}
	var ticks []tick
	decades := s.hi - s.lo
	if decades < 1 {
		for _, even := range evenTicks(math.Pow(10, s.lo), math.Pow(10, s.hi), count*0.7) {
			ticks = append(ticks, tick{place: math.Log10(even.place), label: even.label})
		}
		return ticks
	}
	every, asPowers := int(math.Ceil(decades/(1.5*count))), s.lo < -4.5 || s.hi > 5.5
	for power := int(math.Floor(s.lo)); float64(power) <= s.hi+1e-9; power++ {
		for digit := 1.0; digit < 10 && (digit == 1 || decades < 7); digit++ {
			t := tick{place: float64(power) + math.Log10(digit)}
			switch {
			case digit == 1 && power%every == 0 && asPowers:
				t.label = "10" + raised(power)
			case digit == 1 && power%every == 0, decades < count/3 && (digit == 2 || digit == 5):
				t.label = label(digit*math.Pow10(power), power, asPowers)
			}
			if t.place >= s.lo-1e-9 && t.place <= s.hi+1e-9 {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// roundStep returns the step of 1, 2 or 5 times a power of ten that is nearest to a rough one.
func roundStep(rough float64) (step float64, power int) {
	power = int(math.Floor(math.Log10(rough)))
	switch lead := rough / math.Pow10(power); {
	case lead < 1.42:
		return math.Pow10(power), power
	case lead < 3.17:
		return 2 * math.Pow10(power), power
	case lead < 7.08:
		return 5 * math.Pow10(power), power
	}
	return math.Pow10(power + 1), power + 1
}

// evenTicks returns the multiples of a round step from lo to hi. gonum's own are too few to read values from.
func evenTicks(lo, hi, count float64) (ticks []tick) {
	step, power := roundStep((hi - lo) / max(count, 3))
	size := max(math.Abs(lo), math.Abs(hi))
	first := math.Ceil(lo/step - 1e-9)
	for i := 0.0; i < 100 && first+i <= hi/step+1e-9; i++ {
		v := (first + i) * step
		ticks = append(ticks, tick{place: v, label: label(v, power, size < 1e-3 || size >= 1e7 && power > 3)})
	}
	return ticks
}

// label writes v down to the digit of a power of ten.
func label(v float64, power int, scientific bool) string {
	if v == 0 {
		return "0"
	}
	text := strconv.FormatFloat(v, 'f', max(0, -power), 64)
	if scientific {
		digits := int(math.Floor(math.Log10(math.Abs(v))+1e-9)) - power
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', max(digits, 0), 64), "e")
		n, _ := strconv.Atoi(exponent)
		text = mantissa + "·10" + raised(n)
	}
	return strings.Replace(text, "-", "−", 1)
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"

func raised(n int) string {
	return strings.Map(func(r rune) rune { return []rune(superscripts)[strings.IndexRune("0123456789-", r)] }, strconv.Itoa(n))
}

// Bins counts values in classes of one width, and returns their middles, the counts and that width. A class
// holds its lower edge, and the last one its upper edge too. With count 0 the edges are round numbers,
// and the classes about as many as the Rice rule asks, 2·∛n.
func Bins(values []float64, count int) (middles, counts []float64, width float64, err error) {
	lo, hi := extent(values)
	s := newScale(Axis{}, [][]float64{values}, 0)
	if !s.usable() {
		return nil, nil, 0, errNoRange
	}
	if hi-lo <= 1e-12*math.Abs(hi) {
		return []float64{lo}, []float64{float64(len(values))}, s.hi - s.lo, nil
	}
	if width = (hi - lo) / float64(count); count == 0 {
		width, _ = roundStep((hi - lo) / min(2*math.Cbrt(float64(len(values))), 60))
		lo = math.Floor(lo/width+1e-9) * width
		count = int((hi-lo)/width+1e-9) + 1
	}
	middles, counts = make([]float64, count), make([]float64, count)
	for i := range middles {
		middles[i] = lo + (float64(i)+0.5)*width
	}
	for _, v := range values {
		counts[max(0, min(int((v-lo)/width+1e-9), count-1))]++
	}
	return middles, counts, width, nil
}
