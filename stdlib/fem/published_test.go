package fem

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/reken-lang/reken/stdlib/mesh"
)

func readTable(name string) (rows [][]float64) {
	data := must(os.ReadFile("../../testdata/reference/" + name))
	for _, record := range must(csv.NewReader(bytes.NewReader(data)).ReadAll())[1:] {
		var row []float64
		for _, cell := range record {
			row = append(row, must(strconv.ParseFloat(cell, 64)))
		}
		rows = append(rows, row)
	}
	return rows
}

// The pressure in Pa on the rim of the Bligh Bank caisson, as its report has it.
func blighBankRim(x, y float64) (p float64) {
	for n, c := range []float64{285936.98592, -56813.5306, 2559.99479, 957.24567, -19.69816, -4.78233, 0.06578} {
		p += c * math.Cos(float64(n)*math.Atan2(y, x))
	}
	return p
}

func TestBlighBankOwnMesh(t *testing.T) {
	const xColumn, yColumn, fixedColumn, areaColumn, leverColumn, printedColumn = 1, 2, 3, 4, 5, 6
	nodes := readTable("bligh-bank-nodes.csv")
	var x, y []float64
	for _, n := range nodes {
		x, y = append(x, n[xColumn]), append(y, n[yColumn])
	}
	var triangles [][3]int
	for _, row := range readTable("bligh-bank-triangles.csv") {
		triangles = append(triangles, [3]int{int(row[0]), int(row[1]), int(row[2])})
	}
	m := must(mesh.FromTables(background, x, y, triangles, 1))
	for _, c := range []struct {
		slip           bool // the report gives node 72 the pressure of θ = 180°
		uplift, moment float64
	}{{true, 280.61, -243.50}, {false, 277.89, -243.56}} {
		var p Problem
		for i, n := range nodes {
			if i+1 == 72 && c.slip {
				p.FixedNodes = append(p.FixedNodes, NodeValue{i, blighBankRim(-1, 0)})
			} else if n[fixedColumn] == 1 {
				p.FixedNodes = append(p.FixedNodes, NodeValue{i, blighBankRim(x[i], y[i])})
			}
		}
		var uplift, moment float64
		for i, v := range must(Laplace(background, m, p, nil)).Values {
			force := v * nodes[i][areaColumn] / 1e6
			uplift, moment = uplift+force, moment+force*nodes[i][leverColumn]
			if c.slip {
				near(t, "pressure against the printed one", v, nodes[i][printedColumn], 500)
			}
		}
		near(t, "uplift in MN", uplift, c.uplift, 0.005)
		near(t, "moment in MN·m", moment, c.moment, 0.005)
	}
}

// The closed forms are πa²·c0 and πa³·c1/4.
func TestBlighBankFineMesh(t *testing.T) {
	m := must(mesh.Disc(background, 17.5, mesh.Size{Length: 0.1}, nil))
	u := must(Laplace(background, m, Problem{Fixed: []Condition{{Part: m.Boundary(), Value: plain(blighBankRim)}}}, nil))
	xu, yu := u.FirstMoments()
	near(t, "uplift in MN", u.Integral()/1e6, 275.10, 0.005)
	near(t, "moment in MN·m", xu/1e6, -239.14, 0.005)
	near(t, "moment across the waves", yu/1e6, 0, 1e-7)
}

// A pile halfway into a layer passes √(kx·ky)·ΔH/2.
func TestSheetPile(t *testing.T) {
	graded := mesh.Size{At: plain(func(x, y float64) float64 { return 0.01 + 0.12*math.Hypot(x, y-5) })}
	layer, pile := points(-80, 0, 80, 0, 80, 10, -80, 10), points(0, 10, 0, 5)
	for name, m := range map[string]*mesh.Mesh{
		"slit":     must(mesh.Polygon(background, layer, nil, [][]mesh.Point{pile}, nil, graded, nil)),
		"outline":  must(mesh.Polygon(background, points(-80, 0, 80, 0, 80, 10, 0, 10, 0, 5, 0, 10, -80, 10), nil, nil, nil, graded, nil)),
		"ungraded": polygon(0.125, layer, pile),
	} {
		upstream := where(m, func(x, y float64) bool { return y == 10 && x <= 0 })
		downstream := where(m, func(x, y float64) bool { return y == 10 && x > 0 })
		for _, k := range []Tensor{{1e-5, 1e-5, 0}, {4e-5, 1e-5, 0}} {
			if name == "ungraded" && k.XX != k.YY {
				continue
			}
			u := must(Laplace(background, m, Problem{K: uniform(k), Fixed: []Condition{{Part: upstream, Value: Constant(13)}, {Part: downstream, Value: Constant(10)}}}, nil))
			q, want := must(u.Outflow(downstream)), math.Sqrt(k.XX*k.YY)*3/2
			near(t, name+": flow over the closed form", q/want, 1, 0.01)
			near(t, name+": inflow over outflow", must(u.Outflow(upstream))/q, -1, 1e-8)
			near(t, name+": head at the tip", must(u.At(0, 5)), 11.5, 0.03)
			t.Logf("%s: %d nodes, flow %+.2f %%", name, len(m.X), 100*(q/want-1))
		}
	}
}
