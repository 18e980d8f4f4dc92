package value

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
)

// ChunkSize is the length of the parts in InChunks.
const ChunkSize = 1 << 14

// InChunks calls work for consecutive parts of 0..n, on all cores if n is large. It reports whether all
// parts succeeded, and stops early if one does not. The parts do not depend on the number of cores.
func InChunks(n int, work func(from, to int) bool) bool {
	var next atomic.Int64
	var failed atomic.Bool
	var crash atomic.Pointer[any] // what panic was given
	worker := func() {
		defer func() {
			if cause := recover(); cause != nil {
				crash.Store(&cause)
				failed.Store(true)
			}
		}()
		for !failed.Load() {
			from := int(next.Add(ChunkSize)) - ChunkSize
			if from >= n {
				return
			}
			if !work(from, min(from+ChunkSize, n)) {
				failed.Store(true)
			}
		}
	}
	var helpers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n/ChunkSize) - 1 {
		helpers.Go(worker)
	}
	worker()
	helpers.Wait()
	if cause := crash.Load(); cause != nil {
		panic(*cause) // on the caller's goroutine, where the evaluator turns it into an error
	}
	return !failed.Load()
}

// A run is an operand as bare floats. A single number has a mask of 0, so that x[i&mask] serves both.
type run struct {
	x    []float64
	mask int
	kind Kind
}

func asRun(v Value) (run, bool) {
	switch v := v.(type) {
	case Number:
		return run{[]float64{v.X}, 0, v.Kind}, true
	case *Array:
		return run{v.floats, -1, v.kind}, v.items == nil
	}
	return run{}, false
}

// elementwise applies op to each pair of elements. It tries bare floats first, and leaves every
// difficulty to the way of values, which has the messages.
func elementwise(op syntax.Op, x, y Value) (Value, error) {
	operands := []Value{x, y}
	shape, err := Shape(operands)
	if err != nil {
		return nil, err
	}
	a, xIsFloats := asRun(x)
	b, yIsFloats := asRun(y)
	if xIsFloats && yIsFloats && (op != syntax.Pow || b.mask == 0 || a.kind.Dim == unit.Plain) {
		exponent := 0.0
		if b.mask == 0 {
			exponent = b.x[0]
		}
		kind, err := Combined(op, a.kind, b.kind, exponent)
		if err != nil && !hasLiterals(x) && !hasLiterals(y) {
			return nil, err
		}
		out := make([]float64, shape.Len())
		if err == nil && InChunks(len(out), func(from, to int) bool { return combineRuns(op, out, a, b, from, to) }) {
			result := FromFloats(out, kind).Reshape(shape.rows, shape.cols)
			result.literal = sharedLiterals(op, x, y)
			return result, nil
		}
	}
	if op == syntax.Mul {
		op = syntax.ElementMul
	}
	return Zip(operands, func(pair []Value) (Value, error) { return Binary(op, pair[0], pair[1]) })
}

func hasLiterals(v Value) bool {
	a, ok := v.(*Array)
	return ok && a.literal != nil
}

// sharedLiterals returns which elements of a sum of two arrays are 0 + 0, and so still a literal.
func sharedLiterals(op syntax.Op, x, y Value) []bool {
	if op != syntax.Add && op != syntax.Sub || !hasLiterals(x) || !hasLiterals(y) {
		return nil
	}
	shared := make([]bool, x.(*Array).Len())
	for i := range shared {
		shared[i] = x.(*Array).literal[i] && y.(*Array).literal[i]
	}
	return shared
}

func combineRuns(op syntax.Op, out []float64, a, b run, from, to int) bool {
	switch op {
	case syntax.Add:
		for i := from; i < to; i++ {
			out[i] = a.x[i&a.mask] + b.x[i&b.mask]
		}
	case syntax.Sub:
		for i := from; i < to; i++ {
			out[i] = a.x[i&a.mask] - b.x[i&b.mask]
		}
	case syntax.Div:
		for i := from; i < to; i++ {
			out[i] = a.x[i&a.mask] / b.x[i&b.mask]
		}
	case syntax.Pow:
		for i := from; i < to; i++ {
			out[i] = Raise(a.x[i&a.mask], b.x[i&b.mask])
		}
	default:
		for i := from; i < to; i++ {
			out[i] = a.x[i&a.mask] * b.x[i&b.mask]
		}
	}
	return AllFinite(out[from:to])
}

// AllFinite reports whether no element is infinite or NaN.
func AllFinite(xs []float64) bool {
	for _, x := range xs {
		if !Finite(x) {
			return false
		}
	}
	return true
}
