package mesh

import (
	"fmt"
	"slices"
)

// An Error has a message that message holds places or quantities. It keeps them
// apart from the words, so that a caller who knows their units can add those.
type Error struct {
	format string
	args   []any // as for fmt
}

// Length marks a number in an Error as a length.
type Length float64

func (l Length) String() string { return fmt.Sprintf("%.6g", float64(l)) }

// Errorf returns an Error. Each Point, Length or other fmt.Stringer, and each
// Error within it, takes the verb %v.
func Errorf(format string, args ...any) *Error { return &Error{format, args} }

func (f *Error) Error() string { return f.Text(fmt.Stringer.String) }

// Text returns the message, with each fmt.Stringer in it as show writes it.
func (f *Error) Text(show func(fmt.Stringer) string) string {
	args := slices.Clone(f.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case *Error:
			args[i] = arg.Text(show)
		case fmt.Stringer:
			args[i] = show(arg)
		}
	}
	return fmt.Sprintf(f.format, args...)
}
