package stdlib

import (
	"context"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/reken-lang/reken/runtime/value"
	"github.com/reken-lang/reken/stdlib/tabular"
)

func dataFiles() []*value.Builtin {
	file := value.Arg("file", value.Text, "the path, relative to this sheet")
	decimal := value.Arg("decimal", value.Text, `the decimal mark, "." or ","`).Optional()
	return []*value.Builtin{
		{
			Name: "read_table", Elsewhere: []string{"READEXCEL", "READCSV", "READFILE", "READTEXT", "read_csv"},
			Summary: "The table in a CSV, TSV or xlsx file.", Func: readTableFile,
			Details: "The encoding, separator, decimal mark and head are found from the file; where it leaves doubt, the message names the " +
				"argument that settles it. Units stand in the head, as `Hs [m]` or `Hs (m)`, or in a row under it. " +
				"An empty cell is the empty string, never 0. Dates stay text.",
			Params: []value.Param{
				file, decimal,
				value.Arg("separator", value.Text, `the character between cells; " " stands for any white space`).Optional(),
				value.Arg("sheet", value.Text, "the name of a sheet of the workbook").Optional(),
				value.Arg("header", value.Integer, "the row with the names, counted as in the file from 1; 0 if there is none").Optional(),
				value.Arg("last", value.Integer, "the last row to read, counted as in the file").Optional(),
				value.Arg("units", value.Anything, `units that replace those in the head, as in {level: "m"}`).Optional(),
				value.Arg("text", value.Anything, "the name of a column to keep as text, or a vector of names").Optional(),
				value.Arg("empty", value.Anything, "the value for cells that are empty or say n/a, in columns of numbers").Optional(),
			},
			Example: "// storms.csv has the head name;H_s [m];T_p [s] and rows such as UGT-1;1,40;3,74.\n" +
				"storms := read_table(\"storms.csv\")\nstorms.H_s = [1.4, 1.45] m",
		},
		{
			Name: "write_table", Elsewhere: []string{"WRITEEXCEL", "WRITECSV", "WRITEPRN", "WRITETEXT", "write_csv"},
			Acts: true, Summary: "Writes a table as CSV, TSV or xlsx, with all digits and the units in the head.", Func: writeTableFile,
			Details: "The extension decides the format. Only `reken run` and the REPL write files. Text never becomes a formula.",
			Params: []value.Param{
				file, value.Arg("table", value.Anything, "a table"), decimal,
				value.Arg("separator", value.Text, "the character between cells; beside decimal commas it is a semicolon").Optional(),
				value.Arg("sheet", value.Text, "the name of the workbook's sheet").Optional(),
			},
			Example: "write_table(\"loads.xlsx\", table(z: [0, 2] m, p: [20, 0] kN/m²))",
		},
		{
			Name: "READPRN", Summary: "The matrix of plain numbers in a text file, separated by white space or commas.",
			Details: "Lines of text above the numbers are passed over. The decimal mark is a point.", Params: []value.Param{file},
			Example: "// profile.prn has the lines 0 1.5 and 10 2.5.\nREADPRN(\"profile.prn\") = [0, 1.5; 10, 2.5]",
			Func: func(c *value.Call) (value.Value, error) {
				data, err := c.ReadFile(c.Text("file"))
				if err != nil {
					return nil, err
				}
				numbers, cols, err := tabular.ReadMatrix(c.Context(), c.Text("file"), data)
				if err != nil {
					return nil, withFileHint(err)
				}
				return value.FromFloats(numbers, value.Kind{}).Reshape(len(numbers)/cols, cols), nil
			},
		},
	}
}

func withFileHint(err error) error {
	var problem *tabular.Error
	if errors.As(err, &problem) {
		return &value.Error{Message: problem.Message, Hint: problem.Hint}
	}
	return err
}

// formatOptions returns the options that reading and writing share.
func formatOptions(c *value.Call) (options tabular.Options, err error) {
	if c.Has("decimal") {
		if mark := c.Text("decimal"); mark != "." && mark != "," {
			return options, c.Errorf("decimal", `the decimal mark must be "." or ","`)
		}
		options.Decimal = c.Text("decimal")[0]
	}
	if c.Has("separator") {
		text := c.Text("separator")
		if utf8.RuneCountInString(text) != 1 || strings.ContainsAny(text, "\"\r\n\x00.+-0123456789") {
			return options, c.Errorf("separator", `the separator must be one character, such as ";", "," or "\t", and no part of a number`)
		}
		options.Separator, _ = utf8.DecodeRuneInString(text)
	}
	if c.Has("sheet") {
		options.Sheet = c.Text("sheet")
	}
	return options, nil
}

func readingOptions(c *value.Call) (tabular.Options, error) {
	options, err := formatOptions(c)
	if err != nil {
		return options, err
	}
	if c.Has("header") {
		if options.Header = c.Int("header"); options.Header < 0 {
			return options, c.Errorf("header", "`header` is the number of a row, or 0 if there is no head")
		} else if options.Header == 0 {
			options.Header = tabular.NoHeader
		}
	}
	if c.Has("last") {
		if options.Last = c.Int("last"); options.Last < max(1, options.Header) {
			return options, c.Errorf("last", "`last` is the number of a row, from 1, and cannot be above the head")
		}
	}
	if c.Has("text") {
		names, ok := c.Arg("text").(*value.Array)
		if !ok {
			names = value.FromValues([]value.Value{c.Arg("text")})
		}
		for _, element := range names.All() {
			name, ok := element.(value.String)
			if !ok {
				return options, wrongArgument(c, "text", "the name of a column in quotes, or a vector of names")
			}
			options.Text = append(options.Text, columnName(string(name)))
		}
	}
	if c.Has("units") {
		options.Units, err = unitsArgument(c)
	}
	return options, err
}

func unitsArgument(c *value.Call) (map[string]string, error) {
	const wanted = `a record of units in quotes, such as {level: "m"}`
	record, ok := c.Arg("units").(*value.Record)
	if !ok {
		return nil, wrongArgument(c, "units", wanted)
	}
	units := map[string]string{}
	for name, field := range record.All() {
		text, ok := field.(value.String)
		if !ok {
			return nil, c.Errorf("units", "`units` must be %s, but `%s` is %s", wanted, name, field.Describe())
		}
		if _, err := c.Settings().Units.Parse(string(text)); text != "" && err != nil {
			return nil, c.Errorf("units", "%s, for the column `%s`, is not a unit: %v", c.Show(text), name, err)
		}
		units[name] = string(text)
	}
	return units, nil
}

func readTableFile(c *value.Call) (value.Value, error) {
	options, err := readingOptions(c)
	if err != nil {
		return nil, err
	}
	data, err := c.ReadFile(c.Text("file"))
	if err != nil {
		return nil, err
	}
	decoder := tableDecoder{units: c.Settings().Units, filler: c.Arg("empty")}
	t, err := decoder.decode(c.Context(), c.Text("file"), data, options)
	if err != nil {
		return nil, withFileHint(err)
	}
	const most = 5
	for i, warning := range append(decoder.warnings, decoder.cellWarnings...) {
		if i < most || warning.Guessed {
			c.Warn(strings.TrimSuffix(warning.Message+"; "+warning.Hint, "; "))
		}
	}
	return t, nil
}

func writeTableFile(c *value.Call) (value.Value, error) {
	t, ok := c.Arg("table").(*value.Table)
	if !ok {
		return nil, wrongArgument(c, "table", "a table").WithHint("make one with `table(name: column, …)` or `to_table(records)`")
	}
	options, err := formatOptions(c)
	if err != nil {
		return nil, err
	}
	name := c.Text("file")
	data, err := encodeTable(c.Context(), name, t, c.Settings().Style, options)
	if err != nil {
		return nil, err
	}
	if !tabular.IsWorkbookName(name) && utf8.RuneCount(data) != len(data) {
		data = append([]byte("\uFEFF"), data...) // without the mark, Excel garbles ² and °
	}
	return value.String(name), c.WriteFile(name, data)
}

// ReadTable reads a CSV, TSV or xlsx file as read_table does, with a decimal mark unless that is 0. An empty cell is an
// empty String. It refuses a file whose values read_table would have to guess, and warns only of the file as a whole.
func ReadTable(ctx context.Context, name string, data []byte, decimal byte) (_ *value.Table, warnings []string, _ error) {
	var decoder tableDecoder
	t, err := decoder.decode(ctx, name, data, tabular.Options{Decimal: decimal})
	if err != nil {
		return nil, nil, withFileHint(err)
	}
	for _, warning := range decoder.warnings {
		if warning.Guessed {
			return nil, nil, &value.Error{Message: "the file leaves doubt: " + warning.Message, Hint: warning.Hint}
		}
		warnings = append(warnings, warning.Message)
	}
	return t, warnings, nil
}

// EncodeTable returns a table as a .csv, .tsv or .xlsx file, as the name says, with all digits and the units in the heads.
// An empty String is an empty cell. A decimal mark of 0 is a point.
func EncodeTable(ctx context.Context, name string, t *value.Table, style value.Style, decimal byte) ([]byte, error) {
	if tabular.IsWorkbookName(name) {
		decimal = 0
	}
	return encodeTable(ctx, name, t, style, tabular.Options{Decimal: decimal})
}
