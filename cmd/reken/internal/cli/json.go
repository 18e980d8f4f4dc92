package cli

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/reken-lang/reken/lang/source"
	"github.com/reken-lang/reken/lang/syntax"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/sheet"
	"github.com/reken-lang/reken/runtime/unit"
	"github.com/reken-lang/reken/runtime/value"
)

type jsonReport struct {
	Results     []jsonResult     `json:"results"`
	Checks      []jsonCheck      `json:"checks"`
	Diagnostics []jsonDiagnostic `json:"diagnostics"`
}

type jsonResult struct {
	Name string `json:"name"`
	Line int    `json:"line"`
	jsonValue
	Text        string `json:"text"`
	Stale       bool   `json:"stale"`
	Description string `json:"description,omitempty"`
}

// A jsonValue has fields of any type, since each has the shape of the value: a number, a list or an object.
type jsonValue struct {
	Value any `json:"value"`
	Unit  any `json:"unit"`
	SI    any `json:"si"`
}

type jsonCheck struct {
	File        string   `json:"file"`
	Line        int      `json:"line"`
	Text        string   `json:"text"`
	Passed      bool     `json:"passed"`
	Utilisation *float64 `json:"utilisation,omitempty"`
	Description string   `json:"description,omitempty"`
}

type jsonDiagnostic struct {
	Severity string `json:"severity"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Column   int    `json:"column"`
	Message  string `json:"message"`
	Hint     string `json:"hint,omitempty"`
}

func reportOf(outcome *sheet.Outcome, diagnostics []*source.Diagnostic) jsonReport {
	report := jsonReport{[]jsonResult{}, []jsonCheck{}, jsonDiagnostics(diagnostics)}
	for _, r := range outcome.Results {
		report.Results = append(report.Results,
			jsonResult{r.Name, r.Line(), jsonOf(r.Value, r.Style), r.Text(), r.Stale, syntax.Description(r.Stmt)})
	}
	for _, v := range outcome.Checks {
		report.Checks = append(report.Checks, jsonOfVerdict(v))
	}
	return report
}

// forOtherInputs marks no result as stale, since what a sheet records is for its own inputs.
func (r jsonReport) forOtherInputs() jsonReport {
	for i := range r.Results {
		r.Results[i].Stale = false
	}
	return r
}

func jsonOfVerdict(v *eval.Verdict) jsonCheck {
	return jsonCheck{v.File.Name, v.File.Line(v.Stmt.Start), v.Text(), v.Passed, ifFinite(v.Utilisation), syntax.Description(v.Stmt)}
}

func ifFinite(x float64) *float64 {
	if !value.Finite(x) {
		return nil
	}
	return &x
}

func jsonDiagnostics(diagnostics []*source.Diagnostic) []jsonDiagnostic {
	list := []jsonDiagnostic{}
	for _, d := range diagnostics {
		line, column := d.File.Position(d.Span.Start)
		list = append(list, jsonDiagnostic{d.Severity.String(), d.File.Name, line, column, d.Message, d.Hint})
	}
	return list
}

// jsonNumber writes ∞ as a string, since JSON has no such number.
func jsonNumber(x float64) any {
	if !value.Finite(x) {
		return value.FormatNumber(x, 1)
	}
	if x == 0 {
		return 0 // and never -0
	}
	return x
}

// inUnit converts from SI, and gives back the number that was typed where converting twice has moved its last bit.
func inUnit(x float64, u *unit.Unit) any {
	converted := u.FromSI(x)
	if u.Size() != 1 || u.Mark == unit.OnScale {
		if short := value.RoundDigits(converted, value.MaxDigits); u.ToSI(short) == x {
			converted = short
		}
	}
	return jsonNumber(converted)
}

func jsonOf(v value.Value, style value.Style) jsonValue {
	switch v := v.(type) {
	case value.Number:
		u := style.UnitOf(v.Kind)
		return jsonValue{inUnit(v.X, u), u.Text, jsonNumber(v.X)}
	case value.Complex:
		u := style.UnitOf(v.Kind)
		parts := func(u *unit.Unit) jsonObject {
			return jsonObject{{"re", inUnit(real(v.Z), u)}, {"im", inUnit(imag(v.Z), u)}}
		}
		return jsonValue{parts(u), u.Text, parts(unit.One)}
	case value.String:
		return jsonValue{string(v), "", string(v)}
	case *value.Array:
		return jsonOfArray(v, style)
	case *value.Record:
		var values, units, si jsonObject
		for name, field := range v.All() {
			j := jsonOf(field, style)
			values, units, si = append(values, jsonMember{name, j.Value}), append(units, jsonMember{name, j.Unit}), append(si, jsonMember{name, j.SI})
		}
		return jsonValue{values, units, si}
	case *value.Table:
		var columns []value.Entry
		for i, name := range v.FieldNames() {
			columns = append(columns, value.Entry{Name: name, Value: v.Column(i)})
		}
		return jsonOf(value.NewRecord(columns...), style)
	}
	return jsonValue{nil, "", nil}
}

// jsonOfArray gives a list, or for a matrix a list of rows. The unit is one string if all elements have the same.
func jsonOfArray(a *value.Array, style value.Style) jsonValue {
	values, units, si := make([]any, a.Len()), make([]any, a.Len()), make([]any, a.Len())
	shared, alike := "", true
	for i, element := range a.All() {
		j := jsonOf(element, style)
		text, isText := j.Unit.(string)
		alike, shared = alike && isText && (i == 0 || text == shared), text
		values[i], units[i], si[i] = j.Value, j.Unit, j.SI
	}
	shaped := func(elements []any) any {
		if a.IsVector() {
			return elements
		}
		rows := make([][]any, a.Rows())
		for i := range rows {
			rows[i] = elements[i*a.Cols() : (i+1)*a.Cols()]
		}
		return rows
	}
	if alike {
		return jsonValue{shaped(values), shared, shaped(si)}
	}
	return jsonValue{shaped(values), shaped(units), shaped(si)}
}

// A jsonObject keeps its members in order.
type jsonObject []jsonMember

type jsonMember struct {
	name  string
	value any
}

func (o jsonObject) MarshalJSON() ([]byte, error) {
	members := make([][]byte, len(o))
	for i, member := range o {
		name, _ := json.Marshal(member.name)
		content, err := json.Marshal(member.value)
		if err != nil {
			return nil, err
		}
		members[i] = append(append(name, ':'), content...)
	}
	return append(append([]byte{'{'}, bytes.Join(members, []byte{','})...), '}'), nil
}

func (a *app) printJSON(report any) error {
	encoder := json.NewEncoder(a.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return errors.Join(encoder.Encode(report), a.out.Flush())
}
