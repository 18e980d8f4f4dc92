package eval

import (
	"errors"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

// A node is a resolved expression or statement.
type node interface {
	at() *place
	// run returns nil for a statement that has no value.
	run(*frame) (value.Value, error)
}

// A frame holds the variables of one call, or of a sheet. A slot is nil until it is set,
// and holds a *value.Builder while an array's elements are being set.
type frame struct {
	slots     []value.Value
	adoptions adoptions
	returned  value.Value
}

// read returns the value in a slot, or nil.
func (f *frame) read(slot int) value.Value {
	if b, ok := f.slots[slot].(*value.Builder); ok {
		return b.Array()
	}
	return f.slots[slot]
}

// These travel up as errors, to the loop or call that they end.
var (
	errBreak    = errors.New("break")
	errContinue = errors.New("continue")
	errReturn   = errors.New("return")
)

// A function is the code of a function, lambda, given, objective or vectorize.
// Every name that it mentions has a slot; those of the enclosing frame are copied in when it is made.
type function struct {
	place
	name     string
	body     node
	names    []string // of the slots
	params   []int
	declared []*Definition // of the parameters
	captures []capture
	self     int          // the slot for its own name, or -1
	assigned map[int]bool // the slots that it sets
	height   int          // how deep its nodes nest
	loops    bool
}

type capture struct{ inner, outer int }

type (
	constant struct {
		place
		value value.Value
	}
	// invalid stands for code that has been reported as wrong.
	invalid struct{ place }

	load struct {
		place
		name     string
		slot     int
		fallback value.Value // the built-in or unit that the name means until it is set
	}
	attach struct {
		place
		x        node
		unit     *unit.Unit
		namesake *load              // a variable with the unit's name
		refusal  *source.Diagnostic // for when that variable has the unit's dimension too
	}
	// cellInUnit is a table's cell under a head with a unit.
	cellInUnit struct {
		place
		x    node
		unit *unit.Unit
		head place
	}
	convert struct {
		place
		x      node
		unit   *unit.Unit
		target place
	}
	negate struct {
		place
		x node
	}
	not struct {
		place
		x node
	}
	binary struct {
		place
		op   syntax.Op
		x, y node

		plain      bool // it is no longer in degrees: a product with π, as θ*180/π is, or a sum with a bare number
		addsOffset bool // see isScaleOffset
	}
	logic struct {
		place
		isOr bool
		x, y node
	}
	comparison struct {
		place
		operands []node
		ops      []syntax.Op
	}
	conditional struct {
		place
		cond, then, otherwise node // otherwise may be nil
		required              bool // its value is needed
	}
	block struct {
		place
		stmts    []node
		required bool
	}
	call struct {
		place
		callee  node
		args    []node
		names   []string // "" for an argument by position
		written []syntax.Entry
		byName  bool

		boundTo *value.Builtin // the built-in for which places was worked out
		places  []int
	}
	fallback struct {
		place
		attempt, otherwise node
		touched            []int // the slots that the attempt may have set before it failed
	}
	field struct {
		place
		x     node
		name  string
		label place
	}
	index struct {
		place
		x       node
		indices []node
	}
	recordLiteral struct {
		place
		names  []string
		values []node
	}
	arrayLiteral struct {
		place
		elements   []node
		rows, cols int
	}
	tableLiteral struct {
		place
		names   []string
		leading []*value.Array // the cells of each column up to the first that is no constant
		columns [][]node       // the others
	}
	interval struct {
		place
		from, to, step node // step may be nil
	}
	comprehension struct {
		place
		slots         []int
		over          []node
		cond, element node // cond may be nil
	}

	assign struct {
		place
		target target
		x      node
	}
	loop struct {
		place
		cond      node // for a while; the next two are for a for
		slot      int
		over      node
		body      node
		assigned  map[int]bool
		filled    map[int]bool // the assigned slots of which it sets elements
		nests     bool         // it holds another loop
		leftEarly bool         // it holds a break or a return
	}
	jump struct {
		place
		signal error // errBreak, errContinue or errReturn
		x      node
	}
)

// A target is the left side of a definition: a variable, one of its elements, or parts to unpack into.
type target struct {
	place
	name    string
	slot    int
	indices []node
	parts   []target
	input   *Input // replaces the value
}
