package eval

import (
	"errors"
	"slices"
	"strings"

	"github.com/reken-lang/reken/runtime/value"
)

// A closure is a function with the values that it captured.
type closure struct {
	*function
	params []int         // those of the function, unless vectorize has chosen others
	slots  []value.Value // what a call's frame starts as
	specs  []*spec
}

func (c *closure) Describe() string { return "a function" }
func (c *closure) String() string   { return "a function of " + strings.Join(c.Params(), ", ") }

// Params returns the names of the parameters.
func (c *closure) Params() []string {
	names := make([]string, len(c.params))
	for i, slot := range c.params {
		names[i] = c.names[slot]
	}
	return names
}

func (n *function) run(f *frame) (value.Value, error) { return n.close(f), nil }

func (n *function) close(f *frame) *closure {
	c := &closure{function: n, params: n.params, slots: make([]value.Value, len(n.names))}
	for _, captured := range n.captures {
		c.slots[captured.inner] = f.read(captured.outer)
	}
	if n.self >= 0 {
		c.slots[n.self] = c
	}
	return c
}

// call runs the function with an argument for each parameter. An error lacks the link for this call.
func (c *closure) call(site *place, args []value.Value) (value.Value, error) {
	m := c.machine
	if err := site.interrupted(); err != nil {
		return nil, err
	}
	s := c.specFor(args)
	if s.faults != nil {
		return nil, &Fault{Diagnostics: s.faults}
	}
	if x, ok := c.callKernel(s, args); ok {
		return value.Number{X: x, Kind: s.result.kind}, nil
	}
	if m.calls >= maxCalls || m.stack >= maxStack {
		fault := faultOf(site.errorf("calls are nested too deeply here; the limit is %d", maxCalls).
			WithHint("check that the recursion ends, or use a loop; within a function its own name means itself, not an earlier function"))
		fault.final = true
		return nil, fault
	}
	f := frame{slots: slices.Clone(c.slots), adoptions: s.adoptions}
	for i, slot := range c.params {
		f.slots[slot] = args[i]
	}
	m.calls, m.stack = m.calls+1, m.stack+c.height
	v, err := c.body.run(&f)
	m.calls, m.stack = m.calls-1, m.stack-c.height
	if err == errReturn {
		v, err = f.returned, nil
	}
	if err == nil && f.adoptions != nil {
		v = f.adopt(c.function, v)
	}
	return v, err
}

// traced adds the call at p to the chain of an error from inside a function.
func (p *place) traced(err error, function string) error {
	var fault *Fault
	if !errors.As(err, &fault) {
		return err
	}
	return fault.Through(p.calling(function))
}

// apply calls a function for a built-in. Errors about the call itself have no place yet.
func (p *place) apply(f value.Value, args []value.Value) (value.Value, error) {
	if object, ok := f.(value.Applicable); ok {
		f = object.AsBuiltin()
	}
	switch f := f.(type) {
	case *closure:
		if len(args) != len(f.params) {
			return nil, value.Errorf("this needs a function of %s, but gets one of %d",
				value.Plural(len(args), "argument"), len(f.params))
		}
		return f.call(p, args)
	case *value.Builtin:
		if f.Form != value.Ordinary {
			return nil, value.Errorf("`%s` can only be called by its own name", f.Name)
		}
		places, err := value.Bind(f.Name, "", f.Params, false, make([]string, len(args)))
		if err != nil {
			return nil, errors.New(err.Error())
		}
		if err := p.interrupted(); err != nil {
			return nil, err
		}
		v, err := f.Invoke(host{p}, arrange(f, places, args), nil)
		if detail, ok := err.(*value.Error); ok {
			err = errors.New(detail.Message) // its labels are about arguments that stand nowhere
		}
		return v, err
	}
	return nil, value.Errorf("%s is not a function", f.Describe())
}

func (n *call) run(f *frame) (value.Value, error) {
	callee, err := n.callee.run(f)
	if err != nil {
		return nil, err
	}
	args := make([]value.Value, len(n.args))
	var borrowers []int
	for i, arg := range n.args {
		if f.lendsTo(arg) {
			borrowers = append(borrowers, i)
		} else if args[i], err = arg.run(f); err != nil {
			return nil, err
		}
	}
	if borrowers == nil {
		return n.invoke(callee, args)
	}
	var lent loan
	for _, i := range borrowers {
		lent.add(f, n.args[i])
		if args[i], err = n.args[i].run(f); err != nil {
			return nil, err
		}
	}
	v, err := n.invoke(callee, args)
	return lent.end(v), err
}

func (n *call) invoke(callee value.Value, args []value.Value) (value.Value, error) {
	switch f := callee.(type) {
	case *closure:
		args, err := inOrder(n, f.function, args)
		if err != nil {
			return nil, err
		}
		v, err := f.call(&n.place, args)
		if err != nil {
			return nil, n.traced(err, f.name)
		}
		return v, nil
	case *value.Builtin:
		return n.invokeBuiltin(f, args)
	case value.Applicable:
		return n.invokeBuiltin(f.AsBuiltin(), args)
	}
	name := n.callee.at().text()
	refusal := value.Errorf("`%s` is %s, and cannot be called", name, callee.Describe()).Marking(callee)
	switch _, isArray := callee.(*value.Array); {
	case n.machine.Library.Lookup(name) != nil && n.machine.Library.Lookup(name).Constant == nil:
		refusal.Hint = "the variable hides the built-in function; give it another name, or write `{0}*(…)` to multiply"
	case isArray:
		refusal.Hint = "for an element, write `{0}[…]`"
	default:
		refusal.Hint = "to multiply, write `{0}*(…)`"
	}
	return nil, n.fail(refusal, n.callee.at())
}

// inOrder puts the arguments of a call, or what is known of them, in the order of a function's parameters.
func inOrder[T any](n *call, f *function, args []T) ([]T, error) {
	if !n.byName && len(args) == len(f.params) {
		return args, nil
	}
	params, names := make([]value.Param, len(f.params)), make([]string, len(f.params))
	for i, slot := range f.params {
		params[i].Name, names[i] = f.names[slot], f.names[slot]
	}
	name := n.callee.at().text()
	places, err := value.Bind(name, name+"("+strings.Join(names, ", ")+")", params, false, n.names)
	if err != nil {
		return nil, n.fail(err, n.argumentPlaces()...)
	}
	ordered := make([]T, len(args))
	for i, place := range places {
		ordered[place] = args[i]
	}
	return ordered, nil
}

func (n *call) bind(b *value.Builtin) (err error) {
	if n.boundTo == b {
		return nil
	}
	if b.Form != value.Ordinary {
		return n.fail(value.Errorf("`%s` can only be called by its own name", b.Name))
	}
	places, err := value.Bind(b.Name, "", b.Params, b.AnyNames, n.names)
	if err != nil {
		_, err = value.Bind(b.Name, b.Signature(), b.Params, b.AnyNames, n.names)
		return n.fail(err, n.argumentPlaces()...)
	}
	n.boundTo, n.places = b, places
	return nil
}

// argumentPlaces returns where the arguments stand, or their names if they have one.
func (n *call) argumentPlaces() []*place {
	places := placesOf(n.args)
	for i, arg := range n.written {
		if arg.Name != nil {
			places[i] = &place{n.surrounding, arg.Name.Span, arg.Name}
		}
	}
	return places
}

// arrange lays out the arguments of a call as a built-in takes them.
func arrange[T any](b *value.Builtin, places []int, args []T) []T {
	count := len(b.Params)
	for _, place := range places {
		count = max(count, place+1)
	}
	arranged := make([]T, count)
	for i, place := range places {
		if place >= 0 {
			arranged[place] = args[i]
		}
	}
	return arranged
}

func (n *call) invokeBuiltin(b *value.Builtin, args []value.Value) (value.Value, error) {
	if err := n.bind(b); err != nil {
		return nil, err
	}
	places, written := n.places, [2]value.Value{}
	copy(written[:], args) // Invoke changes its slice
	var extra []value.Entry
	for i, place := range places {
		if place < 0 {
			extra = append(extra, value.Entry{Name: n.names[i], Value: args[i]})
		}
	}
	if n.byName || len(args) != len(b.Params) || len(args) > 0 && places[len(args)-1] != len(args)-1 {
		args = arrange(b, places, args)
	}
	v, err := b.Invoke(host{&n.place}, args, extra)
	if err != nil {
		return nil, n.fail(n.traced(err, b.Name), arrange(b, places, placesOf(n.args))...)
	}
	if len(places) == 1 && n.machine.vectorising > 0 && places[0] == 0 {
		n.guardSingleElement(b, written[0])
	} else if len(places) == 2 && b.Real2 != nil && b.Params[0].Variadic {
		n.guardSides(written[0], written[1])
	}
	return v, nil
}
