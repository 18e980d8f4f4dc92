package mathcad

import (
	"regexp"
	"sync"
)

// pattern returns a regular expression that is compiled at its first use, and not at every start of the program.
func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}
