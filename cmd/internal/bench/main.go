//go:build linux

// Bench times reken beside its peers, checks that the answers agree, and measures how cost grows with size.
// Run it from the root of the repository; it prints the tables of docs/performance.md:
//
//	go run ./cmd/internal/bench [-runs 5] [peers] [growth]
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

var (
	runs   = flag.Int("runs", 5, "how often each command is timed at least; a short one is repeated for a second")
	python = flag.String("python", "/usr/bin/python3", "the Python that has NumPy, SciPy and pint")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	scratch, err := os.MkdirTemp("", "reken-bench")
	if err == nil {
		err = bench(scratch)
		os.RemoveAll(scratch)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func bench(scratch string) error {
	reken := filepath.Join(scratch, "reken")
	build := exec.Command("go", "build", "-o", reken, "./cmd/reken")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	if err := build.Run(); err != nil {
		return err
	}
	if flag.NArg() == 0 || slices.Contains(flag.Args(), "peers") {
		if err := comparePeers(reken); err != nil {
			return err
		}
	}
	if flag.NArg() == 0 || slices.Contains(flag.Args(), "growth") {
		return measureGrowth(reken, scratch)
	}
	return nil
}

// A cost is that of a whole process.
type cost struct {
	seconds, megabytes float64
	output             string
}

func (c cost) String() string { return fmt.Sprintf("%.3g s, %.0f MB", c.seconds, c.megabytes) }

// measure runs a command several times, after prepare if that is not nil, and returns the run with the median wall time.
func measure(prepare func() error, command ...string) (cost, error) {
	var costs []cost
	for began := time.Now(); len(costs) < *runs || time.Since(began) < time.Second; {
		if prepare != nil {
			if err := prepare(); err != nil {
				return cost{}, err
			}
		}
		var stdout, stderr bytes.Buffer
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Stdout, cmd.Stderr = &stdout, &stderr
		start := time.Now()
		if err := cmd.Run(); err != nil {
			return cost{}, fmt.Errorf("%s: %w\n%.1000s", strings.Join(command, " "), err, &stderr)
		}
		costs = append(costs, cost{time.Since(start).Seconds(), float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024, fmt.Sprintf("%.4000s", &stdout)})
	}
	slices.SortFunc(costs, func(a, b cost) int { return int(1e9 * (a.seconds - b.seconds)) })
	return costs[len(costs)/2], nil
}
