package unit

import (
	"math"
	"strings"
	"sync"
)

// A Row is a unit of the table under all of its names.
type Row struct {
	Names []string
	Unit  *Unit
}

// A definition is a row as it is typed below. A name with a star may stand alone, as a variable does.
// The last name is the spelling that no variable is likely to have.
type definition struct {
	names    string
	num, den float64
	dim      Dim
}

// Exact by definition: the international yard and pound, and standard gravity.
const (
	inch     = 0.0254
	foot     = 0.3048
	pound    = 0.45359237
	gravity  = 9.80665
	lbf      = pound * gravity
	usGallon = 231 * inch * inch * inch
	btu      = 1055.05585262 // International Table
	day      = 86400
)

var (
	power      = mlt(1, 2, -3)
	viscosity  = mlt(1, -1, -1)
	diffusion  = mlt(0, 2, -1)
	discharge  = mlt(0, 3, -1)
	ampere     = Dim{num: [baseCount]int16{current: 1}}
	mole       = Dim{num: [baseCount]int16{amount: 1}}
	candela    = Dim{num: [baseCount]int16{luminosity: 1}}
	charge     = ampere.Mul(Time)
	voltage    = power.Div(ampere)
	resistance = voltage.Div(ampere)
	capacity   = charge.Div(voltage)
	flux       = voltage.Mul(Time)
	inductance = flux.Div(ampere)
)

func definitions() []definition {
	return []definition{
		{"m *metre *meter", 1, 1, Length}, {"*km", 1e3, 1, Length}, {"*dm", 1, 10, Length}, {"*cm", 1, 100, Length},
		{"*mm", 1, 1e3, Length}, {"*μm um *micron", 1, 1e6, Length}, {"nm nanometer", 1, 1e9, Length},
		{"Angstrom angstrom", 1, 1e10, Length},
		{"*in *inch", 254, 1e4, Length}, {"*ft feet *foot", 3048, 1e4, Length}, {"*yd yard", 9144, 1e4, Length},
		{"mi *mile", 1609344, 1e3, Length}, {"nmi", 1852, 1, Length}, {"furlong", 201168, 1e3, Length},
		{"fathom", 18288, 1e4, Length}, {"thou", 254, 1e7, Length},
		{"ha *hectare", 1e4, 1, Area}, {"*acre", 43560 * foot * foot, 1, Area},
		{"l L *litre *liter", 1, 1e3, Volume}, {"ml *mL", 1, 1e6, Volume}, {"cl cL", 1, 1e5, Volume},
		{"dl dL", 1, 1e4, Volume}, {"hl hL", 1, 10, Volume},
		{"*gal gal_us", usGallon, 1, Volume}, {"gal_uk", 4.54609, 1e3, Volume}, {"fl_oz", usGallon, 128, Volume},
		{"bbl", 42 * usGallon, 1, Volume},

		{"*kg *kilogram", 1, 1, Mass}, {"g gram *gm", 1, 1e3, Mass}, {"mg milligram", 1, 1e6, Mass}, {"μg", 1, 1e9, Mass},
		{"t Mg *tonne", 1e3, 1, Mass}, {"*lb *lbm pound", pound, 1, Mass}, {"oz ounce", pound, 16, Mass},
		{"*slug", lbf, foot, Mass}, {"ton_us", 2000 * pound, 1, Mass}, {"ton_uk", 2240 * pound, 1, Mass},

		{"s *sec *second", 1, 1, Time}, {"ms millisecond", 1, 1e3, Time}, {"μs us microsecond", 1, 1e6, Time},
		{"ns nanosecond", 1, 1e9, Time}, {"ps picosecond", 1, 1e12, Time},
		{"min minutes *minute", 60, 1, Time}, {"h hours *hour *hr", 3600, 1, Time}, {"days *day", day, 1, Time},
		{"weeks *week", 7 * day, 1, Time},
		{"years *year *yr", 365.24219878 * day, 1, Time}, // the tropical year, as in Mathcad

		{"*rad radian", 1, 1, Plain}, {"mrad", 1, 1e3, Plain}, {"° degree degrees *deg", math.Pi, 180, Plain},
		{"arcmin", math.Pi, 180 * 60, Plain}, {"arcsec", math.Pi, 180 * 3600, Plain}, {"gon", math.Pi, 200, Plain},
		{"rev", 2 * math.Pi, 1, Plain}, {"sr", 1, 1, Plain},
		{"% percent", 1, 100, Plain}, {"‰ permille", 1, 1e3, Plain}, {"ppm", 1, 1e6, Plain},

		{"*Hz hertz", 1, 1, frequency}, {"*kHz", 1e3, 1, frequency}, {"*MHz", 1e6, 1, frequency}, {"*GHz", 1e9, 1, frequency},
		{"*rpm", math.Pi, 30, frequency},
		{"knots *knot", 1852, 3600, Velocity}, {"*kph", 1e3, 3600, Velocity}, {"*mph", 1609.344, 3600, Velocity},
		{"*gpm", usGallon, 60, discharge}, {"*cfs", foot * foot * foot, 1, discharge}, {"*cfm", foot * foot * foot, 60, discharge},

		{"N *newton", 1, 1, Force}, {"mN", 1, 1e3, Force}, {"μN", 1, 1e6, Force}, {"*daN", 10, 1, Force},
		{"*kN", 1e3, 1, Force}, {"*MN", 1e6, 1, Force}, {"GN", 1e9, 1, Force},
		{"*kgf", gravity, 1, Force}, {"tf *tonnef", 1e3 * gravity, 1, Force}, {"dyn dyne", 1, 1e5, Force},
		{"*lbf", lbf, 1, Force}, {"ozf", lbf, 16, Force}, {"*kips *kip", 1e3 * lbf, 1, Force},
		{"*plf", lbf, foot, LineLoad}, {"*klf", 1e3 * lbf, foot, LineLoad}, {"pli", lbf, inch, LineLoad},
		{"Nm", 1, 1, Moment}, {"*Nmm", 1, 1e3, Moment}, {"*kNm", 1e3, 1, Moment}, {"kNcm", 10, 1, Moment}, {"*MNm", 1e6, 1, Moment},

		{"*Pa pascal", 1, 1, Pressure}, {"μPa", 1, 1e6, Pressure}, {"mPa", 1, 1e3, Pressure}, {"*hPa", 100, 1, Pressure},
		{"*kPa", 1e3, 1, Pressure}, {"*MPa", 1e6, 1, Pressure}, {"*GPa", 1e9, 1, Pressure},
		{"*bar", 1e5, 1, Pressure}, {"*mbar", 100, 1, Pressure}, {"*atm", 101325, 1, Pressure},
		{"torr", 101325, 760, Pressure}, {"*mmHg", 133.322387415, 1, Pressure}, {"in_Hg inHg", 25.4 * 133.322387415, 1, Pressure},
		{"*mH2O", 1e3 * gravity, 1, Pressure}, {"cmH2O", 10 * gravity, 1, Pressure}, {"mmH2O", gravity, 1, Pressure},
		{"inH2O", 1e3 * gravity * inch, 1, Pressure}, {"ftH2O", 1e3 * gravity * foot, 1, Pressure},
		{"*psi", lbf, inch * inch, Pressure}, {"*ksi", 1e3 * lbf, inch * inch, Pressure},
		{"*psf", lbf, foot * foot, Pressure}, {"*ksf", 1e3 * lbf, foot * foot, Pressure},
		{"*pcf", lbf, foot * foot * foot, unitWeight}, {"*kcf", 1e3 * lbf, foot * foot * foot, unitWeight},
		{"*pci", lbf, inch * inch * inch, unitWeight},

		{"J *joule", 1, 1, Moment}, {"mJ", 1, 1e3, Moment}, {"μJ", 1, 1e6, Moment}, {"*kJ", 1e3, 1, Moment},
		{"*MJ", 1e6, 1, Moment}, {"GJ gigajoule", 1e9, 1, Moment},
		{"Wh", 3600, 1, Moment}, {"*kWh", 3.6e6, 1, Moment}, {"*MWh", 3.6e9, 1, Moment}, {"GWh", 3.6e12, 1, Moment},
		{"cal", 4.1868, 1, Moment}, {"*kcal", 4186.8, 1, Moment}, {"*Btu *BTU", btu, 1, Moment},
		{"erg", 1, 1e7, Moment}, {"eV", 1.602176634e-19, 1, Moment},
		{"W *watt", 1, 1, power}, {"μW", 1, 1e6, power}, {"mW", 1, 1e3, power}, {"*kW", 1e3, 1, power},
		{"*MW", 1e6, 1, power}, {"GW", 1e9, 1, power}, {"hp horsepower", 550 * foot * lbf, 1, power},
		{"VA", 1, 1, power}, {"*kVA", 1e3, 1, power}, {"MVA", 1e6, 1, power},
		{"*poise", 1, 10, viscosity}, {"cP centipoise", 1, 1e3, viscosity},
		{"St *stokes", 1, 1e4, diffusion}, {"cSt", 1, 1e6, diffusion},

		{"K *kelvin", 1, 1, Temperature}, {"R °R rankine", 5, 9, Temperature},
		{"°C degC", 1, 1, Temperature}, {"°F degF", 5, 9, Temperature},
		{"Δ°C delta_degC", 1, 1, Temperature}, {"Δ°F delta_degF", 5, 9, Temperature},

		{"A amp *ampere", 1, 1, ampere}, {"kA", 1e3, 1, ampere}, {"mA", 1, 1e3, ampere}, {"μA", 1, 1e6, ampere},
		{"nA", 1, 1e9, ampere}, {"pA", 1, 1e12, ampere},
		{"V *volt", 1, 1, voltage}, {"MV", 1e6, 1, voltage}, {"*kV", 1e3, 1, voltage}, {"mV", 1, 1e3, voltage},
		{"μV", 1, 1e6, voltage}, {"nV", 1, 1e9, voltage},
		{"Ω *ohm", 1, 1, resistance}, {"*mΩ mohm", 1, 1e3, resistance}, {"*kΩ kohm", 1e3, 1, resistance},
		{"*MΩ Mohm", 1e6, 1, resistance}, {"GΩ Gohm", 1e9, 1, resistance},
		{"S *siemens", 1, 1, Plain.Div(resistance)}, {"mS", 1, 1e3, Plain.Div(resistance)}, {"μS", 1, 1e6, Plain.Div(resistance)},
		{"C *coulomb", 1, 1, charge}, {"mC", 1, 1e3, charge}, {"μC", 1, 1e6, charge}, {"nC", 1, 1e9, charge},
		{"pC", 1, 1e12, charge}, {"Ah", 3600, 1, charge}, {"mAh", 3.6, 1, charge},
		{"F *farad", 1, 1, capacity}, {"mF", 1, 1e3, capacity}, {"μF", 1, 1e6, capacity}, {"nF", 1, 1e9, capacity},
		{"pF", 1, 1e12, capacity},
		{"H *henry", 1, 1, inductance}, {"mH", 1, 1e3, inductance}, {"μH", 1, 1e6, inductance}, {"nH", 1, 1e9, inductance},
		{"Wb *weber", 1, 1, flux}, {"T *tesla", 1, 1, flux.Div(Area)}, {"mT", 1, 1e3, flux.Div(Area)},
		{"gauss", 1, 1e4, flux.Div(Area)},

		{"*mol *mole", 1, 1, mole}, {"mmol", 1, 1e3, mole}, {"*kmol", 1e3, 1, mole}, {"lbmol", 1e3 * pound, 1, mole},
		{"cd candela", 1, 1, candela}, {"lm lumen", 1, 1, candela}, {"lx lux", 1, 1, candela.Div(Area)},
	}
}

// qualify gives the unit of a row what its size and dimension do not say.
func qualify(u *Unit, firstName string) {
	switch firstName {
	case "°C":
		u.Mark, u.offset = OnScale, 273.15
	case "°F":
		u.Mark, u.offset = OnScale, 459.67*5/9
	case "Δ°C", "Δ°F":
		u.Mark = Difference
	case "Hz", "kHz", "MHz", "GHz":
		u.Mark = Cyclic
	case "rpm":
		u.Mark = Angular
	case "rad", "mrad", "°", "arcmin", "arcsec", "gon", "rev":
		u.angle = true
	case "%", "‰", "ppm":
		u.ratio = true
	}
}

// ambiguous holds names that are refused, with the units that they may mean.
var ambiguous = map[string]string{
	"ton":    "`t` (1000 kg), `ton_us` (2000 lb), `ton_uk` (2240 lb) or `tf` (the weight of 1000 kg)",
	"tons":   "`t` (1000 kg), `ton_us` (2000 lb), `ton_uk` (2240 lb) or `tf` (the weight of 1000 kg)",
	"tonf":   "`tf` (the weight of 1000 kg), or `kip` (1000 lbf) with a factor",
	"gallon": "`gal_us` or `gal_uk`",
	"mil":    "`thou` (0.001 in) or `mm`",
	"lbs":    "`lb` (a mass) or `lbf` (a force)",
	"kn":     "`kN` or `knot`",
	"kt":     "`knot`, or `t` with a factor",
	"month":  "`day` or `yr` with a factor",
}

// mistaken holds hints for names that other programs or standards take for units.
var mistaken = map[string]string{
	"d": "a day is `day`",
	"a": "a year is `yr`",
	"y": "a year is `yr`",
}

type entry struct {
	unit  *Unit
	alone bool
	plain string
}

var table = sync.OnceValue(func() map[string]entry {
	entries := make(map[string]entry, 400)
	for _, def := range definitions() {
		names := strings.Fields(def.names)
		for _, starred := range names {
			name, alone := strings.CutPrefix(starred, "*")
			u := &Unit{Text: name, Dim: def.dim, num: def.num, den: def.den}
			qualify(u, strings.TrimPrefix(names[0], "*"))
			entries[name] = entry{u, alone, strings.TrimPrefix(names[len(names)-1], "*")}
		}
	}
	return entries
})

// Named returns a unit of the table, or nil.
func Named(name string) *Unit { return table()[name].unit }

// Respell returns another name of a unit, one that no variable is likely to have, or "".
func Respell(name string) string {
	if plain := table()[name].plain; plain != name {
		return plain
	}
	return ""
}

// Rows returns the table, in the order of its topics.
func Rows() []Row {
	var rows []Row
	for _, def := range definitions() {
		names := strings.Fields(strings.ReplaceAll(def.names, "*", ""))
		rows = append(rows, Row{names, Named(names[0])})
	}
	return rows
}
