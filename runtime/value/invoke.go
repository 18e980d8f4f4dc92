package value

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/runtime/unit"
)

// Bind matches the arguments of a call to parameters. names has "" for an argument by position.
// It returns for each argument its place in the list that [Builtin.Invoke] takes, or -1 for an extra name.
// An error's labels go with the arguments as they were written.
func Bind(function, signature string, params []Param, anyNames bool, names []string) ([]int, error) {
	places := make([]int, len(names))
	fail := func(argument int, format string, args ...any) *Error {
		err := Errorf(format, args...).WithHint("it is called as `%s`", signature)
		err.Labels = make([]string, argument+1)
		err.Labels[argument] = " "
		return err
	}
	variadic := variadicIn(params)
	for i, name := range names {
		places[i] = i
		if variadic >= 0 && i > variadic {
			places[i] = len(params) + i - variadic - 1
		}
		if name != "" {
			places[i] = slices.IndexFunc(params, func(p Param) bool { return p.Name == name })
		}
		switch {
		case name == "" && i >= len(params) && variadic < 0:
			return nil, fail(i, "`%s` takes %s, but gets %d", function, Plural(len(params), "argument"), len(names))
		case name != "" && (slices.Contains(names[:i], name) || places[i] >= 0 && slices.Contains(places[:i], places[i])):
			return nil, fail(i, "`%s` is given twice in this call of `%s`", name, function)
		case places[i] < 0 && !anyNames:
			err := fail(i, "`%s` has no parameter `%s`", function, name)
			if similar := source.Closest(name, slices.Values(paramNames(params))); similar != "" {
				err.Hint = fmt.Sprintf("did you mean `%s`?", similar)
			}
			return nil, err
		}
	}
	var missing []string
	for i, p := range params {
		if p.Required() && !slices.Contains(places, i) {
			missing = append(missing, "`"+p.Name+"`")
		}
	}
	if missing != nil {
		return nil, Errorf("this call of `%s` lacks %s", function, strings.Join(missing, ", ")).WithHint("it is called as `%s`", signature)
	}
	return places, nil
}

func paramNames(params []Param) []string {
	names := make([]string, len(params))
	for i, p := range params {
		names[i] = p.Name
	}
	return names
}

// Param returns the parameter that takes the argument at a place.
func (b *Builtin) Param(place int) *Param {
	if place >= len(b.Params) {
		place = variadicIn(b.Params)
	}
	return &b.Params[place]
}

func variadicIn(params []Param) int {
	for i := range params {
		if params[i].Variadic {
			return i
		}
	}
	return -1
}

// Invoke calls b with an argument or nil for each parameter, and any further variadic ones. It keeps the slice.
// The labels of an error go with that list.
func (b *Builtin) Invoke(host Host, args []Value, extra []Entry) (Value, error) {
	perElement := false
	for i, arg := range args {
		p := b.Param(i)
		switch {
		case arg != nil:
			perElement = perElement || p.Type <= Scalar && isArray(arg)
		case p.DefaultFrom != "":
			args[i] = args[slices.Index(paramNames(b.Params), p.DefaultFrom)]
		default:
			args[i] = p.Default
		}
	}
	if perElement {
		return b.invokePerElement(host, args, extra)
	}
	for i, arg := range args {
		if arg == nil {
			continue
		}
		var err error
		if args[i], err = b.accept(i, arg); err != nil {
			return nil, err
		}
	}
	result, done, err := b.invokeReal(args)
	if done || err != nil {
		return result, err
	}
	if b.Func != nil {
		if result, err = b.Func(&Call{Host: host, Builtin: b, Extra: extra, args: args}); err != nil {
			return nil, err
		}
	}
	if b.Func == nil || !sound(result) && !slices.ContainsFunc(args, holdsInfinity) &&
		!slices.ContainsFunc(extra, func(e Entry) bool { return holdsInfinity(e.Value) }) || holds(result, math.IsNaN) {
		return nil, b.outOfDomain(host, args)
	}
	return result, CheckSize(result)
}

// HasKernel reports whether a call with this many real arguments can run on bare floats.
func (b *Builtin) HasKernel(count int) bool {
	return count == 1 && b.Real1 != nil || b.RealN != nil && count == len(b.Params) ||
		b.Real2 != nil && (count == 2 || count > 2 && b.Param(count-1).Variadic)
}

func (b *Builtin) kernel(x []float64) float64 {
	switch {
	case len(x) == 1 && b.Real1 != nil:
		return b.Real1(x[0])
	case b.RealN != nil && len(x) == len(b.Params):
		return b.RealN(x)
	}
	result := x[0]
	for _, next := range x[1:] {
		result = b.Real2(result, next)
	}
	return result
}

// present returns the arguments without those left out at the end.
func present(args []Value) []Value {
	for len(args) > 0 && args[len(args)-1] == nil {
		args = args[:len(args)-1]
	}
	return args
}

func (b *Builtin) invokeReal(args []Value) (result Value, done bool, err error) {
	if args = present(args); !b.HasKernel(len(args)) {
		return nil, false, nil
	}
	magnitudes, kinds := make([]float64, len(args)), make([]Kind, len(args))
	for i, arg := range args {
		n, ok := arg.(Number)
		if !ok {
			return nil, false, nil
		}
		magnitudes[i], kinds[i] = n.X, n.Kind
	}
	kind, err := b.Rule(kinds)
	if err != nil {
		return nil, false, err
	}
	x := b.kernel(magnitudes)
	return Number{x, kind}, Finite(x) || !math.IsNaN(x) && !AllFinite(magnitudes), nil
}

func (b *Builtin) invokePerElement(host Host, args []Value, extra []Entry) (Value, error) {
	mapped := make([]Value, len(args))
	for i, arg := range args {
		if b.Param(i).Type <= Scalar && isArray(arg) {
			mapped[i] = arg
		}
	}
	if result, ok := b.invokeOnFloats(present(args), mapped); ok {
		return result, nil
	}
	return Zip(mapped, func(elements []Value) (Value, error) {
		single := slices.Clone(args)
		for i, element := range elements {
			if element != nil {
				single[i] = element
			}
		}
		if err := host.Context().Err(); err != nil {
			return nil, err
		}
		return b.Invoke(host, single, extra)
	})
}

// invokeOnFloats runs the kernel over whole arrays. It gives up at any difficulty.
func (b *Builtin) invokeOnFloats(args, mapped []Value) (Value, bool) {
	shape, err := Shape(mapped)
	if err != nil || !b.HasKernel(len(args)) {
		return nil, false
	}
	runs, kinds := make([]run, len(args)), make([]Kind, len(args))
	for i, arg := range args {
		var ok bool
		if runs[i], ok = asRun(arg); !ok || b.Param(i).Type == Integer || isArray(arg) && mapped[i] == nil {
			return nil, false
		}
		if kinds[i], err = b.AcceptKind(i, runs[i].kind); err != nil {
			return nil, false
		}
	}
	kind, err := b.Rule(kinds)
	out := make([]float64, shape.Len())
	ok := err == nil && InChunks(len(out), func(from, to int) bool {
		x := make([]float64, len(runs))
		for i := from; i < to; i++ {
			for j, r := range runs {
				x[j] = r.x[i&r.mask]
			}
			out[i] = b.kernel(x)
		}
		return AllFinite(out[from:to])
	})
	return FromFloats(out, kind).Reshape(shape.rows, shape.cols), ok
}

func (b *Builtin) outOfDomain(host Host, args []Value) error {
	var shown []string
	for _, arg := range present(args) {
		if _, ok := AsComplex(arg); !ok {
			shown = []string{"…"}
			break
		}
		shown = append(shown, host.Settings().Text(arg))
	}
	call := b.Name + "(" + strings.Join(shown, ", ") + ")"
	if b.Validity == "" {
		return Errorf("%s has no finite value: it overflows or is not defined", call)
	}
	return Errorf("%s has no finite value: `%s` holds for %s", call, b.Name, strings.TrimSuffix(b.Validity, "."))
}

func sound(v Value) bool         { return !holds(v, func(x float64) bool { return !Finite(x) }) }
func holdsInfinity(v Value) bool { return v != nil && !sound(v) }

// holds reports whether a number in v is of some sort. It takes constant time for a vector made by [Append].
func holds(v Value, sort func(float64) bool) bool {
	inItems := func(items []Value) bool {
		return slices.ContainsFunc(items, func(item Value) bool { return holds(item, sort) })
	}
	switch v := v.(type) {
	case Number:
		return sort(v.X)
	case Complex:
		return sort(real(v.Z)) || sort(imag(v.Z))
	case *Array:
		return v.spare == nil && (slices.ContainsFunc(v.floats, sort) || inItems(v.items))
	case *Record:
		return inItems(v.values)
	case *Table:
		return inItems(v.columns.values)
	}
	return false
}

// refuse returns an error about the argument at a place.
func (b *Builtin) refuse(place int, wanted, got string) *Error {
	err := Errorf("`%s` of `%s` must be %s, but this is %s", b.Param(place).Name, b.Name, wanted, got)
	err.Labels = make([]string, place+1)
	err.Labels[place] = got
	return err
}

// AcceptKind checks the kind of the argument at a place, and returns it as the built-in will see it.
func (b *Builtin) AcceptKind(place int, k Kind) (Kind, error) {
	p := b.Param(place)
	switch {
	case p.HasDim && !k.Fits(p.Dim):
		err := b.refuse(place, p.Dim.Noun(), k.Dim.Noun())
		err.Labels[place], err.Dimensional = k.Describe(), true
		if k.Dim == unit.Plain {
			err.Hint = fmt.Sprintf("give it a unit, as in `{%d:unit} %s`", place, unit.Default(p.Dim, unit.SI).Text)
		} else if p.Dim == unit.Plain {
			err.Hint = fmt.Sprintf("divide it by %s, as in `{%d:factor}/(1 %s)`", k.Dim.Noun(), place, k.shownUnit(unit.SI).Text)
		}
		return k, err
	case k.Mark == unit.OnScale && !p.OnScale && p.Type != Anything:
		err := b.refuse(place, "an absolute temperature or a difference", k.Describe())
		err.Dimensional = true
		return k, err.WithHint("write `({%d} -> K)` for the absolute temperature", place)
	case p.HasDim && k.Mark == unit.Literal:
		return Kind{Dim: p.Dim}, nil
	}
	return k, nil
}

var typeNouns = [...]string{
	Real: "a real number", Integer: "a whole number", Scalar: "a number", Flag: "true or false", Text: "a string",
	Callable: "a function", Reals: "a vector of real numbers with one dimension", Vector: "a vector",
	Matrix: "a vector or matrix", Anything: "any value",
}

func (t Type) String() string { return typeNouns[t] }

// IsCallable reports whether v can be called.
func IsCallable(v Value) bool {
	switch v.(type) {
	case Function, *Builtin, Applicable:
		return true
	}
	return false
}

// accept checks the argument at a place against its parameter.
func (b *Builtin) accept(place int, arg Value) (Value, error) {
	t := b.Param(place).Type
	if z, ok := arg.(Complex); ok && t != Scalar && t != Anything {
		arg = FromComplex(z.Z, z.Kind)
	}
	var err error
	fits := t == Anything || t == Callable && IsCallable(arg)
	switch v := arg.(type) {
	case Number:
		if v.Kind, err = b.AcceptKind(place, v.Kind); err != nil && (fits || t <= Flag) {
			return nil, err
		}
		if t == Integer && (!Near(v.X, math.Round(v.X)) || math.Abs(v.X) > 1<<53) {
			return nil, b.refuse(place, t.String(), FormatNumber(v.X, 12))
		} else if t == Integer {
			v.X = math.Round(v.X)
		}
		arg, fits = v, fits || t <= Flag
	case Complex:
		_, err = b.AcceptKind(place, v.Kind)
		fits = fits || t == Scalar
	case String:
		fits = fits || t == Text
	case *Array:
		if (t == Reals || t == Vector) && v.rows == 1 {
			v = v.Reshape(v.cols, 1)
		}
		if v.items == nil {
			_, err = b.AcceptKind(place, v.kind)
		} else if t == Reals && v.IsVector() {
			return nil, b.refuse(place, t.String(), "a vector that holds "+v.oddPair())
		}
		arg, fits = v, fits || t == Matrix || (t == Vector || t == Reals) && v.IsVector()
	}
	if !fits && t == Callable {
		return nil, b.refuse(place, t.String(), arg.Describe()).WithHint("give its name alone, as in `f`, or write one out, as in `x => x^2 - 2`")
	} else if !fits {
		return nil, b.refuse(place, t.String(), arg.Describe())
	}
	return arg, err
}

// oddPair names the elements that keep an array from being real numbers of one kind.
func (a *Array) oddPair() string {
	var probe Builder
	for _, item := range a.items {
		n, ok := item.(Number)
		if !ok {
			return item.Describe()
		}
		if n.Mark != unit.Literal && !probe.admit(n.Kind) {
			return probe.kind.Describe() + " and " + n.Describe()
		}
	}
	return "a bare 0 beside temperatures"
}
