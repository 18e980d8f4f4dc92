package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// A choice is the value of a flag that takes one of a few words.
type choice struct {
	chosen string
	words  []string
	cmd    *cobra.Command
}

// addFormatFlag gives a command a --format, whose first word is the default.
func addFormatFlag(cmd *cobra.Command, usage string, words ...string) *choice {
	c := &choice{words[0], words, cmd}
	cmd.Flags().Var(c, "format", usage)
	cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
	return c
}

func (c *choice) String() string { return c.chosen }
func (c *choice) Type() string   { return strings.Join(c.words, "|") }

func (c *choice) Set(word string) error {
	if !slices.Contains(c.words, word) {
		allowed := strings.Join(c.words, " or ")
		if strings.EqualFold(word, "json") && c.cmd.Flags().Lookup("json") != nil {
			allowed += "; for JSON, write --json"
		}
		return fmt.Errorf("it must be %s", allowed)
	}
	c.chosen = word
	return nil
}

// A timeLimit is the value of --timeout.
type timeLimit time.Duration

func (*timeLimit) Type() string { return "duration" }

func (t *timeLimit) String() string {
	if *t == 0 {
		return "0" // which help does not list as a default
	}
	return time.Duration(*t).String()
}

func (t *timeLimit) Set(text string) error {
	limit, err := time.ParseDuration(strings.NewReplacer(" ", "", "min", "m").Replace(text))
	if err != nil || limit < 0 {
		return errors.New("it must be a time with its unit, such as 30s or 5m, or 0 for no limit")
	}
	*t = timeLimit(limit)
	return nil
}

// defaultTimeout sets the limit that holds unless --timeout is given.
func (a *app) defaultTimeout(cmd *cobra.Command, limit time.Duration) {
	if !cmd.Flags().Changed("timeout") {
		a.timeout = limit
	}
}

// refuseEmptyFlags catches a variable of the shell that was not set, as in --cases "$TABLE", which would pass for no flag at all.
func refuseEmptyFlags(cmd *cobra.Command) error {
	for _, name := range []string{"cases", "interactive", "output", "root"} {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed && flag.Value.String() == "" {
			return fmt.Errorf("--%s needs the name of a file or folder", name)
		}
	}
	return nil
}
