package tabular

import (
	"context"
	"strings"
	"unicode"
)

// ReadMatrix reads rows of plain numbers with decimal points, separated by white space or by commas, as Mathcad's
// READPRN does. Lines of text may stand above them. It returns the numbers row by row.
func ReadMatrix(ctx context.Context, name string, data []byte) (numbers []float64, columns int, err error) {
	text, _, err := decodeLines(name, data) // its letters are not used
	if err != nil {
		return nil, 0, err
	}
	number := 0
	for line := range strings.Lines(text) {
		if number++; number%4096 == 0 && ctx.Err() != nil {
			return nil, 0, ctx.Err()
		}
		fields := strings.Fields(line)
		if strings.Contains(line, ",") {
			fields = strings.Split(strings.TrimRightFunc(line, unicode.IsSpace), ",")
		}
		start := len(numbers)
		for _, field := range fields {
			field = strings.TrimSpace(field)
			n, ok := scanNumeral(field, func(string) bool { return false })
			x, err := n.value('.')
			if ok && n.point && err == nil && !strings.ContainsAny(n.digits, " '") {
				numbers = append(numbers, x)
			} else if len(numbers) > 0 || n.point || n.comma {
				return nil, 0, errorf("%s on line %d of %s is not a number", quoted(field), number, name).
					hint("`read_table` reads decimal commas, text and empty cells")
			} else {
				break
			}
		}
		switch count := len(numbers) - start; {
		case len(numbers) > maxCells:
			return nil, 0, (&grid{name: name}).tooLarge()
		case columns == 0:
			columns = count
		case count != 0 && count != columns:
			return nil, 0, errorf("the rows of %s differ in length: line %d has %d, and those above it have %d", name, number, count, columns)
		}
	}
	if columns == 0 {
		return nil, 0, errorf("%s has no line that starts with a number", name)
	}
	return numbers, columns, nil
}
