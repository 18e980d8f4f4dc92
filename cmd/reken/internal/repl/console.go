package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/peterh/liner"
	"github.com/reken-lang/reken/lang/syntax"
)

const (
	prompt       = "> "
	promptOfMore = ". "
	// patience is how long a calculation gets to stop, before another Ctrl-C ends the program.
	patience = 3 * time.Second
)

// A console is a REPL on a terminal.
type console struct {
	*REPL
	editor     *liner.State
	close      func()
	interrupts chan os.Signal
	pending    string // the lines of a statement that is not whole
}

// Converse reads lines from the terminal until the user leaves. It first loads a sheet, unless path is empty.
func (r *REPL) Converse(greeting, path string) error {
	r.interactive = true
	c := &console{REPL: r, interrupts: make(chan os.Signal, 1)}
	c.editor, c.close = newEditor()
	defer c.close()
	signal.Notify(c.interrupts, os.Interrupt)
	defer signal.Stop(c.interrupts)
	c.editor.SetCtrlCAborts(true)
	c.editor.SetMultiLineMode(true)
	c.editor.SetTabCompletionStyle(liner.TabPrints)
	c.editor.SetWordCompleter(func(text string, cursor int) (string, []string, string) {
		before, after := string([]rune(text)[:cursor]), string([]rune(text)[cursor:])
		start, words := r.complete(c.pending, before)
		return before[:start], words, after
	})
	past := openHistory()
	for _, text := range past.read() {
		c.editor.AppendHistory(text)
	}
	r.tell(greeting)
	if path != "" {
		var err error
		if c.interruptibly(func(ctx context.Context) { err = r.Open(ctx, path) }); err != nil {
			return err
		}
	}
	for !r.ended {
		r.Out.Flush()
		text, err := c.editor.Prompt(c.prompt())
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			c.pending = ""
			continue
		case errors.Is(err, io.EOF):
			r.Out.Line()
			r.ended = c.pending == ""
			c.interruptibly(c.flush)
			continue
		case err != nil:
			return fmt.Errorf("cannot read from the terminal: %w", err)
		}
		if strings.TrimSpace(text) != "" {
			c.editor.AppendHistory(text)
			if err := past.add(text); err != nil {
				r.tell(err.Error())
			}
		}
		c.interruptibly(func(ctx context.Context) { c.take(ctx, text) })
	}
	return nil
}

func (c *console) prompt() string {
	if c.pending != "" {
		return promptOfMore
	}
	return prompt
}

// take acts on one line. An empty one ends a statement that could have gone on, but need not.
func (c *console) take(ctx context.Context, text string) {
	if isCommand(text) {
		c.flush(ctx)
		c.command(ctx, text)
		return
	}
	c.pending += text + "\n"
	if !awaitsMore(c.pending) || strings.TrimSpace(text) == "" && !syntax.Incomplete(c.pending) {
		c.flush(ctx)
	}
}

func (c *console) flush(ctx context.Context) {
	c.run(ctx, c.pending, 1)
	c.pending = ""
}

// interruptibly does work that Ctrl-C cancels.
func (c *console) interruptibly(work func(context.Context)) {
	select {
	case <-c.interrupts: // one that came at the prompt of a dumb terminal
	default:
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	done := make(chan any)
	go func() {
		defer func() { done <- recover() }()
		work(ctx)
	}()
	var first time.Time
	for {
		select {
		case cause := <-done:
			if cause != nil {
				panic(cause) // here it restores the terminal, and reaches the program's last guard
			}
			return
		case <-c.interrupts:
		}
		if cancel(); first.IsZero() {
			first = time.Now()
		} else if time.Since(first) > patience {
			c.close()
			os.Exit(1)
		}
	}
}
