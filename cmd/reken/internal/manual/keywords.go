package manual

func withExample(text, example string) string { return text + "\n\n```reken\n" + example + "\n```" }

var (
	checkHelp = withExample("`check` verifies a condition; if it is false the run fails. `within` gives a tolerance: "+
		"a percentage is relative to the right-hand side, and anything else is absolute.",
		"check 4.7 kN/m² <= 10 kN/m²\ncheck 99 mm == 0.1 m within 2 %")
	conditionHelp = withExample("`if c { a } else { b }` is an expression, and so is `if(c, a, b)`. Only one branch runs, "+
		"but the dimensions in both are checked.",
		"H := 2 m\nif H > 3 m { 0 } else if H > 1 m { H/2 } else { H } = 1 m")
	loopHelp = withExample("`for x in e { }` goes through a range, a vector or the rows of a table, and `while c { }` runs "+
		"as long as c holds. `break` leaves a loop, and `continue` goes on to its next round. A range has both ends: "+
		"`1..5`, or `0 m..2 m step 0.5 m`.",
		"total := 0\nfor x in 0 m..2 m step 0.5 m { total := total + x }\ntotal = 5 m")
	settingHelp = withExample("`set digits 5` sets the significant digits, `set origin 1` the first index, and `set units us` "+
		"the default units. Each holds for the rest of its own file.", "set origin 1\n[10, 20][1] = 10")
	logicHelp = withExample("`and`, `or` and `not` combine conditions; the right side is evaluated only if it matters.",
		"1 m < 2 m and not 3 s < 2 s = true")
)

var keywords = map[string]string{
	"check": checkHelp, "within": checkHelp,
	"if": conditionHelp, "else": conditionHelp,
	"for": loopHelp, "in": loopHelp, "step": loopHelp, "while": loopHelp, "break": loopHelp, "continue": loopHelp,
	"and": logicHelp, "or": logicHelp, "not": logicHelp,
	"return": withExample("`return e` leaves a function with a value. Without it, a function gives the value of its last line.",
		"side(A) := {\n    if A < 0 { return 0 }\n    sqrt(A)\n}\nside(9 m²) = 3 m"),
	"given": withExample("`given { }` holds the constraints for the next `find`, `minerr`, `minimize` or `maximize`. "+
		"The unknowns' present values are the guesses.",
		"x := 1 m\ngiven { x^2 == 2 m² }\nfind(x) = 1.414 m"),
	"unit": withExample("`unit name := quantity` defines a unit.", "unit knm := 1 kN*m\n2 kN * 3 m = 6 knm"),
	"set":  settingHelp, "digits": settingHelp, "origin": settingHelp,
	"use": withExample("`use \"file.reken\"` takes in another sheet's definitions and units, without showing its results. "+
		"The path is relative to this sheet.", "use \"wall.reken\"\np = 20 kN/m²"),
	"table": withExample("`table { }` holds named columns, with units in their heads. A column is a vector, and a row a record.",
		"storms := table {\n    | name    | H_s [m] |\n    | \"UGT-1\" | 1.40    |\n}\nstorms.H_s = [1.4] m"),
}
