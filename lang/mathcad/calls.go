package mathcad

import (
	"cmp"
	"slices"
	"strings"

	"github.com/reken-lang/reken/lang/syntax"
)

// invocation ports a call, or an operator that has no case of its own.
func (t *translation) invocation(n *node) syntax.Expr {
	callee, args := unwrap(n.Kid(0)), argumentsOf(n)
	var b *binding
	var holder *scope
	if callee.Is("id") {
		b, holder = t.lookup(callee)
	}
	text := symbolOf(callee).String()
	if f, _ := t.scope.find(symbolOf(callee), "FUNCTION"); holder == t.top && !b.function && f != nil && !f.broken {
		return t.userCall(name(f.name), n)
	}
	if holder == t.top && !b.function && !b.broken && isMathcadFunction(text) {
		if traits, _ := t.plain.Describe(b.name); traits != 0 || b.unit || b.over != "" {
			b = nil // a variable does not hide a function
		}
	}
	switch {
	case b == nil && solverOf(n) != "":
		return t.solve(n)
	case operator(callee) == "functionDerivative" && len(args) == 1:
		return t.primed(callee, t.expr(args[0]))
	case callee == nil, callee.Is("apply"), b != nil:
		return t.userCall(t.expr(callee), n)
	case callee.Is("limit"):
		t.fail("a limit needs symbolic algebra")
		variable, body, _, _ := boundsOf(n)
		return call("limit", t.functionOf(variable, body), t.expr(n.Kid(len(n.Kids)-1).Find("real", "id", "apply")))
	case !callee.Is("id"):
		text = callee.Tag
	}
	if e := t.specialCall(text, args, n); e != nil {
		return e
	}
	return call(t.functionName(text), t.exprs(args)...)
}

// functionName returns what one of Mathcad's functions is called here.
func (t *translation) functionName(text string) string {
	ours := text
	if other := renamedFunctions[text]; other != "" {
		ours = other
	}
	switch {
	case t.displaying:
	case suppliedFunctions[text] != "" && (ours != text || !t.engine.HasBuiltin(text)):
		t.supply(ours + suppliedFunctions[text])
	case strings.HasPrefix(text, "READ") && !isMathcadFunction(text):
		t.fail("`%s` has no counterpart; `read_table` reads CSV and Excel files", text)
	case strings.HasPrefix(text, "WRITE") || strings.HasPrefix(text, "APPEND"):
		t.fail("`%s` has no counterpart; `write_table` writes CSV and Excel files", text)
	case !isMathcadFunction(text):
		t.fail("there is no function `%s`; it may be from an add-in, or have no counterpart", text)
	case !t.engine.HasBuiltin(ours):
		t.fail("Mathcad's function `%s` has no counterpart", text)
	default:
		return t.builtin(ours)
	}
	return t.builtin(symbol{text: ours}.writable())
}

// supply puts a definition at the top of the sheet.
func (t *translation) supply(definition string) {
	if !t.displaying && !slices.Contains(t.supplied, definition) {
		t.supplied = append(t.supplied, definition)
		t.repeat()
	}
}

func (t *translation) constant(text string) syntax.Expr {
	ours, value, isSupplied := strings.Cut(constants[text], " := ")
	if text == "TOL" && decimal().MatchString(t.sheet.TOL) {
		value = t.sheet.TOL
	} else if text == "CTOL" && decimal().MatchString(t.sheet.CTOL) {
		value = t.sheet.CTOL
	}
	if isSupplied {
		t.supply(ours + " := " + value)
	}
	return name(t.builtin(ours))
}

// specialCall ports the functions whose arguments are treated differently here. For the others it returns nil.
func (t *translation) specialCall(function string, args []*node, n *node) syntax.Expr {
	switch count := len(args); {
	case function == "if" && count == 3:
		return &syntax.If{AsCall: true, Cond: t.truth(args[0]), Then: t.lazy(args[1]), Else: t.lazy(args[2])}
	case function == "root" && (count == 2 || count == 4) && args[1].Is("id"):
		return t.root(args)
	case (function == "°C" || function == "°F") && count == 1:
		return t.scaledBy(t.expr(args[0]), single(function), syntax.Mul, n)
	case (function == "/°C" || function == "/°F") && count == 1:
		return t.readingOn(function[1:], t.expr(args[0]))
	case function == "matrix" && count == 3 && t.origin != 0: // Mathcad passes indices from 0 whatever the origin
		i, j := name(t.added("row_index")), name(t.added("column_index"))
		shifted := apply(t.expr(args[2]), binary(i, syntax.Sub, integer(1)), binary(j, syntax.Sub, integer(1)))
		return t.call("matrix", t.expr(args[0]), t.expr(args[1]), &syntax.Lambda{Params: []*syntax.Name{i, j}, Body: shifted})
	case (function == "min" || function == "max") && count > 1:
		values := t.exprs(args)
		t.reconcile(values, n, 0, false)
		for i := range values {
			var traits Traits
			if values[i], traits = t.probe(values[i], args[i], -2, isArray); traits != 0 {
				values[i] = t.call(function, values[i])
			}
		}
		return t.call(function, values...)
	case (function == "rows" || function == "cols") && count == 1 && !t.displaying:
		x, traits := t.probe(t.expr(args[0]), n, 0, IsScalar|IsString)
		if traits == 0 {
			return t.call(function, x)
		}
		return &syntax.If{AsCall: true, Cond: t.call("IsArray", x), Then: t.call(function, x), Else: integer(0)}
	case count > 0 && lookups[function] == count && t.current.Error == "" && t.choose(2) == 1:
		t.note("Mathcad matches to within TOL, so this takes the nearest value.")
		return t.call(function, append(t.exprs(args), &syntax.String{Value: "near"})...)
	case (function == "substr" || function == "search") && count == 3 && t.sheet.StringsUseOrigin && t.origin != 0:
		return t.stringFromOne(function, t.exprs(args))
	case slices.Contains([]string{"round", "floor", "ceil", "trunc"}, function) && count > 0 && t.current.Error == "":
		values := t.exprs(args)
		var traits Traits
		if values[0], traits = t.factor(values[0], n, 0, HasDimension|IsNearlyWhole.when(exactRounding[function] != "")); !traits.has(HasDimension) {
			if traits.has(IsNearlyWhole) && t.isExact(n) {
				t.note("This is a whole number but for its last digit, and Mathcad rounds it away from that number.")
				t.supply("exact_" + function + exactRounding[function])
				function = "exact_" + function
			}
			return t.call(function, values...)
		}
		t.note("Mathcad rounds a quantity in SI units.")
		unit := t.call("SIUnitsOf", values[0])
		values[0] = binary(values[0], syntax.Div, unit)
		return binary(t.call(function, values...), syntax.Mul, unit)
	case (function == "rkfixed" || cmp.Or(renamedFunctions[function], function) == "Rkadapt") && count == 5 && t.choose(2) == 1:
		values := t.exprs(args) // one equation may start from a number, and still index its state
		values[0] = t.call("stack", values[0])
		return call(t.functionName(function), values...)
	case t.zerosFit && count == 1 && slices.Contains([]string{"sin", "cos", "tan", "atan", "exp", "sinh", "cosh", "tanh"}, function):
		x, traits := t.probe(t.expr(args[0]), n, 0, IsZero|HasDimension)
		if traits == IsZero|HasDimension {
			t.supply(anyUnit)
			x = t.call("any_unit", x)
		}
		return t.call(function, x)
	case complexWhere[function] != 0 && count > 0:
		values := t.exprs(args)
		var traits Traits
		if values[0], traits = t.probe(values[0], n, 0, complexWhere[function]); traits != 0 {
			values[0] = asComplex(values[0])
		}
		return t.call(function, values...)
	}
	return nil
}

// complexWhere says for which real arguments a function is complex.
var complexWhere = map[string]Traits{"ln": IsNegative, "log": IsNegative, "asin": IsAboveOne, "acos": IsAboveOne, "atanh": IsAboveOne}

// lookups has the number of arguments of each function that looks for a value, without a modifier.
var lookups = map[string]int{"match": 2, "lookup": 3, "vlookup": 3, "hlookup": 3}

// stringFromOne ports substr and search for a worksheet in which strings count from 1.
func (t *translation) stringFromOne(function string, args []syntax.Expr) syntax.Expr {
	if function == "substr" {
		return t.call(function, args[0], binary(args[1], syntax.Sub, integer(1)), args[2])
	}
	found := t.call(function, args[0], args[1], binary(args[2], syntax.Sub, integer(1)))
	return &syntax.If{AsCall: true, Cond: compare(found, syntax.Less, integer(0)), Then: integer(-1), Else: binary(found, syntax.Add, integer(1))}
}
