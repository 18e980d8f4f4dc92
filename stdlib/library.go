// Package stdlib is the built-ins of the language, a file per topic.
//
// Each built-in is one [value.Builtin] record. The mathematics is in the packages below this one, which work
// on plain float64 and know nothing of the language; the records here add units, checks and help.
package stdlib

import (
	"slices"
	"sync"

	"github.com/reken-lang/reken/runtime/value"
)

// Library returns the built-ins.
var Library = sync.OnceValue(func() *value.Library {
	return value.NewLibrary([]value.Topic{
		{Title: "Constants", Builtins: constants()},
		{Title: "Elementary functions", Builtins: elementary()},
		{Title: "Trigonometry", Builtins: trigonometry()},
		{Title: "Rounding and choosing", Builtins: rounding()},
		{Title: "Evaluation and other sheets", Builtins: evaluation()},
		{Title: "Vectors and matrices", Builtins: slices.Concat(arrayParts(), lineSetters(), arrayMakers(), coordinateSamplers(), vectorOperations())},
		{Title: "Linear algebra", Builtins: slices.Concat(linearSystems(), eigenproblems(), matrixMeasures())},
		{Title: "Sorting and looking up", Builtins: slices.Concat(sorting(), lookups())},
		{Title: "Strings and kinds of value", Builtins: slices.Concat(stringFunctions(), valueTests())},
		{Title: "Tables and data files", Builtins: slices.Concat(tableMakers(), dataFiles())},
		{Title: "Solve blocks", Builtins: solveBlocks()},
		{Title: "Roots and calculus", Builtins: slices.Concat(rootFinders(), calculus(), differentialEquations())},
		{Title: "Special functions", Builtins: slices.Concat(besselFunctions(), specialFunctions(), combinatorics())},
		{Title: "Statistics", Builtins: slices.Concat(descriptiveStatistics(), significanceTests())},
		{Title: "Probability distributions", Builtins: distributions()},
		{Title: "Interpolation and regression", Builtins: slices.Concat(interpolations(), regressions())},
		{Title: "Fourier transforms", Builtins: fourierTransforms()},
		{Title: "Waves", Builtins: append(dispersionBuiltins(), battjesGroenendijkBuiltin())},
		{Title: "Wave loads on walls and cylinders", Builtins: []*value.Builtin{godaBuiltin(), macCamyFuchsBuiltin(), morisonBuiltin()}},
		{Title: "Pressure profiles", Builtins: slices.Concat(profileMakers(), profileOperations())},
		{Title: "Loads on decks and gates", Builtins: slices.Concat(flowLoadBuiltins(), impactBuiltins())},
		{Title: "Reliability and fatigue", Builtins: slices.Concat(reliabilityBuiltins(), fatigueBuiltins())},
		{Title: "Inflatable barriers", Builtins: []*value.Builtin{membraneBuiltin(), membraneCollapseBuiltin()}},
		{Title: "Meshes", Builtins: meshBuiltins()},
		{Title: "Finite elements", Builtins: laplaceBuiltins()},
		{Title: "Plots", Builtins: plotBuiltins()},
	}...)
})
