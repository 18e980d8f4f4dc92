// Package preview shows a report in a browser, and keeps it up to date.
//
// The server has one page and one stream of events, and never turns a request into a path. It listens on loopback
// only, and answers only under its own name, so that a web page cannot reach it by pointing its name at this machine.
package preview

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/reken-lang/reken/cmd/reken/internal/report"
)

// A Build makes the report afresh. It also returns the files that this took, whether they exist or not.
type Build func(ctx context.Context) (doc *report.Document, files []string)

// patience is how long a page may show earlier numbers without saying so.
const patience = time.Second

// A Server is a preview that has its port.
type Server struct {
	listener net.Listener

	mutex   sync.Mutex
	page    []byte        // nil until the first build has ended or proved slow
	version string        // of that page
	changed chan struct{} // closed when there is another page
}

// Listen takes a port on loopback. With 0 the system chooses it.
func Listen(port int) (*Server, error) {
	listener, err := net.Listen("tcp4", "127.0.0.1:"+strconv.Itoa(port))
	if cause := (*net.OpError)(nil); errors.As(err, &cause) {
		return nil, fmt.Errorf("cannot listen on port %d: %s", port, strings.TrimPrefix(cause.Err.Error(), "bind: "))
	}
	return &Server{listener: listener, changed: make(chan struct{})}, err
}

// URL returns the address of the page.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" }

// Serve shows what build gives for a sheet, and again after each change to it or to its files, until the context ends.
func (s *Server) Serve(ctx context.Context, sheetPath string, build Build) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer s.listener.Close()
	go func() { stop(s.accept(ctx)) }()
	shown := &report.Document{}
	follow(ctx, sheetPath, func(ctx context.Context) []string {
		warned := make(chan struct{})
		slow := time.AfterFunc(patience, func() {
			defer close(warned)
			s.publish(shown.Pending())
		})
		doc, files := build(ctx)
		if !slow.Stop() {
			<-warned
		}
		if ctx.Err() == nil {
			shown = doc
			s.publish(doc)
		}
		return files
	})
	if err := context.Cause(ctx); !errors.Is(err, context.Canceled) {
		return fmt.Errorf("the preview has stopped: %w", err)
	}
	return nil
}

// script swaps the report for a newer one, which keeps the reader's place. It greys the page while there is no server.
const script = `
let shown = %q, wanted = shown;
const events = new EventSource("events");
events.onerror = () => { document.body.style.opacity = 0.4; };
events.onmessage = async ({data}) => {
  wanted = data;
  if (data !== shown) {
    const page = new DOMParser().parseFromString(await (await fetch(".")).text(), "text/html");
    if (data !== wanted) return;
    shown = data;
    document.title = page.title;
    document.querySelector("style").replaceWith(page.querySelector("style"));
    document.querySelector("main").replaceWith(page.querySelector("main"));
  }
  document.body.style.opacity = 1;
};
`

func (s *Server) publish(doc *report.Document) {
	version := rand.Text() // a count would repeat when the server is started again
	page := doc.LiveHTML(fmt.Sprintf(script, version))
	s.mutex.Lock()
	defer s.mutex.Unlock()
	close(s.changed)
	s.page, s.version, s.changed = page, version, make(chan struct{})
}

// next waits for a page of another version than the one that has been seen. It returns nil if the browser has left.
func (s *Server) next(ctx context.Context, seen string) (page []byte, version string) {
	for {
		s.mutex.Lock()
		page, version, changed := s.page, s.version, s.changed
		s.mutex.Unlock()
		if version != seen {
			return page, version
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return nil, ""
		}
	}
}

func (s *Server) answer(ctx context.Context, w io.Writer, r request) {
	// Any port will do, since a tunnel or an editor may forward another one to ours.
	switch {
	case r.host != "127.0.0.1" && r.host != "localhost":
		r.refuse(w, "403 Forbidden", "This preview answers only at "+s.URL())
	case r.method != "GET" && r.method != "HEAD":
		r.refuse(w, "405 Method Not Allowed", "This preview can only be read.")
	case r.path == "/":
		if page, _ := s.next(ctx, ""); page != nil {
			r.respond(w, "200 OK", "text/html", page)
		}
	case r.path == "/events":
		events := r.begin(w, "200 OK", "text/event-stream")
		for page, version := s.next(ctx, ""); page != nil && r.method == "GET"; page, version = s.next(ctx, version) {
			fmt.Fprintf(events, "retry: 500\ndata: %s\n\n", version)
		}
	default:
		r.refuse(w, "404 Not Found", "This preview has only the report, at "+s.URL())
	}
}
