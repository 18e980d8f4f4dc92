package unit

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
)

// A Set is the units that a sheet has defined, on top of the table. The nil Set holds the table alone.
type Set map[string]*Unit

// An Error says why a unit cannot be read.
type Error struct {
	Factor  syntax.UnitFactor // the name at fault
	Message string
	Hint    string
	Similar string // a unit that the name may be a misspelling of
}

func (e *Error) Error() string {
	if e.Hint == "" {
		return e.Message
	}
	return e.Message + "; " + e.Hint
}

// Lookup returns the unit with a name, or nil.
func (s Set) Lookup(name string) *Unit {
	if u := s[name]; u != nil {
		return u
	}
	return table()[name].unit
}

// Alone returns the unit that a name means where it stands as a variable would, or nil.
// Short and rare names never do, so that a missing definition is not taken for one.
func (s Set) Alone(name string) *Unit {
	if u := s[name]; u != nil && len([]rune(name)) > 1 {
		return u
	}
	if entry := table()[name]; entry.alone {
		return entry.unit
	}
	return nil
}

// Names returns every unit's name, in no order.
func (s Set) Names() iter.Seq[string] {
	return func(yield func(string) bool) {
		for name := range maps.Keys(s) {
			if !yield(name) {
				return
			}
		}
		maps.Keys(table())(yield)
	}
}

// Parse reads a unit from text, such as "kN/m2".
func (s Set) Parse(text string) (*Unit, error) {
	tree, err := syntax.ParseUnit(text)
	if err != nil {
		return nil, err
	}
	u, fault := s.Compose(tree)
	if fault != nil {
		return nil, fault
	}
	return u, nil
}

// Compose works out the unit that a tree stands for.
func (s Set) Compose(tree *syntax.Unit) (*Unit, *Error) {
	u := &Unit{Text: tree.Text, num: 1, den: 1}
	angular, cyclic := false, false
	for _, factor := range tree.Factors {
		named, num := s.Lookup(factor.Name), factor.Num
		if last := len(factor.Name) - 1; named == nil && last > 0 && '1' <= factor.Name[last] && factor.Name[last] <= '9' {
			named, num = s.Lookup(factor.Name[:last]), num*int(factor.Name[last]-'0')
		}
		if named == nil {
			return nil, s.unknown(factor)
		}
		if len(tree.Factors) == 1 && factor.Den == 1 {
			if num == 1 && tree.Text == named.Text {
				return named, nil
			}
			if num == 1 {
				respelled := *named
				respelled.Text, respelled.root, respelled.power = tree.Text, named, 1
				return &respelled, nil
			}
			u.root, u.power = named, num
		}
		u.scale(named, num, factor.Den)
		angular = angular || num > 0 && (named.angle || named.Mark == Angular)
		cyclic = cyclic || num > 0 && named.Mark == Cyclic
		if size := u.Size(); !u.Dim.Valid() || size == 0 || math.IsInf(size, 0) || math.IsNaN(size) {
			return nil, &Error{Factor: factor, Message: "the power of this unit is too large"}
		}
	}
	switch {
	case u.Dim == frequency && angular:
		u.Mark = Angular
	case u.Dim == frequency && (cyclic || u.Size() == 1.0/60): // 1/min counts turns on a name plate
		u.Mark = Cyclic
	}
	return u, nil
}

// scale multiplies u by a power of another unit. A temperature scale counts as its step: W/°C is W/K.
func (u *Unit) scale(by *Unit, num, den int) {
	u.Dim, u.holdsAngle = u.Dim.Mul(by.Dim.Pow(num, den)), u.holdsAngle || by.angle
	top, bottom, power := by.num, by.den, float64(num)/float64(den)
	if power < 0 {
		top, bottom, power = bottom, top, -power
	}
	u.num *= math.Pow(top, power)
	u.den *= math.Pow(bottom, power)
}

func (s Set) unknown(factor syntax.UnitFactor) *Error {
	e := &Error{Factor: factor, Message: fmt.Sprintf("`%s` is not a unit", factor.Name)}
	if choices, ok := ambiguous[factor.Name]; ok {
		e.Message, e.Hint = fmt.Sprintf("`%s` can mean several units", factor.Name), "write "+choices
	} else if hint, ok := mistaken[factor.Name]; ok {
		e.Hint = hint
	} else if first, second := splitProduct(factor.Name); first != "" {
		product := first + "*" + second
		if factor.Num < 0 {
			product = "(" + product + ")"
		}
		e.Hint = fmt.Sprintf("for the product of two units, write `%s`", product)
	} else if e.Similar = source.Closest(factor.Name, s.Names()); e.Similar != "" {
		e.Hint = fmt.Sprintf("did you mean `%s`?", e.Similar)
	}
	return e
}

// splitProduct returns the two units in a name such as kgK or m2K, which data sheets write without a sign between them.
func splitProduct(name string) (first, second string) {
	for _, second := range []string{"K", "s", "h"} {
		first, ok := strings.CutSuffix(name, second)
		if ok && slices.Contains([]string{"m", "m2", "m3", "kg", "mol", "kmol", "Pa", "mPa", "N", "kN"}, first) {
			return first, second
		}
	}
	return "", ""
}

type powerKey struct {
	root  *Unit
	power int
}

// powers keeps one Unit for each power of a name, so that equal units are equal pointers.
var powers sync.Map

func raise(root *Unit, power int) *Unit {
	if power == 1 {
		return root
	}
	if power < 1 || power > 6 || !root.isName() {
		return nil
	}
	u, ok := powers.Load(powerKey{root, power})
	if !ok {
		made := &Unit{Text: root.Text + exponent(int64(power), 1), num: 1, den: 1, root: root, power: power}
		made.scale(root, power, 1)
		u, _ = powers.LoadOrStore(powerKey{root, power}, made)
	}
	return u.(*Unit)
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// exponent writes the power num/den as it stands behind a unit's name.
func exponent(num, den int64) string {
	common := gcd(num, den)
	num, den = num/common, den/common
	switch {
	case den != 1:
		return fmt.Sprintf("^(%d/%d)", num, den)
	case num == 1:
		return ""
	}
	return strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return []rune(superscripts)[r-'0']
	}, strconv.FormatInt(num, 10))
}
