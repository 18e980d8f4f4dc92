package value

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
)

// A Builtin is all there is to know about a built-in function or constant.
type Builtin struct {
	Name      string
	Aliases   []string // other spellings, such as Mathcad's
	Elsewhere []string // what other tools call it; such a name gets a hint
	Params    []Param
	Summary   string  // one sentence
	Details   string  // the formula and whatever else a user needs, as Markdown
	Fields    []Param // of the record or object that it returns
	Validity  string  // the range in which it holds, as in "x > 0"; it also words a domain error
	Source    string
	Example   string // a sheet with recorded results

	// Constant is the value, if it is no function.
	Constant Value

	// Func computes the result. Its arguments have been checked against Params, and arrays given for
	// single numbers have been taken apart. A NaN or an overflow in its result becomes an error.
	Func func(*Call) (Value, error)

	// Rule gives the kind of the result from the kinds of the arguments that are present, in the order of
	// Params. Set it only if the result is always a number, or numbers of one kind. It lets dimensions be
	// checked before running. A rule's errors come from [Clash].
	Rule func(args []Kind) (Kind, error)

	// Real1, Real2 and RealN are pure functions of magnitudes in SI, for calls with one, two or all
	// arguments real; Real2 also folds a Variadic parameter. They need a Rule, and let loops and vectorize
	// run on bare floats. Where they return NaN or ∞, Func decides; without Func that is a domain error.
	Real1 func(x float64) float64
	Real2 func(x, y float64) float64
	RealN func(args []float64) float64

	// Form marks a built-in whose arguments are not simply evaluated first.
	Form Form
	// Solve returns the values of the unknowns, for the forms Solves and Optimises.
	Solve func(*Call, *SolveBlock) ([]Value, error)

	// AnyNames lets it take named arguments beyond Params; see [Call.Extra].
	AnyNames bool
	// Acts marks a call that is made for its effect, such as writing a file, and so may stand alone on a line.
	Acts bool
	// Rounds marks one that rounds its first argument, to a step if there is a second. Degrees without one get a warning.
	Rounds bool
	// Reduces marks one that makes one number of an array, so that a single element from vectorize gets a warning.
	// A variadic one needs no mark.
	Reduces bool
	// Inverts marks the built-in that gives a matrix its negative powers.
	Inverts bool
}

// A Form is a way of treating arguments that the evaluator provides.
type Form uint8

const (
	Ordinary   Form = iota
	Vectorises      // the argument is evaluated once per element
	FallsBack       // the second argument is evaluated only if the first fails
	Solves          // the arguments name the unknowns of the pending given
	Optimises       // as Solves, after an objective
)

// A SolveBlock is the problem of one find or minimize. Both functions take a value for each unknown.
type SolveBlock struct {
	Names     []string
	Guesses   []Value
	Relations func(unknowns []Value) ([]Relation, error) // the constraints, the same ones at every call
	Objective func(unknowns []Value) (Value, error)      // nil unless the form is Optimises
}

// A Relation is a constraint with its sides evaluated. Their dimensions and shapes have been found to agree.
type Relation struct {
	Op          syntax.Op // Equal, Less, LessEqual, Greater or GreaterEqual
	Left, Right Value
	Text        string // as it was typed
	Line        int
}

// A Type is what a parameter accepts.
type Type uint8

const (
	// Given an array for one of these, the built-in is called once per element.
	Real    Type = iota
	Integer      // a plain whole number
	Scalar       // real or complex

	Flag     // true or false
	Text     // a string
	Callable // a function, for [Host.Apply]
	Reals    // a vector of real numbers of one kind
	Vector   // any vector
	Matrix   // any array
	Anything
)

// A Param is a parameter of a built-in, or a field of its result.
type Param struct {
	Name string
	Type Type
	Doc  string

	Dim    unit.Dim
	HasDim bool // without it, any dimension is accepted

	Default     Value
	DefaultFrom string // the name of an earlier parameter
	Omissible   bool
	Variadic    bool // it takes all further arguments by position, so later parameters go by name
	OnScale     bool // it accepts °C and °F
	Angle       bool // it is an angle, so a bare 30 gets a warning
}

// Quantity returns a parameter for a real number of a dimension.
func Quantity(name string, dim unit.Dim, doc string) Param { return Arg(name, Real, doc).In(dim) }

// Arg returns a parameter of a type, in any dimension.
func Arg(name string, t Type, doc string) Param {
	return Param{Name: name, Type: t, Doc: doc, HasDim: t == Integer || t == Flag}
}

// In returns p, for one dimension only.
func (p Param) In(dim unit.Dim) Param { p.Dim, p.HasDim = dim, true; return p }

// Or returns p with a default in SI.
func (p Param) Or(x float64) Param { return p.OrValue(Of(x, p.Dim)) }

// OrValue returns p with a default.
func (p Param) OrValue(v Value) Param { p.Default = v; return p }

// OrSameAs returns p with the argument of an earlier parameter as its default.
func (p Param) OrSameAs(name string) Param { p.DefaultFrom = name; return p }

// Optional returns p as one that may be left out; see [Call.Has].
func (p Param) Optional() Param { p.Omissible = true; return p }

// Repeated returns p as one that takes all further arguments; see [Call.Rest].
func (p Param) Repeated() Param { p.Variadic = true; return p }

// Temperatures returns p as one that accepts °C and °F. Parameters refuse them otherwise, unless their
// type is Anything, since most formulas are wrong for a scale whose zero is arbitrary.
func (p Param) Temperatures() Param { p.OnScale = true; return p }

// Required reports whether a call must give the argument.
func (p Param) Required() bool { return p.Default == nil && p.DefaultFrom == "" && !p.Omissible }

// PerElement reports whether p stands for one element, and not for an array as a whole.
func (p Param) PerElement() bool { return p.Type <= Text }

// Gives returns the rule of a built-in whose result always has one dimension.
func Gives(dim unit.Dim) func([]Kind) (Kind, error) {
	return func([]Kind) (Kind, error) { return Kind{Dim: dim}, nil }
}

func (b *Builtin) Describe() string { return "the function " + b.Name }

// Signature returns how it is called, as in "wavelength(T, h, g: 9.80665 m/s²)".
func (b *Builtin) Signature() string {
	if b.Constant != nil {
		return b.Name
	}
	parts := make([]string, len(b.Params))
	for i, p := range b.Params {
		parts[i] = p.Name
		switch {
		case p.Variadic:
			parts[i] += ", …"
		case p.Default != nil:
			parts[i] += ": " + Style{Digits: 6}.Text(p.Default)
		case p.DefaultFrom != "":
			parts[i] += ": " + p.DefaultFrom
		case p.Omissible:
			parts[i] += ": none"
		}
	}
	if b.AnyNames {
		parts = append(parts, "name: value, …")
	}
	return b.Name + "(" + strings.Join(parts, ", ") + ")"
}

// A Topic is built-ins that are documented together.
type Topic struct {
	Title    string
	Builtins []*Builtin
}

// A Library is the built-ins that a sheet can use.
type Library struct {
	Topics  []Topic
	byName  map[string]*Builtin
	inverse *Builtin
}

// NewLibrary indexes topics. No name may occur twice.
func NewLibrary(topics ...Topic) *Library {
	l := &Library{Topics: topics, byName: make(map[string]*Builtin, 512)}
	for _, topic := range topics {
		for _, b := range topic.Builtins {
			l.byName[b.Name] = b
			for _, alias := range b.Aliases {
				l.byName[alias] = b
			}
			if b.Inverts {
				l.inverse = b
			}
		}
	}
	return l
}

// Lookup returns the built-in with a name or alias, or nil.
func (l *Library) Lookup(name string) *Builtin { return l.byName[name] }

// Counterpart returns the built-in that does the job of another tool's function, or nil.
func (l *Library) Counterpart(name string) *Builtin {
	for _, topic := range l.Topics {
		for _, b := range topic.Builtins {
			if slices.ContainsFunc(b.Elsewhere, func(other string) bool { return strings.EqualFold(other, name) }) {
				return b
			}
		}
	}
	return nil
}

// Names returns all names and aliases, sorted.
func (l *Library) Names() iter.Seq[string] { return slices.Values(slices.Sorted(maps.Keys(l.byName))) }

// Inverse returns the built-in that inverts a matrix, or nil.
func (l *Library) Inverse() *Builtin { return l.inverse }
