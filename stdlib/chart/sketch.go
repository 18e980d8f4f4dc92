package chart

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	sketchRows  = 14
	sketchMarks = "•+x*o#%@" // one for each series, where there are several
)

// Sketch returns the series in characters, in lines no wider than columns. A single series is drawn in
// Braille dots, eight to a character. It returns "" for a surface, or if there is too little room.
func (c *Chart) Sketch(columns int) string {
	series := slices.DeleteFunc(c.outlines(), func(s Series) bool { return s.Style == Water })
	x, y, err := c.scales(series)
	if err != nil || c.Surface != nil {
		return ""
	}
	labels, indent := make([]string, sketchRows), 0
	for _, tick := range sketchTicks(y, 4) {
		labels[cell(1-tick.share, sketchRows)] = tick.label
		indent = max(indent, utf8.RuneCountInString(tick.label))
	}
	width := min(columns-indent-2, 72)
	if width < 16 {
		return ""
	}
	grid := make([][]rune, sketchRows)
	for row := range grid {
		grid[row] = slices.Repeat([]rune{' '}, width)
	}
	var legend []string
	for i, s := range series {
		mark := []rune(sketchMarks)[i%utf8.RuneCountInString(sketchMarks)]
		trace(s, x, y, 2*width, 4*sketchRows, func(column, row int) {
			at := &grid[row/4][column/2]
			if len(series) > 1 || s.Style == Points && len(s.X) < 100 {
				*at = mark
			} else {
				*at = max(*at, 0x2800) | [4][2]rune{{1, 8}, {2, 16}, {4, 32}, {64, 128}}[row%4][column%2]
			}
		})
		if name := oneLine(s.Name); name != "" {
			legend = append(legend, string(mark)+" "+name)
		}
	}

	lines := []string{oneLine(c.Y.Label)}
	for row, label := range labels {
		edge := " │"
		if label != "" {
			edge = " ┤"
		}
		lines = append(lines, rightAligned(label, indent)+edge+string(grid[row]))
	}
	rule, numbers := slices.Repeat([]rune{'─'}, width), ""
	for _, tick := range sketchTicks(x, float64(width)/12) {
		column, length := cell(tick.share, width), utf8.RuneCountInString(tick.label)
		end := min(indent+2+column+(length+1)/2, columns)
		if room := end - utf8.RuneCountInString(numbers); room > length {
			rule[column], numbers = '┬', numbers+rightAligned(tick.label, room)
		}
	}
	lines = append(lines, strings.Repeat(" ", indent)+" └"+string(rule), numbers, rightAligned(oneLine(c.X.Label), indent+2+width))
	if together := strings.Join(legend, "   "); utf8.RuneCountInString(together) <= columns {
		legend = []string{together}
	}
	var out strings.Builder
	for _, line := range append(lines, legend...) {
		if runes := []rune(strings.TrimRight(line, " ")); len(runes) > 0 {
			out.WriteString(string(runes[:min(len(runes), columns)]) + "\n")
		}
	}
	return out.String()
}

type sketchTick struct {
	share float64
	label string
}

func sketchTicks(s scale, count float64) (ticks []sketchTick) {
	for _, tick := range s.ticks(count) {
		if tick.label != "" {
			ticks = append(ticks, sketchTick{s.along(tick.place), tick.label})
		}
	}
	if s.reversed {
		slices.Reverse(ticks)
	}
	return ticks
}

func cell(share float64, count int) int { return max(0, min(int(share*float64(count)), count-1)) }

func rightAligned(text string, width int) string {
	return strings.Repeat(" ", max(0, width-utf8.RuneCountInString(text))) + text
}

// trace visits the dots that a series covers in a grid, with rows counted from the top.
func trace(s Series, x, y scale, columns, rows int, visit func(column, row int)) {
	var u0, v0 float64
	for i := range s.X {
		u, v := x.share(s.X[i]), 1-y.share(s.Y[i])
		if i == 0 || s.Style == Points {
			u0, v0 = u, v
		}
		steps := math.Ceil(min(max(math.Abs(u-u0)*float64(columns), math.Abs(v-v0)*float64(rows), 1), 2000))
		for step := 1.0; step <= steps; step++ {
			if a, b := u0+(u-u0)*step/steps, v0+(v-v0)*step/steps; min(a, b) >= -1e-9 && max(a, b) <= 1+1e-9 {
				visit(cell(a, columns), cell(b, rows))
			}
		}
		u0, v0 = u, v
	}
}
