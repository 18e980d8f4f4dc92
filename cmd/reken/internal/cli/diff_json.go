package cli

import (
	"cmp"
	"slices"

	"github.com/reken-lang/reken/runtime/diff"
	"github.com/reken-lang/reken/runtime/eval"
	"github.com/reken-lang/reken/runtime/value"
)

type jsonDiff struct {
	Sheets []jsonSheetDiff `json:"sheets"`
}

type jsonSheetDiff struct {
	File        string           `json:"file"`
	OldFile     string           `json:"old_file,omitempty"`
	Status      string           `json:"status"`
	Changes     []jsonChange     `json:"changes"`
	Results     []jsonMoved      `json:"results"`
	Checks      []jsonFlip       `json:"checks"`
	NewErrors   []jsonDiagnostic `json:"new_errors"`
	FixedErrors []jsonDiagnostic `json:"fixed_errors"`
}

// A jsonCause names a change.
type jsonCause struct {
	Kind diff.Kind `json:"kind"`
	Name string    `json:"name"`
	File string    `json:"file"`
	Line int       `json:"line"`
}

type jsonChange struct {
	jsonCause
	OldText string `json:"old_text,omitempty"`
	NewText string `json:"new_text,omitempty"`
	*jsonMove
}

type jsonMove struct {
	jsonPart
	Parts     []jsonPart `json:"parts,omitempty"`
	PartCount int        `json:"part_count,omitempty"`
}

type jsonPart struct {
	Path    string    `json:"path,omitempty"`
	Old     *jsonSide `json:"old"`
	New     *jsonSide `json:"new"`
	Percent *float64  `json:"percent"`
}

type jsonSide struct {
	jsonValue
	Text string `json:"text"`
}

type jsonMoved struct {
	Name string `json:"name"`
	Line int    `json:"line"`
	*jsonMove
	Causes []jsonCause `json:"causes"`
}

type jsonFlip struct {
	File   string      `json:"file"`
	Line   int         `json:"line"`
	Text   string      `json:"text"`
	Old    *jsonCheck  `json:"old"`
	New    *jsonCheck  `json:"new"`
	Causes []jsonCause `json:"causes"`
}

func (d *sheetDiff) json() jsonSheetDiff {
	j := jsonSheetDiff{d.name, d.oldName(), d.state(), []jsonChange{}, []jsonMoved{}, []jsonFlip{}, jsonDiagnostics(d.Broken), jsonDiagnostics(d.Mended)}
	causes := func(changes ...*diff.Change) []jsonCause {
		list := []jsonCause{}
		for _, c := range changes {
			list = append(list, jsonCause{c.Kind, c.Name, d.revision.shown(c.File.Name), c.Line})
		}
		return list
	}
	verdict := func(v *eval.Verdict) *jsonCheck {
		if v == nil {
			return nil
		}
		check := jsonOfVerdict(v)
		check.File = d.revision.shown(check.File)
		return &check
	}
	for _, c := range d.Changes {
		j.Changes = append(j.Changes, jsonChange{causes(c)[0], c.OldText, c.NewText, jsonOfMove(c.Move)})
	}
	for _, r := range slices.Concat(d.Results, d.Added) {
		j.Results = append(j.Results, jsonMoved{r.Name, r.Line, jsonOfMove(r.Move), causes(r.Causes...)})
	}
	for _, f := range d.Checks {
		j.Checks = append(j.Checks, jsonFlip{f.File.Name, f.Line, cmp.Or(f.New, f.Old).Text(), verdict(f.Old), verdict(f.New), causes(f.Causes...)})
	}
	for i, e := range j.FixedErrors {
		j.FixedErrors[i].File, j.FixedErrors[i].Message = d.revision.shown(e.File), d.revision.shownMessage(e.Message)
	}
	return j
}

func jsonOfMove(m *diff.Move) *jsonMove {
	if m == nil {
		return nil
	}
	side := func(v value.Value) *jsonSide {
		switch {
		case v == nil:
			return nil
		case !value.HasLiteral(v): // the parts tell what moved in a large value
			return &jsonSide{jsonValue{Unit: ""}, m.Style.Text(v)}
		}
		return &jsonSide{jsonOf(v, m.Style), m.Style.Text(v)}
	}
	part := func(p diff.Part) jsonPart {
		return jsonPart{p.Path, side(p.Old), side(p.New), ifFinite(p.Percent())}
	}
	j := &jsonMove{jsonPart: part(m.Part), PartCount: m.Count}
	for _, p := range m.Parts {
		j.Parts = append(j.Parts, part(p))
	}
	return j
}
